"""What was read from a file, as JSON that loads several times as fast as the file parses.

The stored bytes are the record. A reading is only a cache, valid for the very code that made it.
"""

import json
from binascii import a2b_base64, b2a_base64
from dataclasses import fields
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np

from closepass.flags import Flag
from closepass.messages import Rejection, SpaceObject, Tracking, Update
from closepass.messages.model import Heading
from closepass.workspace.records import checksum

_ENGINE_SOURCES = sorted(Path(__file__).parents[1].rglob("*.py"))
READER = checksum(b"".join(source.read_bytes() for source in _ENGINE_SOURCES))

_CLASSES: dict[str, Any] = {
    each.__name__: each for each in (Update, SpaceObject, Tracking, Flag, Rejection, Heading)
}
_FIELD_NAMES = {each: [field.name for field in fields(each)] for each in _CLASSES.values()}


def is_worth_keeping(updates: list[Update]) -> bool:
    """A row of a history parses as fast as it would load."""
    return any(update.has_states for update in updates)


def to_json(updates: list[Update], rejections: list[Rejection]) -> bytes:
    return json.dumps([updates, rejections], default=_tagged, separators=(",", ":")).encode()


def from_json(text: bytes) -> tuple[list[Update], list[Rejection]]:
    updates, rejections = _DECODER.decode(text.decode())
    return updates, rejections


def _tagged(value: Any) -> dict[str, Any]:
    if isinstance(value, datetime):
        return {"time": value.isoformat()}
    if isinstance(value, np.ndarray):
        encoded = b2a_base64(np.asarray(value, "<f8").tobytes(), newline=False)
        return {"array": [value.shape, encoded.decode()]}
    return {type(value).__name__: [getattr(value, name) for name in _FIELD_NAMES[type(value)]]}


def _untagged(tagged: dict[str, Any]) -> Any:
    ((tag, value),) = tagged.items()
    if tag == "time":
        return datetime.fromisoformat(value)
    if tag == "array":
        return np.frombuffer(a2b_base64(value[1]), "<f8").reshape(value[0]).copy()
    return _CLASSES[tag](*[tuple(each) if type(each) is list else each for each in value])


_DECODER = json.JSONDecoder(object_hook=_untagged)
