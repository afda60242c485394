"""Eigenvalues along a parameter, and the onset of instability."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, Callable

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._display import Table, as_html, as_text
from ._errors import InputError, InputTypeError, NoConvergence, warn
from ._matrices import numbers, pencil_of
from ._ranks import Ranks, trilinos
from ._request import function, request_of
from ._result import Complexes, Reals, Result, Verdict, fields_of


@dataclass(frozen=True, eq=False, repr=False)
class SweepPoint(Result):
    """The result at one value of the parameter."""

    parameter: float
    #: Stable or marginal only if the certificate covers the right half-plane.
    verdict: Verdict
    #: Whether only the modes of the point before were followed, and no others were looked for.
    followed: bool
    #: For each value, its index in the branches of the sweep.
    branches: list[int]


@dataclass(frozen=True, eq=False)
class Branch:
    """One mode along neighbouring points, for as long as it is among the wanted ones."""

    parameters: Reals
    values: Complexes


@dataclass(frozen=True)
class Onset:
    """A change of stability between two points."""

    #: Where the growth rate is zero, by interpolation, and |Im| there. NaN if the unstable mode
    #: was not followed to the stable point.
    parameter: float
    frequency: float
    #: An estimate of the error in the parameter.
    error: float
    #: Whether the certificate at the stable point rules out an unstable eigenvalue.
    certified: bool
    #: Indices in the points of the sweep.
    stable_point: int
    unstable_point: int
    #: The mode that crosses: its branch, and its index in the values of the unstable point.
    branch: int
    pair: int


@dataclass(frozen=True, eq=False, repr=False)
class SweepResult:
    """The answer of `sweep`. It prints as a table, and in a notebook shows its branches too."""

    points: list[SweepPoint]
    branches: list[Branch]
    onsets: list[Onset]
    converged: bool
    #: Whether `stop` or `time_limit` ended the sweep. The unfinished point is left out.
    interrupted: bool
    #: The outcome in words.
    statement: str
    svg: str

    def __repr__(self) -> str:
        return as_text(self.statement, self._table(), self._doubts())

    def _repr_html_(self) -> str:
        return as_html(self.statement, self._table(), self._doubts(), self.svg)

    def _table(self) -> Table:
        rows = [["", "parameter", "growth rate", "frequency", "verdict"]]
        for index, point in enumerate(self.points):
            values = point.values
            z = values[values.real.argmax()] if values.size else complex(np.nan, np.nan)
            rows.append([str(index), f"{point.parameter:.10g}", f"{z.real:.9e}",
                         f"{abs(z.imag):.9e}", point.verdict])
        return rows

    def _doubts(self) -> list[str]:
        return [f"At {point.parameter:.10g}: {doubt}"
                for point in self.points for doubt in point._doubts()]


def sweep(pencil_at: Callable[[float], Any], parameters: ArrayLike, *,
          on_point: Callable[[SweepPoint], object] | None = None, keep_vectors: bool = True,
          follow: bool = True, comm: Any = None, **options: Any) -> SweepResult:
    """Finds eigenvalues along a parameter, joins them into branches, and locates the onset.

    Each point starts from the vectors and the ordering of the one before.

    Parameters
    ----------
    pencil_at : function
        From a parameter to the tuple (A, B), or to A. It is called for each, in order.
    parameters : array
        They must rise or fall throughout.
    on_point : function
        Gets each point as soon as it is solved, with its vectors.
    keep_vectors : bool
        If False, the vectors of the points that are returned have no rows.
    follow : bool
        With certify=False, whether the points between the first and the last only follow modes.
        If the last shows that another mode has overtaken those, the sweep goes back and searches
        them, and so calls `pencil_at` and `on_point` again.
    comm, **options
        As for `eigs`. `warm_start` is for the first point, and `time_limit` for the whole sweep.

    Raises
    ------
    NoConvergence
        If a point has not converged or the sweep was stopped, with the sweep as `result`.
    """
    ranks = Ranks(comm)
    points: list[SweepPoint] = []

    def checked_parameters() -> list[float]:
        function(pencil_at, "pencil_at")
        if on_point is not None:
            function(on_point, "on_point")
        array = numbers(parameters, "parameters")
        if array.ndim != 1 or array.dtype == complex:
            raise InputError("parameters must be a list of real numbers")
        return [float(parameter) for parameter in array]

    def matrices_at(parameter: float) -> tuple[Any, Any]:
        given = pencil_at(parameter)
        if isinstance(given, tuple) and len(given) != 2:
            raise InputTypeError(f"pencil_at must return A or (A, B), not {len(given)} things")
        return (given[0], given[1]) if isinstance(given, tuple) else (given, None)

    def make(parameter: float) -> dict[str, Any]:
        return pencil_of(*ranks.together(lambda: matrices_at(parameter)), ranks)

    def take(index: int, report: dict[str, Any], fields: dict[str, Any]) -> None:
        point = SweepPoint(**fields_of(report), **fields)
        if on_point is not None:
            on_point(point)
        if not keep_vectors:
            point = replace(point, vectors=point.vectors[:0].copy(), left_vectors=None)
        points[index:] = [point]  # the sweep may have gone back

    values = ranks.together(checked_parameters)
    request = request_of(options, ranks, None)
    request["callbacks"].update(pencil_at=make, on_point=take)
    with trilinos:
        report = _core.sweep(request, values, bool(follow))
    report["onsets"] = [Onset(**fields) for fields in report["onsets"]]
    report["branches"] = [Branch(np.array(values[first:first + len(path)]), np.array(path))
                          for first, path in report["branches"]]
    report["points"] = points[:report["points"]]
    result = SweepResult(**report)
    if not result.converged:
        raise NoConvergence(result.statement, result)
    for doubt in result._doubts():
        warn(doubt)
    return result
