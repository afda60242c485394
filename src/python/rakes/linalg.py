"""`eigs` with the signature, the defaults and the exceptions of scipy.sparse.linalg.eigs."""

from __future__ import annotations

import math
import operator
from typing import Any, Callable

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike
from scipy.sparse.linalg import ArpackError, ArpackNoConvergence

from . import _dense, _solve
from ._errors import InputError, InputTypeError, NoConvergence, UnsupportedError, warn
from ._matrices import Array, MatrixLike, is_operator, numbers
from ._request import TIGHTEST_TOLERANCE
from ._result import conclude

__all__ = ["ArpackError", "ArpackNoConvergence", "eigs"]

#: For an operator whose products have single precision.
_SINGLE_TOLERANCE = 1e-5

#: The lowest key is the most wanted.
_KEYS: dict[str, Callable[[complex], float]] = {
    "LM": lambda z: -abs(z), "SM": abs, "LR": lambda z: -z.real, "SR": lambda z: z.real,
    "LI": lambda z: -z.imag, "SI": lambda z: z.imag,
}


def eigs(A: MatrixLike, k: int = 6, M: MatrixLike | None = None, sigma: complex | None = None,
         which: str = "LM", v0: ArrayLike | None = None, ncv: int | None = None,
         maxiter: int | None = None, tol: float = 0, return_eigenvectors: bool = True,
         Minv: MatrixLike | None = None, OPinv: MatrixLike | None = None,
         OPpart: str | None = None) -> Any:
    """Finds k eigenvalues and eigenvectors of A x = w M x, by default those of largest modulus.

    The arguments mean what they do in scipy.sparse.linalg.eigs. With sigma, `which` ranks
    1 / (w - sigma), or for a real A the part of it that OPpart names. The differences:

    - The values come most wanted first, and the vectors have unit 2-norm.
    - M may be singular, indefinite or unsymmetric.
    - `ncv` is checked, but rakes sizes its own basis. `maxiter` limits the restarts of that.
    - tol=0 stands for 1e-13.
    - "LI" and "SI" need sigma and a complex A, and "SM" cannot have sigma. Otherwise they raise
      UnsupportedError, which is a ValueError and a NotImplementedError.

    Returns
    -------
    w, v : arrays
        Exactly k values, and their vectors as columns; w alone without return_eigenvectors.

    Raises
    ------
    ArpackNoConvergence
        SciPy's own, with the `eigenvalues` and `eigenvectors` that did converge.
    """
    A, M = _matrix(A, "A"), None if M is None else _matrix(M, "M")
    order, k = A.shape[0], operator.index(k)
    if M is not None and M.shape != A.shape:
        raise InputError(f"wrong M dimensions {M.shape}, should be {A.shape}")
    if k <= 0:
        raise InputError(f"k={k} must be greater than 0.")
    if k >= order - 1:
        return _all_pairs(A, M, return_eigenvectors)
    if which not in _KEYS:
        raise InputError(f"Parameter which must be one of {' '.join(_KEYS)}")
    if ncv is not None and min(ncv, order) <= k + 1:
        raise InputError(f"ncv must be k+1<ncv<=n, ncv={ncv}")
    if maxiter is not None and maxiter <= 0:
        raise InputError(f"maxiter must be positive, maxiter={maxiter}")

    if sigma is None:
        if OPinv is not None or OPpart is not None:
            raise InputError("OPinv and OPpart should not be specified with sigma = None.")
        options = _unshifted(A, M, which, Minv)
    else:
        if Minv is not None:
            raise InputError("Minv should not be specified when sigma is")
        options = _shifted(A, complex(sigma), which, OPpart)
        if OPinv is not None:
            options.pop("poles", None)

    is_single = np.dtype(A.dtype).char in "fF"
    is_rough = is_single and any(is_operator(given) for given in (A, M, Minv, OPinv))
    tol = max(tol, _SINGLE_TOLERANCE if is_rough else TIGHTEST_TOLERANCE)

    def cut(array: Array) -> Array:
        return array[..., :k].astype(np.complex64 if is_single else complex, copy=False)

    # What is announced beforehand takes the pencil for that of a stability problem.
    announced: list[str] = []
    options.update(k=k, v0=v0, tol=tol, max_restarts=maxiter, boundary_rows="keep",
                   notify=announced.append)
    result = _solve.search(A, M, None, OPinv, options)
    try:
        conclude(result, announced)
        if len(result.values) < k:
            raise NoConvergence(f"the pencil has only {len(result.values)} finite eigenvalues "
                                "within reach", result)
    except NoConvergence as error:
        raise ArpackNoConvergence(str(error), *map(cut, error.result)) from error
    return (cut(result.values), cut(result.vectors)) if return_eigenvectors else cut(result.values)


