"""How much B dq/dt = A q + P f amplifies a forcing or an initial state."""

from __future__ import annotations

import difflib
from collections.abc import Sequence
from numbers import Integral, Real
from typing import Any, Callable

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._errors import InputError, InputTypeError, NoConvergence, warn
from ._gains import (AmplificationProgress, AmplificationResult, GrowthResult, PseudospectrumResult,
                     ResolventResult, growth_result, pseudospectrum_result, resolvent_result)
from ._maps import map_of, square_of
from ._matrices import Array, MatrixLike, flat, numbers, pencil_of
from ._ranks import Ranks, trilinos
from ._request import function, request_of

Monitor = Callable[[AmplificationProgress], Any]

_OPTIONS = ["solver", "solver_parameters", "shifted_solver", "preconditioner", "threads",
            "cache_mb", "boundary_rows", "seed", "time_limit", "stop", "notify"]


def _reals(given: Any, name: str) -> Array:
    values = np.atleast_1d(numbers(given, name))
    if values.dtype == complex or values.ndim != 1 or values.size == 0:
        raise InputError(f"{name} must be a real number, or a list of some")
    return flat(values)


def _count(given: Any, name: str) -> int:
    if isinstance(given, bool) or not isinstance(given, Integral):
        raise InputTypeError(f"{name} must be a whole number, not {given!r}")
    if not 0 < int(given) < 2**31:
        raise InputError(f"{name} cannot be {given}")
    return int(given)


def _several(given: Any, name: str, form: Sequence[str]) -> list[Any]:
    if not isinstance(given, (Sequence, np.ndarray)) or np.shape(given) != (len(form),):
        raise InputError(f"{name} must be ({', '.join(form)}), not {given!r}")
    return list(given)


def _question(options: dict[str, Any], offered: list[str], tol: Any, monitor: Any,
              **switches: Any) -> dict[str, Any]:
    """What the three questions share, but for the weight."""
    for keyword in options:
        if keyword not in offered:
            hints = difflib.get_close_matches(keyword, [*offered, *switches, "weight", "tol"], n=1)
            raise InputTypeError(f"this question has no option {keyword}"
                                 + "".join(f"; did you mean {hint}?" for hint in hints))
    for name, value in switches.items():
        if not isinstance(value, (bool, np.bool_)):
            raise InputTypeError(f"{name} must be True or False, not {value!r}")
    if tol is not None and not isinstance(tol, Real):
        raise InputTypeError(f"tol must be a number, not {tol!r}")
    watch = None if monitor is None else function(monitor, "monitor")
    return {"tol": None if tol is None else float(tol),
            "monitor": None if watch is None else lambda *at: watch(AmplificationProgress(*at)),
            **{name: bool(value) for name, value in switches.items()}}


def _conclude(result: AmplificationResult, needs_all: bool = True) -> None:
    if result.interrupted or (needs_all and not result.converged):
        raise NoConvergence(" ".join([result.headline, *result.warnings]), result)
    for doubt in result.warnings + ([] if result.converged else [result.headline]):
        warn(doubt)


