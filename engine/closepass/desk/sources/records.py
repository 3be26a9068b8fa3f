"""Splitting a provider's reply into single messages, each byte for byte as it was sent."""

import hashlib
import re
from datetime import datetime
from typing import Any, NamedTuple

import msgspec

from closepass.common.errors import InputError
from closepass.desk.network import Failure
from closepass.messages import parse_time

_CREATED = ("CREATION_DATE", "CREATIONDATE", "CREATED")
_IDS = ("CDM_ID", "MESSAGE_ID", "MESSAGEID")


class FetchedMessage(NamedTuple):
    # A name for its file. The same content always gets the same name, and a correction gets another.
    name: str
    data: bytes
    created: datetime | None


def records_in(body: bytes, envelope: str | None = None) -> list[FetchedMessage]:
    """Return the messages in a reply, which may lie under the key `envelope`.

    Raises `Failure` unless it is a whole list of messages, because an error often comes with status 200.
    """
    try:
        if envelope:
            body = bytes(msgspec.json.decode(body, type=dict[str, msgspec.Raw])[envelope])
        return [
            _record(bytes(each)) for each in msgspec.json.decode(body, type=list[msgspec.Raw] | None) or ()
        ]
    except (msgspec.ValidationError, KeyError):
        raise Failure("the reply holds something other than messages") from None
    except (msgspec.DecodeError, UnicodeError, RecursionError):
        raise Failure("the reply is not JSON, or was cut short") from None


def _record(data: bytes) -> FetchedMessage:
    stated = msgspec.json.decode(data, type=dict[str, Any])
    fields = {key.upper(): value for key, value in stated.items()}
    if not fields.keys() & {"TCA", *_CREATED}:
        raise KeyError("TCA")
    label = re.sub(r"[^A-Za-z0-9_-]+", "_", str(_first(fields, _IDS) or "cdm"))[:80]
    digest = hashlib.sha256(msgspec.json.encode(stated, order="sorted")).hexdigest()[:12]
    try:
        created = parse_time(str(_first(fields, _CREATED)))
    except InputError:
        created = None
    return FetchedMessage(f"{label}_{digest}.json", data, created)


def _first(fields: dict[str, Any], keys: tuple[str, ...]) -> Any:
    return next((fields[key] for key in keys if fields.get(key)), None)
