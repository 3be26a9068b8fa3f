"""What every result offers: a summary sentence, strict JSON and a DataFrame.

`levels` turns a Pc into a colour, `reassurance` decides whether a result may call an event safe, and
`wording` formats numbers.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from datetime import datetime
from typing import TYPE_CHECKING, Any

import numpy as np

from closepass.flags import Flag

if TYPE_CHECKING:
    import pandas as pd


class Result(ABC):
    """The base class of all results.

    Declare a subclass with `@dataclass(frozen=True, eq=False, repr=False)`, so that it keeps the short `repr`
    that is defined here.
    """

    __slots__ = ()

    @property
    @abstractmethod
    def summary(self) -> str:
        """The finding in one plain sentence, with its number."""

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """Return the result as strict JSON values, with no NaN or infinity."""

    def to_frame(self) -> pd.DataFrame:
        """Return the result as a pandas DataFrame."""
        import pandas as pd

        return pd.json_normalize(self.to_dict())

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.summary}>"


def jsonable(value: Any) -> Any:
    """Return `value` converted to strict JSON values.

    NaN and infinity become None, times become ISO 8601 text, and flags become their codes. Containers, arrays
    and results are converted item by item.
    """
    # Comparing exact types is faster than `isinstance`, and covers nearly every value.
    kind = type(value)
    if kind is float:
        return value if math.isfinite(value) else None
    if value is None or kind is str or kind is int or kind is bool:
        return value
    if kind is dict:
        return {key: jsonable(item) for key, item in value.items()}
    if kind is list or kind is tuple:
        return [jsonable(item) for item in value]
    if kind is datetime:
        return value.isoformat(timespec="milliseconds").replace("+00:00", "Z")
    return _jsonable_subclass(value)


def _jsonable_subclass(value: Any) -> Any:
    """Convert a value that is not exactly one of the common built-in types."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, str):
        return str(value)
    if isinstance(value, Flag):
        return value.code
    if isinstance(value, Result):
        return value.to_dict()
    if isinstance(value, datetime):
        return value.isoformat(timespec="milliseconds").replace("+00:00", "Z")
    if isinstance(value, np.ndarray | np.generic):
        return jsonable(value.tolist())
    if isinstance(value, Mapping):
        return {key: jsonable(item) for key, item in value.items()}
    return [jsonable(item) for item in value]
