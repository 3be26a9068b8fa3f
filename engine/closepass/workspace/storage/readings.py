"""Updates as MessagePack, so that one event can be loaded without parsing the files that it came in.

The stored bytes are the record. A reading is only a cache, valid for the very code that made it.
"""

import json
from pathlib import Path
from typing import Any

import msgspec
import numpy as np

from closepass.messages import Update
from closepass.workspace.records import Arrival, checksum

_ENGINE_SOURCES = sorted(Path(__file__).parents[2].rglob("*.py"))
# Identifies this version of the engine, any change to which could change how a file is read.
READER = checksum(b"".join(source.read_bytes() for source in _ENGINE_SOURCES))


def seal(arrival: Arrival, reading: bytes) -> str:
    """Return a checksum that stays valid only while the reading, the arrival and this code are unchanged."""
    made_from = READER, arrival.name, arrival.received.timestamp(), arrival.earlier is None, arrival.columns
    return checksum(json.dumps(made_from).encode() + reading)


def encode(updates: list[Update]) -> bytes:
    """Return the updates as bytes, or no bytes if they hold text that is not valid Unicode."""
    try:
        return _ENCODER.encode(updates)
    except UnicodeError:
        return b""


def decode(reading: bytes) -> list[Update]:
    return _DECODER.decode(reading)


def unsealed(arrival: Arrival, stated_seal: str | None, reading: bytes | None) -> list[Update] | None:
    """Return the updates of a stored reading, or None if its seal shows that it is out of date."""
    return decode(reading) if reading and stated_seal == seal(arrival, reading) else None


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return value.shape, np.asarray(value, "<f8").tobytes()
    return value.item()


def _array(_: type, value: Any) -> Any:
    shape, data = value
    return np.ndarray(shape, "<f8", data).copy()


_ENCODER = msgspec.msgpack.Encoder(enc_hook=_plain)
_DECODER = msgspec.msgpack.Decoder(list[Update], dec_hook=_array)
