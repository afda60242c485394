"""From SciPy's and NumPy's matrices, operators and solvers to what the compiled module takes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Callable, Optional

import numpy as np
import scipy.sparse
from numpy.typing import NDArray
from scipy.sparse.linalg import aslinearoperator

from ._errors import InputError, InputTypeError
from ._ranks import Ranks

#: A SciPy sparse matrix or array, a LinearOperator, or whatever NumPy makes a 2-D array of.
MatrixLike = Any
Array = NDArray[Any]
BlockMap = Callable[[bytearray, int, bool], Array]


def numbers(given: Any, name: str) -> Array:
    """As float64 or complex128, and without a copy if it is one of them."""
    if np.ma.is_masked(given):  # type: ignore[no-untyped-call]
        raise InputError(f"{name} has masked entries")
    try:
        array = np.asarray(given)
    except ValueError as error:
        raise InputError(f"{name} is not an array: {error}") from None
    if array.dtype.kind not in "biufc":
        kind = f"an array of {array.dtype}" if array.ndim > 0 else type(given).__name__
        raise InputTypeError(f"{name} must hold numbers, but it is {kind}")
    return array.astype(complex if array.dtype.kind == "c" else float, copy=False)


def flat(array: Array, dtype: Any = None) -> Array:
    return np.require(array, dtype, ["C", "A"])


def is_operator(given: MatrixLike) -> bool:
    return hasattr(given, "matvec") and hasattr(given, "shape")


@dataclass
class _Matrix:
    shape: tuple[int, int]
    is_complex: bool
    parts: dict[str, Any]


def _stored(given: MatrixLike, name: str) -> _Matrix:
    matrix = given if scipy.sparse.issparse(given) else numbers(given, name)
    if matrix.ndim != 2:
        raise InputError(f"{name} must be a matrix, but its shape is {matrix.shape}")
    if isinstance(matrix, np.ndarray):
        matrix = scipy.sparse.csr_matrix(matrix)
    elif matrix.format in ("csc", "bsr"):
        matrix.check_format(full_check=True)  # the conversion trusts the indices
    rows = matrix.tocsr()
    if len(rows.indptr) != rows.shape[0] + 1:
        raise InputError(f"the indptr of {name} does not describe its rows")
    index = np.int32 if rows.indptr.dtype == rows.indices.dtype == np.int32 else np.int64
    data = flat(numbers(rows.data, name))
    return _Matrix(rows.shape, data.dtype == complex,
                   {"indptr": flat(rows.indptr, index), "indices": flat(rows.indices, index),
                    "data": data})


def _image(given: Any, rows: int, is_real: bool, name: str) -> Array:
    """What a caller's function has returned for a vector."""
    image = numbers(given, f"the result of {name}")
    if image.shape not in ((rows,), (rows, 1)):
        raise InputError(f"{name} returned the shape {image.shape} for a vector of length {rows}")
    if is_real and image.dtype == complex:
        if image.imag.any():
            raise InputError(f"{name} is real, but returned a complex vector")
        image = image.real
    return image.reshape(rows)


