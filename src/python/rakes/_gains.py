"""What `resolvent`, `growth` and `pseudospectrum` return."""

from __future__ import annotations

import json
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._display import Table, as_html, as_text
from ._result import Complexes, Reals

Flags = NDArray[np.bool_]
Weight = Literal["given", "mass", "identity"]


class AmplificationProgress(NamedTuple):
    """The state of a call, for a monitor."""

    #: Of the frequencies, times or points.
    done: int
    total: int
    solves: int
    factorizations: int
    seconds: float


@dataclass(frozen=True, eq=False, repr=False)
class AmplificationResult:
    """What the three results share. Each prints as a table, and in a notebook shows its picture."""

    #: For each frequency, time or point: an estimate of the absolute error, and whether that
    #: meets the tolerance.
    errors: Reals
    has_converged: Flags
    #: Whether all of them do.
    converged: bool
    #: Whether `stop` or `time_limit` ended the call. What was not reached is NaN.
    interrupted: bool
    #: Which matrix measured the output, and which the forcing; "mass" is B.
    weight: Weight
    input_weight: Weight
    #: The order of the pencil.
    size: int
    poles: Complexes
    #: These two have the keys of the JSON result.
    counts: dict[str, int]
    seconds: dict[str, float]
    notes: list[str]
    warnings: list[str]
    #: The answer in a sentence.
    headline: str
    #: The texts that the program writes for --json and --plot.
    json: str
    svg: str
    _table: Table
    _remarks: list[str]

    def __repr__(self) -> str:
        return as_text(self.headline, self._table, self._remarks)

    def _repr_html_(self) -> str:
        return as_html(self.headline, self._table, self._remarks, self.svg)


@dataclass(frozen=True, eq=False, repr=False)
class ResolventResult(AmplificationResult):
    """The answer of `resolvent`."""

    omega: Reals
    #: gains[j, k] is gain k at omega[j], largest first; infinite on an eigenvalue.
    gains: Reals
    #: With vectors=True: forcings[j, :, k] gives the output gains[j, k] * responses[j, :, k]. Both
    #: have unit norm in their weights, and are NaN where the gain is zero or infinite.
    forcings: Complexes | None
    responses: Complexes | None


@dataclass(frozen=True, eq=False, repr=False)
class GrowthResult(AmplificationResult):
    """The answer of `growth`."""

    times: Reals
    #: The largest |q(t)|^2 / |q(0)|^2 at each time.
    gains: Reals
    #: With vectors=True: for each time a column, the optimal q(0) of unit norm, and its q(t).
    initial_states: Complexes | None
    final_states: Complexes | None


@dataclass(frozen=True, eq=False, repr=False)
class PseudospectrumResult(AmplificationResult):
    """The answer of `pseudospectrum`."""

    re: Reals
    im: Reals
    #: norm[j, i] belongs to re[i] + 1j * im[j], as in Matplotlib's contour(re, im, norm).
    norm: Reals
    #: Those that were found in the region, and whether it was shown to hold no other.
    eigenvalues: Complexes | None
    eigenvalues_certified: bool


def _points(points: list[dict[str, float]]) -> Complexes:
    return np.array([complex(point["re"], point["im"]) for point in points], dtype=complex)


def _shared(report: dict[str, Any], document: dict[str, Any], errors: Any,
            has_converged: Any) -> dict[str, Any]:
    as_they_are = ("interrupted", "weight", "input_weight", "counts", "seconds", "notes",
                   "warnings")
    return {"errors": np.array(errors, dtype=float), "has_converged": np.array(has_converged, bool),
            "converged": document["status"] == "converged", "size": document["n"],
            "poles": _points(document["poles"]), "_table": report["table"],
            "_remarks": [*report["remarks"], *(f"Note: {note}" for note in document["notes"]),
                         *(f"Warning: {warning}" for warning in document["warnings"])],
            **{key: document[key] for key in as_they_are},
            **{key: report[key] for key in ("headline", "json", "svg")}}


def _gains(values: Any, is_infinite: Any) -> Reals:
    """JSON has null for both infinity and NaN."""
    gains = np.array(values, dtype=float)
    gains[np.array(is_infinite, dtype=bool)] = np.inf
    return gains


def _modes(groups: list[list[bytearray]], rows: int, count: int) -> Complexes:
    modes = np.full((len(groups), rows, count), np.nan, dtype=complex)
    for j, group in enumerate(groups):
        for k, vector in enumerate(group):
            modes[j, :, k] = np.frombuffer(vector, dtype=complex)
    return modes


def resolvent_result(report: dict[str, Any], rows: tuple[int, int] | None) -> ResolventResult:
    """`rows` are this rank's of a forcing and of a response, if those were asked for."""
    document = json.loads(report["json"])
    column = {key: [entry[key] for entry in document["resolvent"]]
              for key in ("omega", "gains", "error", "converged", "infinite")}
    gains = _gains(column["gains"], column["infinite"])
    return ResolventResult(
        **_shared(report, document, column["error"], column["converged"]),
        omega=np.array(column["omega"], dtype=float), gains=gains,
        forcings=None if rows is None else _modes(report["forcings"], rows[0], gains.shape[1]),
        responses=None if rows is None else _modes(report["responses"], rows[1], gains.shape[1]))


def growth_result(report: dict[str, Any], rows: int | None) -> GrowthResult:
    """`rows` are this rank's of a state, if those were asked for."""
    document = json.loads(report["json"])
    column = {key: [entry[key] for entry in document["growth"]]
              for key in ("time", "gain", "error", "converged", "infinite")}

    def states(key: str) -> Complexes | None:
        return None if rows is None else _modes(report[key], rows, 1)[:, :, 0].T

    return GrowthResult(
        **_shared(report, document, column["error"], column["converged"]),
        times=np.array(column["time"], dtype=float),
        gains=_gains(column["gain"], column["infinite"]),
        initial_states=states("initial_states"), final_states=states("final_states"))


def pseudospectrum_result(report: dict[str, Any]) -> PseudospectrumResult:
    document = json.loads(report["json"])
    grid, values = document["pseudospectrum"], document["eigenvalues"]
    return PseudospectrumResult(
        **_shared(report, document, grid["error"], grid["converged"]),
        re=np.array(grid["re"], dtype=float), im=np.array(grid["im"], dtype=float),
        norm=_gains(grid["norm"], grid["infinite"]),
        eigenvalues=None if values is None else _points(values),
        eigenvalues_certified=document["eigenvalues_certified"])
