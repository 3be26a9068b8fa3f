"""Reads and writes the trend model file.

The file is versioned JSON. Its keys are the field names of the models' dataclasses, so renaming one of those
fields changes the format.
"""

import json
from dataclasses import fields, is_dataclass
from importlib.resources import files
from typing import Any, TypeVar

import numpy as np

from closepass.common.errors import InputError
from closepass.common.schema import check_version, checked, parse_json
from closepass.numerics.arrays import Floats

FORMAT, VERSION = "closepass-trend-model", 1
MAX_FILE_BYTES = 10_000_000
SHIPPED = files("closepass.trend") / "shipped_model.json"
_STORED_FIGURES = 6

Stored = TypeVar("Stored")


def to_bytes(contents: Any) -> bytes:
    """Encode a dataclass as a model file, with one line for each of its fields."""
    document = {"format": FORMAT, "version": VERSION, **_encoded(contents)}
    lines = (
        f"{json.dumps(key)}:{json.dumps(value, separators=(',', ':'), allow_nan=False)}"
        for key, value in document.items()
    )
    return ("{" + ",\n".join(lines) + "}\n").encode()


def from_bytes(kind: type[Stored], name: str, data: bytes) -> Stored:
    """Decode a model file as the dataclass `kind`. A bad file raises an `InputError` that gives `name`."""
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{name}: over {MAX_FILE_BYTES // 10**6} MB, which is too large for a trend model.")
    try:
        document = parse_json(data)
    except InputError as error:
        raise InputError(f"{name}: not a trend model, or one that is cut short: {error}.") from error
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f"{name}: not a trend model. Make one with `closepass trend fit`.")
    try:
        check_version(document.get("version"), VERSION, "trend model")
        return declared(document, kind)
    except InputError as error:
        raise InputError(f"{name}: {error}.") from error


def declared(value: Any, kind: type[Stored]) -> Stored:
    """Check parsed JSON against the dataclass `kind`, and convert it to that class."""
    return checked(value, kind, hook=_array)


def _array(_: type, value: Any) -> Floats:
    """Convert nested lists to an array. msgspec calls this for each field whose type is an array."""
    try:
        numbers = np.array(value, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        numbers = np.empty(0)
    if not (numbers.ndim and numbers.size and np.isfinite(numbers).all()):
        raise ValueError("expected a list or table of finite numbers")
    return numbers


def _encoded(value: Any) -> Any:
    """Convert a value to plain JSON types, with floats rounded and with fields that are None left out."""
    if is_dataclass(value):
        items = ((field.name, getattr(value, field.name)) for field in fields(value))
        return {name: _encoded(item) for name, item in items if item is not None}
    if isinstance(value, np.ndarray):
        return _encoded(value.tolist())
    if isinstance(value, list | tuple):
        return [_encoded(item) for item in value]
    if isinstance(value, float):
        return float(f"{value:.{_STORED_FIGURES}g}") or 0  # written as "0", and not as "0.0" or "-0.0"
    return value