def _columns(block: bytearray, count: int) -> Array:
    """Each as a row."""
    values = np.frombuffer(block, dtype=float)
    return values.reshape(count, values.size // count)


def _operator(given: MatrixLike, name: str) -> _Matrix:
    operator = aslinearoperator(given)
    is_complex = np.dtype(operator.dtype).kind == "c"

    def product(x: Array, transposed: bool) -> Array:
        x = x.astype(complex) if is_complex else x
        image = operator.rmatvec(x) if transposed else operator.matvec(x)
        y = _image(image, len(x), not is_complex, f"the operator {name}")
        return y.conj() if transposed else y

    def part(take: Callable[[Array], Array]) -> BlockMap:
        return lambda block, count, transposed: np.concatenate(
            [take(product(x, transposed)) for x in _columns(block, count)])

    try:
        operator.rmatvec(np.zeros(operator.shape[0], complex if is_complex else float))
        has_transpose = True
    except NotImplementedError:
        has_transpose = False
    return _Matrix(operator.shape, is_complex,
                   {"real": part(np.real), "imag": part(np.imag) if is_complex else None,
                    "has_transpose": has_transpose})


def converted(given: MatrixLike, name: str, ranks: Ranks) -> _Matrix:
    """Collective. A square matrix, or this rank's rows of one."""
    convert = _operator if is_operator(given) else _stored
    matrix = ranks.together(lambda: convert(given, name))
    rows, columns = matrix.shape
    order = ranks.sum(rows)

    def check() -> None:
        if ranks.comm is None and rows != columns:
            raise InputError(f"{name} must be square, but it is {rows} x {columns}")
        if convert is _operator and rows != columns:
            raise InputError(f"the operator {name} must map this rank's entries of a vector to "
                             f"as many, but it is {rows} x {columns}")
        if convert is _stored and order != columns:
            raise InputError(f"{name} has {columns} columns, but {order} rows on all ranks "
                             "together: give each rank its own rows")

    ranks.together(check)
    if order == 0:
        raise InputError(f"{name} has no rows")
    if convert is _stored and ranks.any(matrix.is_complex):
        matrix.is_complex = True
        matrix.parts["data"] = flat(matrix.parts["data"], complex)
    return matrix


def pencil_of(A: MatrixLike, B: MatrixLike | None, ranks: Ranks,
              b_name: str = "B") -> dict[str, Any]:
    """Collective."""
    a = converted(A, "A", ranks)
    b = None if B is None else converted(B, b_name, ranks)

    def check() -> None:
        if b is not None and b.shape[0] != a.shape[0]:
            raise InputError(f"sizes differ: A is {a.shape[0]} x {a.shape[1]} "
                             f"but {b_name} is {b.shape[0]} x {b.shape[1]}")

    ranks.together(check)
    return {"rows": a.shape[0], "A": a.parts, "B": None if b is None else b.parts,
            "is_complex": a.is_complex or (b is not None and b.is_complex)}


def polynomial_of(coefficients: Any, B: MatrixLike | None, ranks: Ranks,
                  b_name: str = "B") -> dict[str, Any]:
    """Collective."""
    def check_list() -> None:
        is_stack = isinstance(coefficients, np.ndarray) and coefficients.ndim == 3
        if B is not None or not (is_stack or isinstance(coefficients, (list, tuple))):
            raise InputError(f"with polynomial=True, give the list [A0, A1, ...] and no {b_name}")
        if len(coefficients) < 2:
            raise InputError("a polynomial needs at least the coefficients A0 and A1")

    ranks.together(check_list)
    if ranks.any(len(coefficients) * ranks.sum(1) != ranks.sum(len(coefficients))):
        raise InputError("the ranks give different numbers of coefficients")
    terms = [converted(term, f"A{k}", ranks) for k, term in enumerate(coefficients)]

    def check_sizes() -> None:
        first = terms[0].shape
        for k, term in enumerate(terms):
            if term.shape[0] != first[0]:
                raise InputError(f"sizes differ: A0 is {first[0]} x {first[1]} "
                                 f"but A{k} is {term.shape[0]} x {term.shape[1]}")

    ranks.together(check_sizes)
    return {"rows": terms[0].shape[0], "coefficients": [term.parts for term in terms],
            "is_complex": any(term.is_complex for term in terms)}


def solve_with(solver: Any, rhs: Array, adjoint: bool, name: str) -> Any:
    """Applies a factorisation such as splu's, a matrix, an operator or a function."""
    if hasattr(solver, "solve"):
        return solver.solve(rhs, trans="H") if adjoint else solver.solve(rhs)
    if is_operator(solver) or isinstance(solver, np.ndarray) or scipy.sparse.issparse(solver):
        operator = aslinearoperator(solver)
        return operator.rmatvec(rhs) if adjoint else operator.matvec(rhs)
    if not callable(solver):
        raise InputTypeError(f"{name} must give a function, a LinearOperator or an object with "
                             f"solve(), not {type(solver).__name__}")
    if adjoint:
        raise InputError(f"this needs adjoint solves: let {name} give a LinearOperator "
                         "with rmatvec, or an object with solve(b, trans)")
    return solver(rhs)


def solver_factory(make: Callable[[complex], Any],
                   name: str) -> Callable[[complex], Optional[BlockMap]]:
    """Wraps a function from a pole to a solver with A - pole B."""
    def factory(pole: complex) -> BlockMap | None:
        solver = make(pole.real if pole.imag == 0 else pole)

        def solve(block: bytearray, count: int, adjoint: bool) -> Array:
            parts = _columns(block, count)
            is_real = count == 1
            rhs = parts[0] if is_real else parts[0] + 1j * parts[1]
            x = _image(solve_with(solver, rhs, adjoint, name), len(rhs), is_real,
                       f"the solver from {name}")
            return flat(x) if is_real else np.concatenate([x.real, x.imag])

        return None if solver is None else solve

    return factory
