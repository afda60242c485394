"""From keywords to a request. The names of options come from the library's one table."""

from __future__ import annotations

import difflib
import os
from collections.abc import Iterable, Mapping
from numbers import Complex, Integral, Real
from typing import Any, Callable, NamedTuple

import numpy as np

from . import _core
from ._errors import InputError, InputTypeError, UnsupportedError
from ._matrices import Array, flat, numbers, solver_factory
from ._ranks import Ranks
from ._result import Progress

#: What tol=0 stands for: the least that every well-posed run can reach.
TIGHTEST_TOLERANCE = 1e-13


class _Option(NamedTuple):
    name: str
    takes_value: bool
    selects: bool


# --max-basis is max_basis=, and --no-certify is certify=False.
_OPTIONS = {row[0].removeprefix("no-").replace("-", "_"): _Option(*row) for row in _core.options()}
_SCIPY_NAMES = {"k": "nev", "sigma": "target"}
_SCIPY_WHICH = {"LR": "rightmost", "SR": "leftmost", "LM": "largest", "SM": "nearest"}

_CALLBACKS: dict[str, Callable[[Any], Any]] = {
    "monitor": lambda monitor: lambda state: monitor(Progress._of(state)),
    "stop": lambda stop: stop,
    "notify": lambda notify: notify,
    "ordering": lambda key: lambda value: float(key(value)),
    "pole_rule": lambda rule: lambda state: complex(rule(Progress._of(state))),
    "shifted_solver": lambda make: solver_factory(make, "shifted_solver"),
    "preconditioner": lambda make: solver_factory(make, "preconditioner"),
}
_KEYWORDS = [*_OPTIONS, *_SCIPY_NAMES, *_CALLBACKS, "v0", "warm_start", "solver_parameters", "comm"]


def path_bytes(path: Any, name: str) -> bytes:
    if not isinstance(path, (str, bytes, os.PathLike)):
        raise InputTypeError(f"{name} must be a path, not {type(path).__name__}")
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise InputError(f"{name} holds a null character")
    return encoded


def _text(value: Any, keyword: str) -> bytes:
    """As it would be typed on the command line, to the last bit."""
    if isinstance(value, (np.ndarray, np.generic)):
        value = value.tolist()
    if isinstance(value, (str, bytes, os.PathLike)):
        return path_bytes(value, keyword)
    if isinstance(value, bool):
        raise InputTypeError(f"{keyword} takes a value, not {value}")
    if isinstance(value, Integral):
        return b"%d" % int(value)
    if isinstance(value, Real):
        return b"%r" % float(value)
    if isinstance(value, Complex):
        z = complex(value)
        return b"%r" % z.real if z.imag == 0 else b"(%r,%r)" % (z.real, z.imag)
    if isinstance(value, Iterable) and keyword in ("poles", "region"):
        return b",".join(_text(item, keyword) for item in value)
    raise InputTypeError(f"{keyword} cannot be a {type(value).__name__}")


def _which(which: Any, has_target: bool) -> Any:
    if not isinstance(which, str):
        return which
    if which in ("LI", "SI"):
        raise UnsupportedError(f"which='{which}' is not offered: give a region or an ordering")
    if has_target and which in _SCIPY_WHICH:
        if which == "LM":
            return "nearest"
        raise UnsupportedError(
            f"with sigma, which='{which}' ranks 1 / (w - sigma): use rakes.linalg.eigs for that, "
            f"or which='{_SCIPY_WHICH[which]}' to rank w itself")
    return _SCIPY_WHICH.get(which, which)


def _options(keywords: dict[str, Any], may_select: bool) -> list[tuple[str, str, bytes]]:
    options = []
    for keyword, value in keywords.items():
        name = _SCIPY_NAMES.get(keyword, keyword)
        if name not in _OPTIONS:
            hints = difflib.get_close_matches(keyword, _KEYWORDS, n=1)
            raise InputTypeError(f"there is no option {keyword}"
                                 + "".join(f"; did you mean {hint}?" for hint in hints))
        option = _OPTIONS[name]
        if name != keyword and name in keywords:
            raise InputError(f"{keyword} and {name} are the same option: give one")
        if option.selects and not may_select:
            raise InputError(f"this question chooses the eigenvalues itself: give no {keyword}")
        if name == "which":
            value = _which(value, "sigma" in keywords or "target" in keywords)
        if name == "tol" and isinstance(value, Real) and value == 0:
            value = TIGHTEST_TOLERANCE
        if option.takes_value:
            options.append((option.name, keyword, _text(value, keyword)))
        elif not isinstance(value, (bool, np.bool_)):
            raise InputTypeError(f"{keyword} must be True or False, not {value!r}")
        elif value != option.name.startswith("no-"):
            options.append((option.name, keyword, b""))
    return options


def _vectors(given: Any, name: str, rows: int | None) -> list[Array]:
    """One vector, or the columns of an array."""
    array = numbers(given, name)
    if array.ndim not in (1, 2) or rows not in (None, len(array)):
        raise InputError(f"{name} must be a vector or columns with the rows of A, "
                         f"but its shape is {array.shape}")
    return [flat(column, complex) for column in np.atleast_2d(array.T)]


def _warm_start(given: Any, rows: int | None) -> list[tuple[complex, Array]]:
    try:
        values, vectors = given
    except (TypeError, ValueError):
        raise InputTypeError("warm_start must be a result, or values and vectors") from None
    values = numbers(values, "the values of warm_start").reshape(-1)
    columns = _vectors(vectors, "warm_start", rows)
    if len(values) != len(columns):
        raise InputError(f"warm_start has {len(values)} values but {len(columns)} vectors")
    return [(complex(value), column) for value, column in zip(values, columns)]


def _parameters(given: Any) -> dict[str, Any]:
    if not isinstance(given, Mapping):
        raise InputTypeError("solver_parameters must be a dictionary")
    parameters = {}
    for key, value in given.items():
        value = value.item() if isinstance(value, np.generic) else value
        if isinstance(value, Mapping):
            value = _parameters(value)
        elif not (isinstance(value, (float, str)) or isinstance(value, int) and abs(value) < 2**31):
            raise InputTypeError(f"the solver parameter '{key}' cannot be {value!r}")
        parameters[str(key)] = value
    return parameters


def request_of(keywords: Mapping[str, Any], ranks: Ranks, rows: int | None,
               may_select: bool = True) -> dict[str, Any]:
    """Collective. A keyword that is None has its default. `rows` are this rank's, if known."""
    def convert() -> dict[str, Any]:
        given = {keyword: value for keyword, value in keywords.items() if value is not None}
        callbacks = {}
        for name, wrap in _CALLBACKS.items():
            if name in given:
                callbacks[name] = wrap(function(given.pop(name), name))
        v0, warm_start = given.pop("v0", None), given.pop("warm_start", None)
        return {"comm": ranks.handle, "callbacks": callbacks,
                "start_vectors": [] if v0 is None else _vectors(v0, "v0", rows),
                "warm_start": [] if warm_start is None else _warm_start(warm_start, rows),
                "solver_parameters": _parameters(given.pop("solver_parameters", {})),
                "options": _options(given, may_select)}

    return ranks.together(convert)


def function(given: Any, name: str) -> Any:
    if not callable(given):
        raise InputTypeError(f"{name} must be a function, not {type(given).__name__}")
    return given
