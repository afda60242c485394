"""The weights of a norm, and the input and output maps, which need not be square."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
import scipy.sparse

from ._errors import InputError
from ._matrices import MatrixLike, converted, flat, is_operator, numbers
from ._ranks import Ranks


def square_of(given: MatrixLike | None, name: str, ranks: Ranks) -> dict[str, Any] | None:
    """Collective."""
    if given is None:
        return None
    matrix = converted(given, name, ranks)
    return dict(matrix.parts, own_rows=matrix.shape[0])


def _entries(given: MatrixLike, name: str) -> scipy.sparse.coo_matrix:
    matrix = given if scipy.sparse.issparse(given) else numbers(given, name)
    if matrix.ndim != 2:
        raise InputError(f"{name} must be a matrix, but its shape is {matrix.shape}")
    try:
        # The conversion trusts the indices, and the check may change the matrix.
        if getattr(matrix, "format", None) in ("csr", "csc", "bsr"):
            matrix.copy().check_format(full_check=True)
        entries = scipy.sparse.coo_matrix(matrix)
        return scipy.sparse.coo_matrix((numbers(entries.data, name), (entries.row, entries.col)),
                                       shape=entries.shape)
    except ValueError as error:
        raise InputError(f"{name} is malformed: {error}") from None


def map_of(given: MatrixLike | None, name: str, ranks: Ranks,
           shares: list[int]) -> dict[str, Any] | None:
    """Collective. The columns are shared like the first of `shares` that adds up to them."""
    if given is None or is_operator(given):
        return square_of(given, name, ranks)
    entries = ranks.together(partial(_entries, given, name))
    own_rows, width = entries.shape
    shapes = [entries.shape] if ranks.comm is None else ranks.comm.allgather(entries.shape)
    rank = 0 if ranks.comm is None else ranks.comm.rank
    if any(columns != width for _, columns in shapes):
        raise InputError(f"{name} must have as many columns on every rank")
    height = sum(rows for rows, _ in shapes)
    if not (0 < height < 2**31 and 0 < width < 2**31):
        raise InputError(f"{name} cannot be {height} x {width}")
    even = (width + len(shapes) - 1 - rank) // len(shapes)
    own_columns = next((share for share in shares if ranks.sum(share) == width), even)
    first_row = sum(rows for rows, _ in shapes[:rank])
    is_complex = ranks.any(entries.dtype == complex)
    return {"own_rows": own_rows, "own_columns": own_columns,
            "rows": flat(entries.row, np.int64) + first_row, "columns": flat(entries.col, np.int64),
            "real": flat(entries.data.real),
            "imag": flat(entries.data.imag) if is_complex else None}
