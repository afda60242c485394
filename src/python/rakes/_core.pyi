"""The compiled module. Arrays go in flat and contiguous, and come out as bytes.

A request, from _request.py, has
    comm               the Fortran handle of a communicator, or None
    options            (name in the table of options, keyword, text) for each
    solver_parameters  a dictionary for a Teuchos::ParameterList
    callbacks          functions by name; a sweep needs `pencil_at` and `on_point`
    start_vectors      complex arrays
    warm_start         (value, complex array) for each pair

A pencil, from _matrices.py, has `rows` (of this rank), `is_complex`, `A` and `B`. A matrix is None,
or has `indptr`, `indices` and `data`, or has the block maps `real` and `imag`, and `has_transpose`.
A polynomial, which `eigs` and `stability` take too, has `coefficients` in the place of `A` and `B`.
A block map takes the bytes of real columns, their number, and whether to apply the adjoint.

A report, for _result.py, has `headline`, `json`, `svg`, `rows`, and the vectors `right` and `left`.

A question, from _amplification.py, has the keywords of its function. Its matrices, from _maps.py,
also have `own_rows`; a stored map has `own_columns`, and the entries `rows`, `columns`, `real` and
`imag`. Its report, for _gains.py, has `headline`, `table`, `remarks`, `json`, `svg`, and for each
kind of vector a list of them at each frequency or time.
"""

from typing import Any

_Dict = dict[str, Any]
_File = tuple[bytes, str | None, str]

version: str


def mpi_library() -> str: ...
def options() -> list[tuple[str, bool, bool]]: ...
def eigs(request: _Dict, pencil: _Dict, /) -> _Dict: ...
def stability(request: _Dict, pencil: _Dict, /) -> _Dict: ...
def discrete_stability(request: _Dict, pencil: _Dict, /) -> _Dict: ...
def sweep(request: _Dict, parameters: list[float], follow: bool, /) -> _Dict: ...
def resolvent(request: _Dict, pencil: _Dict, question: _Dict, /) -> _Dict: ...
def growth(request: _Dict, pencil: _Dict, question: _Dict, /) -> _Dict: ...
def pseudospectrum(request: _Dict, pencil: _Dict, question: _Dict, /) -> _Dict: ...
def read(a: _File, b: _File | None, comm: int | None, /) -> tuple[list[_Dict], list[str]]: ...
def qz(arrays: _Dict, order: int, pole_strategy: str, max_iterations: int, /) -> _Dict: ...
