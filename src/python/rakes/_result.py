"""What the sparse solver returns."""

from __future__ import annotations

import json
from collections.abc import Container, Iterator
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ._display import Table, as_html, as_text
from ._errors import NoConvergence, warn

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Verdict = Literal["stable", "unstable", "marginal", "inconclusive"]


@dataclass(frozen=True)
class Coverage:
    """What is known of the eigenvalues that were not returned; see docs/method.md."""

    requested: bool
    #: Whether the region holds no eigenvalue but those returned.
    certified: bool
    #: "random", "dense" or "definite".
    method: str
    miss_probability: float
    #: The bounds of what was to be cleared, with the keys of the JSON result.
    region: dict[str, Any] | None
    radius_holds_spectrum: bool
    #: A place that could not be cleared.
    gap: complex | None
    #: All of this in words.
    statement: str


@dataclass(frozen=True, eq=False)
class Progress:
    """The state of a run, for a monitor or a pole rule."""

    #: The present estimates of the wanted values, and their relative residuals.
    values: Complexes
    residuals: Reals
    #: Those whose factorisations are at hand.
    poles: Complexes
    solves: int
    factorizations: int
    basis_size: int
    #: The pieces of the region in which an eigenvalue could still hide.
    open_cells: int
    seconds: float

    @classmethod
    def _of(cls, state: dict[str, Any]) -> Progress:
        arrays = {"values": complex, "residuals": float, "poles": complex}
        return cls(**{**state, **{key: np.array(state[key], arrays[key]) for key in arrays}})


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The answer of `eigs`. It unpacks as `values, vectors`.

    It prints as a table, and in a notebook shows its picture too.
    """

    #: Most wanted first.
    values: Complexes
    #: A column of unit 2-norm for each value; with a communicator, this rank's rows of it.
    vectors: Complexes
    #: With left=True: columns y with y^H A = value y^H B.
    left_vectors: Complexes | None
    #: |A x - value B x| / ((|A| + |value| |B|) |x|), recomputed from A and B.
    backward_errors: Reals
    #: Estimates of the absolute errors in the values; NaN where unknown.
    errors: Reals
    #: With left=True: the condition numbers of the values.
    conditions: Reals | None
    converged: bool
    #: Whether `stop` or `time_limit` ended the run.
    interrupted: bool
    coverage: Coverage
    #: The order of the pencil.
    size: int
    poles: Complexes
    #: These three have the keys of the JSON result.
    counts: dict[str, int]
    seconds: dict[str, float]
    boundary_rows: dict[str, dict[str, int]]
    #: Sentences on how the pencil was simplified, and on doubts.
    notes: list[str]
    warnings: list[str]
    #: The answer in a sentence.
    headline: str
    #: The texts that the program writes for --json and --plot.
    json: str
    svg: str

    @property
    def certified(self) -> bool:
        """Whether it was shown that no wanted eigenvalue is missing."""
        return self.coverage.certified

    def __iter__(self) -> Iterator[Complexes]:
        return iter((self.values, self.vectors))

    def __getitem__(self, index: int) -> Complexes:
        return (self.values, self.vectors)[index]

    def __repr__(self) -> str:
        return as_text(self.headline, self._table(), self._remarks())

    def _repr_html_(self) -> str:
        return as_html(self.headline, self._table(), self._remarks(), self.svg)

    def _table(self) -> Table:
        columns = [("real part", self.values.real, ".12e"),
                   ("imaginary part", self.values.imag, ".12e"),
                   ("backward error", self.backward_errors, ".1e"), ("error", self.errors, ".1e")]
        if self.conditions is not None:
            columns.append(("condition", self.conditions, ".1e"))
        rows = [[str(i), *(format(numbers[i], form) for _, numbers, form in columns)]
                for i in range(len(self.values))]
        return [["", *(heading for heading, _, _ in columns)], *rows]

    def _remarks(self) -> list[str]:
        return [self.coverage.statement, *(f"Note: {note}" for note in self.notes),
                *(f"Warning: {warning}" for warning in self.warnings)]

    def _doubts(self) -> list[str]:
        lacks_certificate = self.coverage.requested and not self.certified
        return self.warnings + ([self.coverage.statement] if lacks_certificate else [])


@dataclass(frozen=True, eq=False, repr=False)
class StabilityResult(Result):
    """The answer of `stability`. Its values are the unstable ones, or else the leading one."""

    verdict: Verdict
    #: Whether the first value is certified to be the rightmost, or for a map the largest.
    knows_leader: bool


def _complex(point: dict[str, float]) -> complex:
    return complex(point["re"], point["im"])


def fields_of(report: dict[str, Any]) -> dict[str, Any]:
    """Those of a Result, or of a StabilityResult if the report has a verdict."""
    document = json.loads(report["json"])
    pairs = document["eigenvalues"]
    coverage = {key: document["coverage"][key] for key in Coverage.__annotations__}
    coverage["gap"] = coverage["gap"] and _complex(coverage["gap"])
    has_left = report["left"] is not None

    def column(key: str) -> Reals:
        return np.array([pair.get(key) for pair in pairs], dtype=float)

    def vectors(side: str) -> Complexes:
        return np.frombuffer(report[side], dtype=complex).reshape(len(pairs), report["rows"]).T

    as_they_are = ("interrupted", "counts", "seconds", "boundary_rows", "notes", "warnings",
                   "verdict", "knows_leader")
    return {"values": np.array([_complex(pair) for pair in pairs], dtype=complex),
            "vectors": vectors("right"), "left_vectors": vectors("left") if has_left else None,
            "backward_errors": column("backward_error"), "errors": column("error"),
            "conditions": column("condition") if has_left else None,
            "converged": document["status"] == "converged", "coverage": Coverage(**coverage),
            "size": document["n"],
            "poles": np.array([_complex(pole) for pole in document["poles"]], dtype=complex),
            **{key: document[key] for key in as_they_are if key in document},
            **{key: report[key] for key in ("headline", "json", "svg")}}


def conclude(result: Result, known: Container[str] = ()) -> None:
    """Raises unless the run has converged, and warns of its doubts, except for those known."""
    if not result.converged or result.interrupted:
        raise NoConvergence(" ".join([result.headline, *result.warnings]), result)
    for doubt in result._doubts():
        if doubt not in known:
            warn(doubt)
