"""Finds the messages in JSON, alone or in any envelope.

A message may be a flat record, a row of a Pc history, a nested CDM, or XML in a string.
"""

import json
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from typing import Any

from closepass.common.errors import InputError
from closepass.messages.content.precision import PcColumn
from closepass.messages.content.record import CdmSection
from closepass.messages.dialects.cdm_json import (
    is_nested_cdm,
    json_text,
    nested_heading_before,
    read_nested_cdm,
)
from closepass.messages.dialects.rows import PC_KEYS, UpdateOrError, holds_updates, read_row
from closepass.messages.events.unread import UnreadMessage, heading_in_row, heading_in_text, heading_of
from closepass.messages.files.limits import MAX_MESSAGE_CHARACTERS, MAX_TITLE_CHARACTERS
from closepass.messages.files.text import plain
from closepass.messages.model import Heading
from closepass.messages.spelling.digits import with_decimal_point
from closepass.messages.spelling.fields import Fields, Spelling, may_have_separators
from closepass.messages.spelling.units import unit_in_key
from closepass.messages.spelling.values import key_of

_DOCUMENT_START = re.compile(r'^[ \t,]*(?=\{\s*["}]|\[\s*(?:[{\]]|\[\s*[\[{]))', re.MULTILINE)
_NEXT_DOCUMENT = re.compile(r"[\s,]*(?=[\[{])")
_WHOLE_MEMBER = re.compile(r'"(\w{1,40})"\s*+:\s*+(?:"([^"]{0,80})"|([0-9]{1,20})[,\s])')
_NUMBER_MEMBER = re.compile(r'"([\w ]{1,40})"\s*+:\s*+"?([-+.0-9eE]{1,40})')
_SHORT_MEMBER = re.compile(r'"([^"]{1,100})"\s*+:\s*+(?:"([^"]{0,80})"|([-+.0-9eE]{1,40}))')
_ESCAPE = re.compile(r"\\(?:[nrt/]|u[0-9a-fA-F]{4})")
_MOST_POSSIBLE_HEADERS = 20
_READ = object()  # takes the place of a record in the parsed document, once the record has been read


def is_json(text: str) -> bool:
    return bool(_DOCUMENT_START.search(text, 0, MAX_TITLE_CHARACTERS))


def read_json(
    text: str,
    source: str,
    read_embedded: Callable[[str], Iterable[UpdateOrError]],
    renaming_for: Callable[[Collection[str]], Mapping[str, str]],
    possible_headers: list[list[str]],
) -> list[UpdateOrError]:
    """Return an update or an error for each message in one or more JSON documents.

    Each record is read as soon as the parser completes it, so those before a syntax error are kept.
    `read_embedded` reads XML that is held in a string, and `renaming_for` returns the column mapping for a
    record's keys. The names in the first few objects that are not records are appended to `possible_headers`.
    """
    outcomes: list[UpdateOrError] = []
    count = 0
    pc_keys = set(PC_KEYS)
    pcs = PcColumn(lambda: _pc_texts(text, pc_keys))
    spelling = Spelling.of_table(lambda: _cells(text), has_separators=may_have_separators(text))

    def read_object(pairs: list[tuple[str, Any]]) -> object:
        nonlocal count
        members = {key_of(name): value for name, value in pairs}
        embedded = members.get("CDM_AS_XML", members.get("CDMASXML"))  # EU SST's envelope
        if is_nested_cdm(members):
            count += 1
            outcomes.append(read_nested_cdm(members, f"record {count}", source))
            return _READ
        if renaming := renaming_for(members):
            pc_keys.update(key for key, new in renaming.items() if new == "PC")
            pairs = [(renaming.get(key_of(name), name), value) for name, value in pairs]
            pairs += [
                ("MISS_M_UNIT", unit)
                for key, new in renaming.items()
                if new == "MISS_M" and (unit := unit_in_key(key))
            ]
        elif not isinstance(embedded, str) and not holds_updates(members):
            if len(possible_headers) < _MOST_POSSIBLE_HEADERS:
                possible_headers.append([name for name, _ in pairs])
            return members if len(members) == len(pairs) else _with_repeats_as_lists(pairs)
        count += 1
        if isinstance(embedded, str):
            outcomes.extend(_locate_embedded(read_embedded(plain(embedded)), f"record {count}"))
        else:
            outcomes.append(read_row(_row(pairs, spelling, f"record {count}"), source, pcs))
        return _READ

    decoder = json.JSONDecoder(
        object_pairs_hook=read_object,
        parse_float=with_decimal_point,
        parse_int=str,
        parse_constant=str,
        strict=False,
    )
    try:
        documents = []
        start = _DOCUMENT_START.search(text)
        while start:
            document, end = decoder.raw_decode(text, start.end())
            documents.append(document)
            start = _NEXT_DOCUMENT.match(text, end) or _DOCUMENT_START.search(text, end)
        outcomes.extend(_stray_entries(documents))
    except json.JSONDecodeError as error:
        cause = f"the JSON is broken or cut short ({error.msg}); nothing after this was read"
        place = f"line {error.lineno}, column {error.colno}"
        heading = _heading_around(text, error.pos) or nested_heading_before(text, error.pos)
        outcomes.append(UnreadMessage(f"{place}: {cause}", heading))
    except RecursionError:
        outcomes.append(InputError("the JSON nests too deeply"))
    return outcomes