def _matrix(given: MatrixLike, name: str) -> MatrixLike:
    if not (is_operator(given) or scipy.sparse.issparse(given) or isinstance(given, np.ndarray)):
        given = numbers(given, name)
    if len(given.shape) != 2 or given.shape[0] != given.shape[1]:
        raise InputError(f"expected square matrix (shape={given.shape})")
    return given


def _all_pairs(A: MatrixLike, M: MatrixLike | None, return_eigenvectors: bool) -> Any:
    warn("k >= N - 1 for N * N square matrix. Attempting to use rakes.qz instead.", RuntimeWarning)
    if not isinstance(A, np.ndarray) or is_operator(M):
        raise InputTypeError("Cannot use rakes.qz for a sparse A or a LinearOperator with "
                             "k >= N - 1. Use rakes.qz(A.toarray()) or reduce k.")
    form = _dense.qz(A, M, right=return_eigenvectors)
    return (form.values, form.vectors) if return_eigenvectors else form.values


def _unshifted(A: MatrixLike, M: MatrixLike | None, which: str,
               Minv: MatrixLike | None) -> dict[str, Any]:
    if M is None and Minv is not None:
        raise InputError("Minv should not be specified with M = None.")
    if which in ("LI", "SI"):
        raise UnsupportedError(f"which='{which}' needs sigma and a complex A; rakes.eigs finds "
                               "every value in a region")
    if which != "SM" and (is_operator(A) or is_operator(M)) and (M is None or Minv is not None):
        # With nothing to factorise, the pole at infinity gives Arnoldi's method.
        inverse = np.copy if Minv is None else Minv
        return {"which": which, "poles": [math.inf], "shifted_solver": lambda pole: inverse}
    return {"which": which}


def _shifted(A: MatrixLike, sigma: complex, which: str, OPpart: str | None) -> dict[str, Any]:
    is_real = np.dtype(A.dtype).kind != "c"
    if OPpart is not None and not is_real:
        raise InputError("OPpart should not be specified with sigma=None or complex A")
    part = "r" if OPpart is None else OPpart.lower()
    if part not in ("r", "i"):
        raise InputError("OPpart must be one of ('r','i')")
    if part == "i" and sigma.imag == 0:
        raise InputError("OPpart cannot be 'i' if sigma is real")
    if which == "SM" or (is_real and which in ("LI", "SI")):
        raise UnsupportedError(f"which='{which}' is not offered with sigma"
                               + ("" if which == "SM" else " and a real A"))
    if which == "LM" and not (is_real and sigma.imag != 0):
        return {"sigma": sigma, "certify": False}

    def inverse(z: complex) -> complex:
        return 1 / (z or 1e-150)

    def key(w: complex) -> float:
        image = inverse(w - sigma)
        if is_real:
            mirror = inverse(w - sigma.conjugate())
            image = (image + mirror) / 2 if part == "r" else (image - mirror) / 2j
        return _KEYS[which](image)

    return {"sigma": sigma, "ordering": key, "poles": [sigma]}