def resolvent(A: MatrixLike, B: MatrixLike | None = None, *, omega: ArrayLike, gains: int = 1,
              input: MatrixLike | None = None, output: MatrixLike | None = None,
              weight: MatrixLike | None = None, input_weight: MatrixLike | None = None,
              tol: float | None = None, vectors: bool = False, check_stability: bool = True,
              monitor: Monitor | None = None, comm: Any = None, **options: Any) -> ResolventResult:
    """Finds the largest singular values of C (i omega B - A)^-1 P at each frequency.

    Parameters
    ----------
    A, B : sparse matrix, array or LinearOperator with rmatvec
        Square, real or complex. B may be singular; None is the identity.
    omega : number or list
        The angular frequencies.
    gains : int
        How many at each frequency.
    input, output : sparse matrix, array or LinearOperator
        P, by default B, and C, by default the identity. Only an operator must be square.
    weight, input_weight : sparse matrix, array or LinearOperator
        Hermitian and semidefinite; they define the norms of the output and of the forcing. By
        default each is B if that is such a matrix and of the right size, and else the identity.
    tol : float
        The relative error that a gain may have; 1e-4 by default.
    vectors : bool
        Whether to return the forcing and response modes.
    check_stability : bool
        Whether to call `stability` too, and warn unless the system is stable.
    monitor : function
        Gets an AmplificationProgress whenever a frequency is done.
    comm : mpi4py communicator
        Makes the call collective. Each rank gives its own block of rows of every matrix.
    **options
        These of `eigs`: solver, solver_parameters, shifted_solver, preconditioner, threads,
        cache_mb, boundary_rows, seed, time_limit, stop and notify. For the check of stability,
        also radius and miss_probability.

    Raises
    ------
    ValueError
        For bad input.
    NoConvergence
        With the partial result as `result`.
    """
    ranks = Ranks(comm)
    question = ranks.together(lambda: dict(
        _question(options, [*_OPTIONS, "radius", "miss_probability"], tol, monitor, vectors=vectors,
                  check_stability=check_stability),
        omega=_reals(omega, "omega"), gains=_count(gains, "gains")))
    pencil = pencil_of(A, B, ranks)
    rows = pencil["rows"]
    W, U = square_of(weight, "weight", ranks), square_of(input_weight, "input_weight", ranks)
    P = map_of(input, "input", ranks, [rows] if U is None else [U["own_rows"], rows])
    C = map_of(output, "output", ranks, [rows])
    question.update(input=P, output=C, weight=W, input_weight=U)
    request = request_of(options, ranks, rows)
    with trilinos:
        report = _core.resolvent(request, pencil, question)
    shares = (rows if P is None else P.get("own_columns", P["own_rows"]),
              rows if C is None else C["own_rows"])
    result = resolvent_result(report, shares if vectors else None)
    _conclude(result)
    return result


def growth(A: MatrixLike, B: MatrixLike | None = None, *, times: ArrayLike,
           weight: MatrixLike | None = None, tol: float | None = None, vectors: bool = False,
           monitor: Monitor | None = None, comm: Any = None, **options: Any) -> GrowthResult:
    """Finds the largest |q(t)|^2 / |q(0)|^2 of B dq/dt = A q at each time.

    Parameters
    ----------
    times : number or list
        None may be negative.
    weight : sparse matrix, array or LinearOperator
        Measures both states.
    vectors : bool
        Whether to return the optimal initial states, and the states that they become.

    The other arguments and the exceptions are those of `resolvent`.
    """
    ranks = Ranks(comm)
    question = ranks.together(lambda: dict(
        _question(options, _OPTIONS, tol, monitor, vectors=vectors), times=_reals(times, "times")))
    pencil = pencil_of(A, B, ranks)
    question.update(weight=square_of(weight, "weight", ranks))
    request = request_of(options, ranks, pencil["rows"])
    with trilinos:
        report = _core.growth(request, pencil, question)
    result = growth_result(report, pencil["rows"] if vectors else None)
    _conclude(result)
    return result


def pseudospectrum(A: MatrixLike, B: MatrixLike | None = None, *, region: Sequence[float],
                   grid: Sequence[int] = (41, 41), weight: MatrixLike | None = None,
                   tol: float | None = None, eigenvalues: bool = True,
                   monitor: Monitor | None = None, comm: Any = None,
                   **options: Any) -> PseudospectrumResult:
    """Finds the norm of (z B - A)^-1 B on a grid of points z.

    Parameters
    ----------
    region : (x0, x1, y0, y1)
        The rectangle that the grid covers, with its edges.
    grid : (nx, ny)
        The points along the real and the imaginary axis, at least 2 each.
    weight : sparse matrix, array or LinearOperator
        Measures both the forcing and the state.
    eigenvalues : bool
        Whether to search the region for eigenvalues too, with a bounded effort.

    The other arguments and the exceptions are those of `resolvent`. But points that do not converge
    only give a RakesWarning: `has_converged` and the picture mark them.
    """
    ranks = Ranks(comm)
    question = ranks.together(lambda: dict(
        _question(options, _OPTIONS, tol, monitor, eigenvalues=eigenvalues), vectors=False,
        region=_reals(_several(region, "region", ["x0", "x1", "y0", "y1"]), "region").tolist(),
        grid=[_count(points, "grid") for points in _several(grid, "grid", ["nx", "ny"])]))
    pencil = pencil_of(A, B, ranks)
    question.update(weight=square_of(weight, "weight", ranks))
    request = request_of(options, ranks, pencil["rows"])
    with trilinos:
        result = pseudospectrum_result(_core.pseudospectrum(request, pencil, question))
    _conclude(result, needs_all=False)
    return result
