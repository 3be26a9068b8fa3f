"""The `kernel` decorator, which compiles a function with Numba: serial, without the GIL, and cached.

Numba's parallel kernels abort the process when two threads enter one, as two browser tabs would. So every
kernel is serial and releases the GIL, and ordinary threads provide the parallelism.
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
    """Compile `function` on first use. Use as `@kernel`, or `@kernel(...)` with options of `numba.njit`."""
    if function is None:
        return partial(kernel, **options)
    # If `fastmath` were left unset, the kernel would inherit it from whichever caller was compiled first.
    options.setdefault("fastmath", False)
    compiler = partial(numba.njit, nogil=True, error_model="numpy", **options)
    try:
        dispatcher = compiler(cache=True)(function)
    except RuntimeError:  # there is no folder to write to, so each process compiles for itself
        return compiler(cache=False)(function)
    # Numba decides whether a cached kernel is stale from a stamp of the kernel's own file. But imported
    # kernels and constants are compiled into it too, so after an upgrade it could run their old code. We
    # therefore add their stamps. The stamp is private to Numba: if it has moved, Numba's own rule applies.
    with suppress(AttributeError):
        index = dispatcher._cache._cache_file  # noqa: SLF001, RUF100
        index._source_stamp = _module_stamp(function, index._source_stamp)  # noqa: SLF001, RUF100
    return dispatcher


def _module_stamp(function: Callable[..., Any], own_stamp: Any) -> tuple[Any, ...]:
    """Return a value that changes when the function's module, its imported kernels or the constants do."""
    module = function.__module__
    if module not in _stamps_by_module:
        imported = {value.__module__ for value in function.__globals__.values() if is_jitted(value)}
        inherited = [_stamps_by_module.get(name) for name in sorted(imported)]
        _stamps_by_module[module] = (own_stamp, _CONSTANTS_STAMP, *inherited)
    return _stamps_by_module[module]
