"""The questions about one pencil."""

from __future__ import annotations

from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse.linalg import LinearOperator

from . import _core
from ._errors import InputError
from ._matrices import Array, MatrixLike, numbers, pencil_of, polynomial_of, solve_with
from ._ranks import Ranks, trilinos
from ._request import request_of
from ._result import Complexes, Result, StabilityResult, conclude, fields_of


@overload
def eigs(A: MatrixLike, k: int | None = ..., M: MatrixLike | None = ...,
         sigma: complex | None = ..., which: str | None = ..., v0: ArrayLike | None = ..., *,
         return_eigenvectors: Literal[True] = ..., **options: Any) -> Result: ...


@overload
def eigs(A: MatrixLike, k: int | None = ..., M: MatrixLike | None = ...,
         sigma: complex | None = ..., which: str | None = ..., v0: ArrayLike | None = ..., *,
         return_eigenvectors: Literal[False], **options: Any) -> Complexes: ...


def eigs(A: MatrixLike, k: int | None = None, M: MatrixLike | None = None,
         sigma: complex | None = None, which: str | None = None, v0: ArrayLike | None = None, *,
         tol: float | None = None, return_eigenvectors: bool = True, OPinv: Any = None,
         polynomial: bool = False, comm: Any = None, **options: Any) -> Result | Complexes:
    """Finds eigenvalues of A x = lambda M x, by default the 6 rightmost, and certifies the list.

    Parameters
    ----------
    A, M : sparse matrix, array or LinearOperator
        Square, real or complex. M may be singular or indefinite; None is the identity.
    k : int
        How many. A conjugate pair that ties is never cut, so one more may come back.
    sigma : complex
        Find the values nearest to this point.
    which : str
        "rightmost", "leftmost", "largest" or "nearest", or SciPy's "LR", "SR", "LM" or "SM".
        As in SciPy, "LM" with sigma means nearest.
    v0 : array
        A start vector, or several as columns.
    tol : float
        Bounds the relative residual and the backward error: 1e-10 by default, and 1e-13 for 0.
    return_eigenvectors : bool
        If False, only the array of values is returned.
    OPinv : LinearOperator, function or factorisation
        Solves with A - sigma M. That is then the only pole, and nothing is certified.
    polynomial : bool
        If True, A is the list [A0, A1, ...] of (A0 + lambda A1 + lambda^2 A2 + ...) x = 0.
    comm : mpi4py communicator
        Makes the call collective. Each rank gives its own block of rows, in the order of the ranks.
    **options
        Those of the program, with underscores: certify=False, left=True, radius=20,
        region=(x0, x1, y0, y1), threads=4, time_limit=60 and so on. Also `warm_start`, an earlier
        result; `shifted_solver`, a function from a pole to a solver with A - pole M; and the
        other callbacks of docs/python.md.

    Returns
    -------
    Result
        Unpacks as `values, vectors`. A RakesWarning tells if the certificate could not be had.

    Raises
    ------
    ValueError
        For bad input.
    NoConvergence
        With the partial result as `result`.
    """
    keywords = dict(options, k=k, sigma=sigma, which=which, v0=v0, tol=tol)
    result = search(A, M, comm, OPinv, keywords, polynomial)
    conclude(result)
    return result if return_eigenvectors else result.values


def search(A: MatrixLike, M: MatrixLike | None, comm: Any, OPinv: Any,
           keywords: dict[str, Any], polynomial: bool = False) -> Result:
    """The result of `eigs`, converged or not."""
    ranks = Ranks(comm)
    pencil = (polynomial_of if polynomial else pencil_of)(A, M, ranks, "M")
    if OPinv is not None:
        sigma = keywords.get("sigma")
        if sigma is None or not {"poles", "shifted_solver"}.isdisjoint(keywords):
            raise InputError("OPinv needs sigma, and replaces poles and shifted_solver")
        keywords = dict(keywords, poles=[sigma], shifted_solver=_only_at(sigma, OPinv, pencil))
    request = request_of(keywords, ranks, pencil["rows"])
    with trilinos:
        return Result(**fields_of(_core.eigs(request, pencil)))


def _only_at(sigma: complex, inverse: Any, pencil: dict[str, Any]) -> Any:
    def make(pole: complex) -> Any:
        if pole == sigma:
            return inverse
        if pencil["is_complex"] or pole != np.conj(sigma):
            raise InputError(f"OPinv solves at {sigma} only, but the pole had to move to {pole}: "
                             "is sigma an eigenvalue, or OPinv not the inverse of A - sigma M?")

        # A real pencil gets its poles from the upper half-plane.
        def mirrored(rhs: Array, adjoint: bool) -> Array:
            return numbers(solve_with(inverse, rhs.conj(), adjoint, "OPinv"), "OPinv").conj()

        return LinearOperator((pencil["rows"],) * 2, lambda rhs: mirrored(rhs, False),
                              lambda rhs: mirrored(rhs, True), dtype=complex)

    return make


def stability(A: MatrixLike, B: MatrixLike | None = None, *, discrete: bool = False,
              polynomial: bool = False, comm: Any = None, **options: Any) -> StabilityResult:
    """Decides whether B dx/dt = A x is stable: whether no eigenvalue has a positive real part.

    The arguments and exceptions are those of `eigs`, without k, sigma, which and region.
    With `discrete`, it decides on the map B x' = A x: whether no eigenvalue has a modulus above 1.
    If A is a LinearOperator and B is diagonal or None, that needs only products with A.

    Returns
    -------
    StabilityResult
        Its `verdict` is "stable", "unstable", "marginal" or "inconclusive".
    """
    if discrete and polynomial:
        raise InputError("discrete does not go with polynomial")
    ranks = Ranks(comm)
    pencil = (polynomial_of if polynomial else pencil_of)(A, B, ranks)
    request = request_of(options, ranks, pencil["rows"], may_select=False)
    decide = _core.discrete_stability if discrete else _core.stability
    with trilinos:
        result = StabilityResult(**fields_of(decide(request, pencil)))
    conclude(result)
    return result
