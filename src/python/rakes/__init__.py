"""A rational Krylov eigensolver that shows that it has missed nothing.

    values, vectors = rakes.eigs(A, k=8, M=B)    # the rightmost eigenvalues of A x = lambda B x
    rakes.stability(A, B).verdict                # "stable", "unstable", ...
    from rakes.linalg import eigs                # in place of scipy.sparse.linalg.eigs

The manual is docs/python.md.
"""

from . import linalg
from ._amplification import growth, pseudospectrum, resolvent
from ._core import version as __version__
from ._dense import SchurForm, qz
from ._errors import Error, InputError, NoConvergence, RakesWarning, UnsupportedError
from ._files import read_matrix, read_pencil
from ._gains import (AmplificationProgress, AmplificationResult, GrowthResult, PseudospectrumResult,
                     ResolventResult)
from ._result import Coverage, Progress, Result, StabilityResult
from ._solve import eigs, stability
from ._sweep import Branch, Onset, SweepPoint, SweepResult, sweep

__all__ = [
    "AmplificationProgress", "AmplificationResult", "Branch", "Coverage", "Error", "GrowthResult",
    "InputError", "NoConvergence", "Onset", "Progress", "PseudospectrumResult", "RakesWarning",
    "ResolventResult", "Result", "SchurForm", "StabilityResult", "SweepPoint", "SweepResult",
    "UnsupportedError", "__version__", "eigs", "growth", "linalg", "pseudospectrum", "qz",
    "read_matrix", "read_pencil", "resolvent", "stability", "sweep",
]