def _pc_texts(text: str, pc_keys: Collection[str]) -> Iterator[str]:
    """Yield the text of every Pc in the file.

    A program writes a true zero as 0.0, which alone shows no rounding, so a trailing `.0` is dropped.
    """
    for found in _NUMBER_MEMBER.finditer(text):
        if key_of(found[1]) in pc_keys:
            yield found[2].removesuffix(".0")


def _heading_around(text: str, fault: int) -> Heading | None:
    """Return the objects and times of the flat record in which the JSON breaks, if they show."""
    start = text.rfind("{", 0, fault)
    if start < 0 or "}" in text[start:fault]:
        return None
    record = text[start : start + MAX_MESSAGE_CHARACTERS].partition("}")[0]
    pairs = [(name, quoted or bare) for name, quoted, bare in _WHOLE_MEMBER.findall(record)]
    embedded = _ESCAPE.sub(lambda found: json.loads(f'"{found[0]}"'), record)
    return heading_in_row(_row(pairs, Spelling.of(), "")) or heading_in_text(embedded)


def _row(pairs: list[tuple[str, Any]], spelling: Spelling, where: str) -> Fields:
    section = CdmSection()
    for name, value in pairs:
        section.add(key_of(name), json_text(value))
    return Fields(section.values, spelling, where)


def _cells(text: str) -> Iterator[tuple[str, str]]:
    """Yield the key and the value of each short member in the file, without parsing it."""
    for found in _SHORT_MEMBER.finditer(text):
        name, string, number = found.groups()
        yield key_of(name), with_decimal_point(number) if number else string.strip()


def _with_repeats_as_lists(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Return an object's members by key. A key that comes several times gets the list of its values."""
    values = defaultdict(list)
    for name, value in pairs:
        values[key_of(name)].append(value)
    return {key: found if len(found) > 1 else found[0] for key, found in values.items()}


def _locate_embedded(outcomes: Iterable[UpdateOrError], where: str) -> list[UpdateOrError]:
    """Return the results for one XML string, with the record's number put before each error."""
    named: list[UpdateOrError] = [
        UnreadMessage(f"{where}, {each}", heading_of(each)) if isinstance(each, InputError) else each
        for each in outcomes
    ]
    return named or [InputError(f"{where}: cdmAsXml holds no message")]


def _stray_entries(value: object) -> Iterator[InputError]:
    """Yield an error for each entry that stands in a list of records, but is not one."""
    if isinstance(value, list) and any(item is _READ for item in value):
        for number, item in enumerate(value, 1):
            if isinstance(item, list):
                yield from _stray_entries(item)
            elif item is not _READ:
                yield InputError(f"entry {number}: it names no objects, so it is no conjunction record")
    elif isinstance(value, list | dict):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _stray_entries(item)
