"""Matrices from the files that the program reads; docs/matrices.md lists the formats."""

from __future__ import annotations

import os
from typing import Any, Union

import numpy as np
from scipy.sparse import csr_matrix

from . import _core
from ._errors import InputTypeError, warn
from ._ranks import Ranks, trilinos
from ._request import path_bytes

Path = Union[str, "os.PathLike[str]"]


def read_matrix(path: Path, *, storage: str | None = None, comm: Any = None) -> csr_matrix:
    """Reads a square matrix from a file of any format that rakes knows by its content.

    Parameters
    ----------
    path : path
        "FILE.mat:NAME" chooses one of several variables.
    storage : str
        "general", or "symmetric", "skew-symmetric" or "hermitian" for a file that holds one
        triangle and does not say so.
    comm : mpi4py communicator
        Makes the call collective. Each rank gets its own block of rows, as `eigs` takes them.

    Raises
    ------
    ValueError
        For a file that is missing or malformed. The message names the cause and the line.
    """
    return _read([(path, storage, "storage")], comm)[0]


def read_pencil(a: Path, b: Path | None = None, *, a_storage: str | None = None,
                b_storage: str | None = None,
                comm: Any = None) -> tuple[csr_matrix, csr_matrix | None]:
    """Reads A and B as `read_matrix` does, and makes sure that their sizes agree."""
    if b is None:
        return _read([(a, a_storage, "a_storage")], comm)[0], None
    A, B = _read([(a, a_storage, "a_storage"), (b, b_storage, "b_storage")], comm)
    return A, B


def _file(path: Path, storage: str | None, keyword: str) -> tuple[bytes, str | None, str]:
    if storage is not None and not isinstance(storage, str):
        raise InputTypeError(f"{keyword} must be a word, not {storage!r}")
    return path_bytes(path, "the name of a file"), storage, keyword


def _read(given: list[tuple[Path, str | None, str]], comm: Any) -> list[csr_matrix]:
    ranks = Ranks(comm)
    files = ranks.together(lambda: [_file(*file) for file in given])
    with trilinos:
        shares, doubts = _core.read(files[0], files[1] if len(files) > 1 else None, ranks.handle)
    for doubt in doubts:
        warn(doubt)
    return [_rows(share) for share in shares]


def _rows(share: dict[str, Any]) -> csr_matrix:
    rows, columns = (np.frombuffer(share[key], dtype=np.int64) for key in ("rows", "columns"))
    values = np.frombuffer(share["real"], dtype=float)
    if share["imag"] is not None:
        values = values + 1j * np.frombuffer(share["imag"], dtype=float)
    return csr_matrix((values, (rows - share["first"], columns)),
                      shape=(share["end"] - share["first"], share["order"]))
