"""The exceptions and the warning of the package."""

from __future__ import annotations

import os
import sys
import warnings
from types import FrameType
from typing import Any


class Error(RuntimeError):
    """The base of the exceptions of rakes. With a communicator, every rank raises."""


class InputError(Error, ValueError):
    """The matrices, a file or the options are at fault. The message names the cause."""


class InputTypeError(InputError, TypeError):
    """An argument has the wrong type, or a keyword is unknown."""


class UnsupportedError(InputError, NotImplementedError):
    """SciPy takes these arguments, but rakes cannot honour them."""


class NoConvergence(Error):
    """Not every wanted value converged, or the run was stopped.

    `result` is what the call would have returned, with the values that did converge.
    """

    def __init__(self, message: str, result: Any) -> None:
        super().__init__(message)
        self.result = result

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.result)


class RakesWarning(UserWarning):
    """A doubt about a file, a pencil or an answer."""


def warn(message: str, category: type[Warning] = RakesWarning) -> None:
    """Warns in the name of the first caller outside the package."""
    package = os.path.dirname(__file__)
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and os.path.dirname(frame.f_code.co_filename) == package:
        frame = frame.f_back
        level += 1
    warnings.warn(message, category, stacklevel=level)
