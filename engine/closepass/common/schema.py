"""Our own TOML and JSON formats: each declares a msgspec type, and is checked against it here."""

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

_PLACE = re.compile(r"(?P<cause>.*?)(?: - at (?:`key` in )?`\$\.?(?P<path>.*)`)?", re.DOTALL)
_UNKNOWN = re.compile(r"Object contains unknown field `(.*)`", re.DOTALL)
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
    """Before the rest is checked, so that a later release's file is refused for that, not for its keys."""
    if type(found) is not int or found < 1:
        raise InputError(f"a {kind} needs 'version = {newest}'")
    if found > newest:
        raise InputError(f"this {kind} has version {found}; this Closepass reads up to {newest}. Upgrade it")


def checked(
    value: Any, declared: type[Declared], key: str = "", *, hook: Callable[[type, Any], Any] | None = None
) -> Declared:
    """`value`, found under `key`, as its declared type. Raises `InputError` with the key and the cause."""
    try:
        return msgspec.convert(value, declared, dec_hook=hook)
    except msgspec.ValidationError as error:
        found = _PLACE.fullmatch(str(error))
        cause, path = (found["cause"], found["path"]) if found else (str(error), None)
        if unknown := _UNKNOWN.fullmatch(cause):
            keys = _keys(msgspec.inspect.type_info(declared)) - {unknown[1]}
            close = difflib.get_close_matches(unknown[1][:50], keys, 1)
            cause += f"; did you mean {close[0]}?" if close else ""
        for jargon, plain in _PLAIN_WORDS.items():
            cause = cause.replace(jargon, plain)
        place = ".".join(filter(None, (key, path)))
        raise InputError(f"{place}: {cause}" if place else cause) from None


def _keys(info: object) -> set[str]:
    """Of a declared type, and of those inside it."""
    own = {info.encode_name} if isinstance(info, msgspec.inspect.Field) else set()
    parts = msgspec.structs.astuple(info) if isinstance(info, msgspec.Struct) else info
    return own.union(*map(_keys, parts)) if isinstance(parts, tuple) else own
