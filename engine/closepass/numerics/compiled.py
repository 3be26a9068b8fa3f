"""The one way in which kernels are compiled: serial, without the GIL, and cached on disk.

Numba's parallel kernels abort the process when two threads enter one, as two browser tabs would.
Serial kernels that release the GIL are driven by ordinary threads instead.
"""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, TypeVar, overload

import numba
from numba.extending import is_jitted

from closepass.common import constants

Function = TypeVar("Function", bound=Callable[..., Any])

_CONSTANTS_STAMP = hashlib.sha256(Path(constants.__file__).read_bytes()).hexdigest()
_stamps_by_module: dict[str, tuple[Any, ...]] = {}


@overload
def kernel(function: Function, /) -> Function: ...
@overload
def kernel(**options: Any) -> Callable[[Function], Function]: ...
def kernel(function: Any = None, /, **options: Any) -> Any:
    """Compile `function` on first use. `options` go to `numba.njit`."""
    if function is None:
        return partial(kernel, **options)
    # Left unset, it would be that of whichever caller happened to be compiled first.
    options.setdefault("fastmath", False)
    compiler = partial(numba.njit, nogil=True, error_model="numpy", **options)
    try:
        dispatcher = compiler(cache=True)(function)
    except RuntimeError:  # there is no folder to write to, so each process compiles for itself
        return compiler(cache=False)(function)
    # Numba dates a cached kernel by its own file alone, though the kernels and constants that it imports
    # are compiled into it. Without their dates, an upgrade could run yesterday's numerics. The date is
    # private to Numba: if it has moved, Numba's own dating stands.
    with suppress(AttributeError):
        index = dispatcher._cache._cache_file  # noqa: SLF001, RUF100
        index._source_stamp = _module_stamp(function, index._source_stamp)  # noqa: SLF001, RUF100
    return dispatcher


def _module_stamp(function: Callable[..., Any], own_stamp: Any) -> tuple[Any, ...]:
    module = function.__module__
    if module not in _stamps_by_module:
        imported = {value.__module__ for value in function.__globals__.values() if is_jitted(value)}
        inherited = [_stamps_by_module.get(name) for name in sorted(imported)]
        _stamps_by_module[module] = (own_stamp, _CONSTANTS_STAMP, *inherited)
    return _stamps_by_module[module]
