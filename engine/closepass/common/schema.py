"""Parsing and validation of Closepass's own TOML and JSON files.

Each format declares its structure as a msgspec type. `checked` converts parsed data to that type, and rewords
msgspec's errors for a reader who is not a programmer.
"""

import difflib
import json
import re
import sys
import tomllib
from collections.abc import Callable
from typing import Annotated, Any, TypeVar

import msgspec
import msgspec.inspect

from closepass.common.errors import InputError

Declared = TypeVar("Declared")

Finite = Annotated[float, msgspec.Meta(ge=-sys.float_info.max, le=sys.float_info.max)]
NotNegative = Annotated[float, msgspec.Meta(ge=0, le=sys.float_info.max)]
Positive = Annotated[float, msgspec.Meta(gt=0, le=sys.float_info.max)]
Probability = Annotated[float, msgspec.Meta(gt=0, le=1)]

# Splits a msgspec error into its cause and the path of the key at fault.
_PLACE = re.compile(r"(?P<cause>.*?)(?: - at (?:`key` in )?`\$\.?(?P<path>.*)`)?", re.DOTALL)
_UNKNOWN = re.compile(r"Object contains unknown field `(.*)`", re.DOTALL)
# msgspec's terms and their plain replacements, which are applied in this order.
_PLAIN_WORDS = {
    f"`float` <= {sys.float_info.max!r}": "a finite number",
    f"`float` >= {-sys.float_info.max!r}": "a finite number",
    " | null": "",
    "Object contains unknown field": "unknown key",
    "Object missing required field": "missing key",
    "Expected": "expected",
    "Invalid": "invalid",
    "`float`": "a number",
    "`int`": "a whole number",
    "`str`": "text",
    "`bool`": "true or false",
    "`array`": "a list",
    "`object`": "a table",
    "`datetime`": "a time",
    "`": "'",
}


def parse_toml(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"it is not valid TOML: {error}") from None


def parse_json(text: str | bytes) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"it is not valid JSON: {error}") from None


def check_version(found: Any, newest: int, kind: str) -> None:
    """Raise `InputError` unless `found` is a format version from 1 to `newest`.

    `kind` names the type of file in the error. Call this before `checked`, so that a file from a later
    release is refused for its version and not for its unknown keys.
    """
    if type(found) is not int or found < 1:
        raise InputError(f"a {kind} needs 'version = {newest}'")
    if found > newest:
        raise InputError(f"this {kind} has version {found}; this Closepass reads up to {newest}. Upgrade it")


def checked(
    value: Any, declared: type[Declared], key: str = "", *, hook: Callable[[type, Any], Any] | None = None
) -> Declared:
    """Return parsed data converted to the `declared` type, or raise `InputError` with the key and cause.

    `key` is where `value` lies in the file, and is put before the path in an error. `hook` converts the types
    that msgspec does not know.
    """
    try:
        return msgspec.convert(value, declared, dec_hook=hook)
    except msgspec.ValidationError as error:
        found = _PLACE.fullmatch(str(error))
        cause, path = (found["cause"], found["path"]) if found else (str(error), None)
        if unknown := _UNKNOWN.fullmatch(cause):
            keys = _keys(msgspec.inspect.type_info(declared)) - {unknown[1]}
            close = difflib.get_close_matches(unknown[1][:50], keys, 1)
            if close:
                cause += f"; did you mean {close[0]}?"
        for jargon, plain in _PLAIN_WORDS.items():
            cause = cause.replace(jargon, plain)
        place = ".".join(filter(None, (key, path)))
        raise InputError(f"{place}: {cause}" if place else cause) from None


def _keys(info: object) -> set[str]:
    """Return every key in msgspec's description of a type, including those of nested types."""
    keys = {info.encode_name} if isinstance(info, msgspec.inspect.Field) else set()
    children = msgspec.structs.astuple(info) if isinstance(info, msgspec.Struct) else info
    if isinstance(children, tuple):
        for child in children:
            keys |= _keys(child)
    return keys
