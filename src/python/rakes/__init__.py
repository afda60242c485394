"""A rational Krylov eigensolver that shows that it has missed nothing.

    values, vectors = rakes.eigs(A, k=8, M=B)    # the rightmost eigenvalues of A x = lambda B x
    rakes.stability(A, B).verdict                # "stable", "unstable", ...
    from rakes.linalg import eigs                # in place of scipy.sparse.linalg.eigs

The manual is docs/python.md.
"""

from . import linalg
from ._core import version as __version__
from ._dense import SchurForm, qz
from ._errors import Error, InputError, NoConvergence, RakesWarning, UnsupportedError
from ._files import read_matrix, read_pencil
from ._result import Coverage, Progress, Result, StabilityResult
from ._solve import eigs, stability
from ._sweep import Branch, Onset, SweepPoint, SweepResult, sweep

__all__ = [
    "Branch", "Coverage", "Error", "InputError", "NoConvergence", "Onset", "Progress",
    "RakesWarning", "Result", "SchurForm", "StabilityResult", "SweepPoint", "SweepResult",
    "UnsupportedError", "__version__", "eigs", "linalg", "qz", "read_matrix", "read_pencil",
    "stability", "sweep",
]
