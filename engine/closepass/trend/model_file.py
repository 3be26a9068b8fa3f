"""The model file: versioned JSON that mirrors the models' dataclasses, field by field."""

import json
import math
from dataclasses import fields, is_dataclass
from enum import StrEnum
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

import numpy as np

from closepass.errors import InputError

FORMAT, VERSION = "closepass-trend-model", 1
MAX_FILE_BYTES = 10_000_000
_STORED_FIGURES = 6

Stored = TypeVar("Stored")


def to_bytes(contents: Any) -> bytes:
    document = {"format": FORMAT, "version": VERSION, **_encoded(contents)}
    lines = (
        f"{json.dumps(key)}:{json.dumps(value, separators=(',', ':'), allow_nan=False)}"
        for key, value in document.items()
    )
    return ("{" + ",\n".join(lines) + "}\n").encode()


def from_bytes(kind: type[Stored], name: str, data: bytes) -> Stored:
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{name}: over {MAX_FILE_BYTES // 10**6} MB, which is too large for a trend model.")
    try:
        document = json.loads(data)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name}: not a trend model, or one that is cut short: {error}.") from error
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f"{name}: not a trend model. Make one with `closepass trend fit`.")
    version = document.get("version")
    if type(version) is not int or version < 1:
        raise InputError(f"{name}: field version must be a whole number from 1; got {version!r}.")
    if version > VERSION:
        raise InputError(f"{name}: format version {version} is newer than this Closepass reads. Upgrade it.")
    try:
        return _decoded(kind, document, "")
    except InputError as error:
        raise InputError(f"{name}: {error}") from error


def _encoded(value: Any) -> Any:
    if is_dataclass(value):
        return {field.name: _encoded(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, np.ndarray):
        return _encoded(value.tolist())
    if isinstance(value, list | tuple):
        return [_encoded(item) for item in value]
    if isinstance(value, float):
        return float(f"{value:.{_STORED_FIGURES}g}") or 0
    return value


def _decoded(kind: Any, value: Any, where: str) -> Any:
    try:
        return _converted(kind, value, where)
    except InputError:
        raise
    except (TypeError, ValueError, IndexError, OverflowError) as error:
        raise InputError(f"field {where.lstrip('.')} is damaged: {error}.") from error


def _converted(kind: Any, value: Any, where: str) -> Any:
    if isinstance(kind, type) and is_dataclass(kind):
        hints = get_type_hints(kind)
        if missing := [name for name in hints if name not in value]:
            raise InputError(f"field {f'{where}.{missing[0]}'.lstrip('.')} is missing.")
        return kind(**{name: _decoded(hint, value[name], f"{where}.{name}") for name, hint in hints.items()})
    if get_origin(kind) is tuple:
        if not isinstance(value, list) or not value:
            raise ValueError("it must be a list that is not empty")
        return tuple(
            _decoded(get_args(kind)[0], item, f"{where}[{index}]") for index, item in enumerate(value)
        )
    if kind in (bool, int):
        if type(value) is not kind:
            raise ValueError(f"{value!r} is not of type {kind.__name__}")
        return value
    if isinstance(kind, type) and issubclass(kind, StrEnum):
        return kind(value)
    if kind is float:  # every single number in a model is a scale or a share
        if not 0 < float(value) < math.inf:
            raise ValueError("it must be a positive number")
        return float(value)
    numbers = np.array(value, dtype=np.float64)
    if not (numbers.ndim and np.isfinite(numbers).all()):
        raise ValueError("it must be a list of finite numbers")
    return numbers
