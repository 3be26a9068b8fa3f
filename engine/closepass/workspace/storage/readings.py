"""Updates as JSON, so that one event can be loaded without parsing the files that it came in.

The stored bytes are the record. A reading is only a cache, valid for the very code that made it.
"""

import json
from binascii import a2b_base64, b2a_base64
from dataclasses import fields, is_dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np

from closepass.messages import Update, model
from closepass.workspace.records import Arrival, checksum

_ENGINE_SOURCES = sorted(Path(__file__).parents[2].rglob("*.py"))
READER = checksum(b"".join(source.read_bytes() for source in _ENGINE_SOURCES))

_CLASSES: dict[str, Any] = {
    name: each for name, each in vars(model).items() if is_dataclass(each) or hasattr(each, "_fields")
}
_FIELD_NAMES = {
    each: [field.name for field in fields(each)] if is_dataclass(each) else each._fields
    for each in _CLASSES.values()
}


def seal(arrival: Arrival, reading: bytes) -> str:
    """It holds only while the reading is intact, and this code would make the same of that arrival."""
    made_from = READER, arrival.name, arrival.received.timestamp(), arrival.earlier is None, arrival.columns
    return checksum(json.dumps(made_from).encode() + reading)


def to_json(updates: list[Update]) -> bytes:
    return json.dumps(updates, default=_tagged, separators=(",", ":")).encode()


def from_json(text: bytes) -> list[Update]:
    return _DECODER.decode(text.decode())


def _tagged(value: Any) -> dict[str, Any]:
    if isinstance(value, datetime):
        return {"time": value.isoformat()}
    if isinstance(value, np.ndarray):
        encoded = b2a_base64(np.asarray(value, "<f8").tobytes(), newline=False)
        return {"array": [value.shape, encoded.decode()]}
    values = (getattr(value, name) for name in _FIELD_NAMES[type(value)])
    # JSON would write a named tuple as a plain list.
    return {type(value).__name__: [_tagged(each) if type(each) in _FIELD_NAMES else each for each in values]}


def _untagged(tagged: dict[str, Any]) -> Any:
    ((tag, value),) = tagged.items()
    if tag == "time":
        return datetime.fromisoformat(value)
    if tag == "array":
        return np.frombuffer(a2b_base64(value[1]), "<f8").reshape(value[0]).copy()
    return _CLASSES[tag](*[_tuple(each) if type(each) is list else each for each in value])


def _tuple(values: list[Any]) -> tuple[Any, ...]:
    return tuple([_tuple(each) if type(each) is list else each for each in values])


_DECODER = json.JSONDecoder(object_hook=_untagged)
