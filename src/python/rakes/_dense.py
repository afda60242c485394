"""The rational QZ method for dense pairs; see docs/method.md."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from numbers import Integral

import numpy as np
import scipy.sparse

from . import _core
from ._errors import InputError, NoConvergence, warn
from ._matrices import Array, MatrixLike, numbers
from ._result import Complexes


@dataclass(frozen=True, eq=False)
class SchurForm:
    """A = Q S Z^H and B = Q T Z^H. It unpacks as `S, T, Q, Z`, as from scipy.linalg.qz."""

    #: Upper triangular, except that a real S has a 2 x 2 block for each conjugate pair.
    S: Array
    T: Array
    Q: Array
    Z: Array
    #: alpha / beta, in the order of the diagonal; infinite where beta is zero.
    values: Complexes
    alpha: Complexes
    beta: Complexes
    #: The eigenvectors, as columns of unit 2-norm, if asked for.
    vectors: Complexes | None
    left_vectors: Complexes | None
    #: Whether det(A - z B) vanishes for every z, so that no value can be trusted.
    is_singular: bool
    #: The order of the leading block that is not in Schur form; 0 but in a NoConvergence.
    unconverged: int
    iterations: int

    def __iter__(self) -> Iterator[Array]:
        return iter((self.S, self.T, self.Q, self.Z))


def _square(given: MatrixLike, name: str) -> Array:
    array = numbers(given.toarray() if scipy.sparse.issparse(given) else given, name)
    if array.ndim != 2 or array.shape[0] != array.shape[1] or array.size == 0:
        raise InputError(f"{name} must be a square matrix, but its shape is {array.shape}")
    return array


def qz(A: MatrixLike, B: MatrixLike | None = None, output: str = "real", *, right: bool = False,
       left: bool = False, pole_strategy: str = "infinity", max_iterations: int = 60) -> SchurForm:
    """Computes the generalised Schur form of a dense pair, and with it every eigenvalue.

    Parameters
    ----------
    A, B : array or sparse matrix
        Square. They are neither changed nor balanced. None is the identity.
    output : str
        "real" keeps a real pair real, and "complex" makes S triangular.
    right, left : bool
        Whether to compute those eigenvectors.
    pole_strategy : str
        "infinity", "zero", "random", "wilkinson" or "rayleigh".
    max_iterations : int
        For each eigenvalue. Beyond that, NoConvergence is raised with the partial form.
    """
    a = _square(A, "A")
    order = len(a)
    b = np.eye(order) if B is None else _square(B, "B")
    if a.shape != b.shape:
        raise InputError(f"sizes differ: A is {order} x {order} but B is {len(b)} x {len(b)}")
    if output not in ("real", "complex"):
        raise InputError(f"output must be 'real' or 'complex', not {output!r}")
    if not isinstance(max_iterations, Integral) or not 1 <= max_iterations < 2**31:
        raise InputError(f"max_iterations must be a positive integer, not {max_iterations!r}")

    dtype = np.result_type(a, b, complex if output == "complex" else float)
    S, T = (np.array(matrix, dtype, order="F") for matrix in (a, b))
    Q, Z = (np.eye(order, dtype=dtype, order="F") for _ in range(2))
    X, Y = (np.empty((order, order), complex, order="F") if is_wanted else None
            for is_wanted in (right, left))
    arrays = {"S": S, "T": T, "Q": Q, "Z": Z, "right": X, "left": Y}
    report = _core.qz({key: None if array is None else array.ravel(order="F")
                       for key, array in arrays.items()},
                      order, str(pole_strategy), int(max_iterations))

    alpha, beta, values = np.frombuffer(report["ratios"], dtype=complex).reshape(order, 3).T.copy()
    if report["unconverged"] or report["is_singular"]:
        X = Y = None
    form = SchurForm(S, T, Q, Z, values, alpha, beta, X, Y, report["is_singular"],
                     report["unconverged"], report["iterations"])
    if form.unconverged:
        raise NoConvergence(f"{form.unconverged} of {order} eigenvalues did not converge", form)
    if form.is_singular:
        warn("The pair is singular: det(A - z B) vanishes for every z, so no value can be trusted.")
    return form
