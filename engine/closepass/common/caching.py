"""A property whose value is computed once for each instance."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

Value = TypeVar("Value")


class cached_property(Generic[Value]):
    """A read-only property that is computed on first use, and then kept on the instance.

    It behaves as `functools.cached_property` does from Python 3.12 on. In Python 3.11 that one holds a
    single lock for all instances of a class, so a slow event in one browser tab would stall every other.
    """

    def __init__(self, compute: Callable[[Any], Value]) -> None:
        self._compute, self._name, self.__doc__ = compute, compute.__name__, compute.__doc__

    def __get__(self, instance: Any, owner: type | None = None) -> Value:
        if instance is None:
            return self  # type: ignore[return-value]
        value = instance.__dict__[self._name] = self._compute(instance)
        return value
