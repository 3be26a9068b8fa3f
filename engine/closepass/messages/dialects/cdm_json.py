"""Reads a CDM whose JSON has the same tree as its XML, as TraCSS documents it.

Such a message has a `header` and a `body`, and the body has a `segment` for each object. A value with a unit
is written as `{"units": "m", "Value": 20.0}`. These functions take objects that `json_records` has parsed:
their keys are in the spelling of `key_of`, and their numbers are still text.
"""

import re
from typing import Any

from closepass.common.errors import InputError
from closepass.messages.content.cdm import update_from
from closepass.messages.content.record import CdmRecord, CdmSection
from closepass.messages.events.unread import UnreadMessage, heading_in_text
from closepass.messages.files.limits import MAX_MESSAGE_CHARACTERS
from closepass.messages.files.text import plain
from closepass.messages.model import Heading, Update
from closepass.messages.spelling.values import key_of

_SEGMENT_KEYS = ("SEGMENT", "SEGMENTS")
_BODY_KEYS = frozenset({*_SEGMENT_KEYS, "RELATIVE_METADATA_DATA"})
# The keys under which converters from XML put an element's text, and the attributes that may stand beside it.
_TEXT_KEYS = ("VALUE", "TEXT", "CONTENT")
_VALUE_OBJECT_KEYS = frozenset({*_TEXT_KEYS, "UNITS", "UNIT", "PARAMETER", "NIL"})
_HEADER_START = re.compile(r'"header"\s*:', re.IGNORECASE)
_PLAIN_MEMBER = re.compile(r'"(\w{1,40})"\s*+:\s*+"?([^",{}\[\]\n]{1,80})[",}\n]')


def is_nested_cdm(members: dict[str, Any]) -> bool:
    """Whether a JSON object is the root of such a message."""
    body = members.get("BODY")
    return isinstance(body, dict) and not _BODY_KEYS.isdisjoint(body)


def read_nested_cdm(members: dict[str, Any], where: str, source: str) -> Update | InputError:
    """Return the message's update, or the reason why it cannot be read. `where` names it in errors."""
    header, objects = CdmSection(), list[CdmSection]()
    _collect("", members, header, objects)
    try:
        return update_from(CdmRecord(header, objects, lambda section, key: where), source)
    except InputError as error:
        fields = [field for section in (header, *objects) for field in section.values.items()]
        return UnreadMessage(error, _heading(fields))


def nested_heading_before(text: str, position: int) -> Heading | None:
    """Return the objects and times of the message in which the JSON breaks at `position`, if they show."""
    headers = list(_HEADER_START.finditer(text, max(position - MAX_MESSAGE_CHARACTERS, 0), position))
    if not headers:
        return None
    members = _PLAIN_MEMBER.findall(text, headers[-1].end(), position)
    return _heading([(key_of(name), value) for name, value in members])


def json_text(value: object) -> str:
    """Return a JSON value as a field's text, with its unit if it has one, as in `20.0 [m]`."""
    if isinstance(value, dict) and _is_value_object(value):
        text = json_text(next((value[key] for key in _TEXT_KEYS if key in value), None))
        unit = json_text(value.get("UNITS") or value.get("UNIT"))
        return f"{text} [{unit}]" if text and unit else text
    return "" if value is None else plain(str(value)).strip().rstrip("\0")


def _is_value_object(members: dict[str, Any]) -> bool:
    return members.keys() <= _VALUE_OBJECT_KEYS


def _collect(key: str, value: object, section: CdmSection, objects: list[CdmSection]) -> None:
    """Add each innermost value below `key` to `section`. Each segment starts a new section in `objects`."""
    if isinstance(value, list):
        for item in value:
            _collect(key, item, section, objects)
    elif isinstance(value, dict) and not _is_value_object(value):
        if key in _SEGMENT_KEYS:
            section = CdmSection()
            objects.append(section)
        for inner_key, inner_value in value.items():
            _collect(inner_key, inner_value, section, objects)
    elif key in ("COMMENT", "COMMENTS"):
        section.comments += json_text(value).splitlines()
    elif isinstance(value, dict) and "PARAMETER" in value:
        name = key_of(json_text(value["PARAMETER"])).removeprefix("USER_DEFINED_")
        section.add(f"USER_DEFINED_{name}", json_text(value))
    else:
        section.add(key, json_text(value))


def _heading(fields: list[tuple[str, str]]) -> Heading | None:
    return heading_in_text("".join(f"{key} = {value}\n" for key, value in fields))
