"""JSON: flat records, or messages as strings, alone or in any envelope."""

import json
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from typing import Any

from closepass.common.errors import InputError
from closepass.messages.content.precision import PcColumn
from closepass.messages.content.record import Section
from closepass.messages.dialects.cdm_json import (
    is_nested_cdm,
    json_text,
    nested_heading_before,
    nested_outcome,
)
from closepass.messages.dialects.rows import PC_KEYS, Outcome, holds_updates, row_outcome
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
_MOST_PASSED = 20
_READ = object()  # stands in the parsed document for a record that has been dealt with


def is_json(text: str) -> bool:
    return bool(_DOCUMENT_START.search(text, 0, MAX_TITLE_CHARACTERS))


def json_outcomes(
    text: str,
    source: str,
    read_embedded: Callable[[str], Iterable[Outcome]],
    renaming_for: Callable[[Collection[str]], Mapping[str, str]],
    passed: list[list[str]],
) -> list[Outcome]:
    """Records are read as the parser completes them, so those before a syntax error are kept.

    The names in the first few objects that are no records are put in `passed`.
    """
    outcomes: list[Outcome] = []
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
            outcomes.append(nested_outcome(members, f"record {count}", source))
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
            if len(passed) < _MOST_PASSED:
                passed.append([name for name, _ in pairs])
            return members if len(members) == len(pairs) else _with_repeats_as_lists(pairs)
        count += 1
        if isinstance(embedded, str):
            outcomes.extend(_embedded_outcomes(read_embedded(plain(embedded)), f"record {count}"))
        else:
            outcomes.append(row_outcome(_row(pairs, spelling, f"record {count}"), source, pcs))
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
        outcomes.extend(_strays(documents))
    except json.JSONDecodeError as error:
        cause = f"the JSON is broken or cut short ({error.msg}); nothing after this was read"
        place = f"line {error.lineno}, column {error.colno}"
        heading = _heading_around(text, error.pos) or nested_heading_before(text, error.pos)
        outcomes.append(UnreadMessage(f"{place}: {cause}", heading))
    except RecursionError:
        outcomes.append(InputError("the JSON nests too deeply"))
    return outcomes


def _pc_texts(text: str, pc_keys: Collection[str]) -> Iterator[str]:
    """A program writes a true zero as 0.0, so alone that shows no rounding."""
    for found in _NUMBER_MEMBER.finditer(text):
        if key_of(found[1]) in pc_keys:
            yield found[2].removesuffix(".0")


def _heading_around(text: str, fault: int) -> Heading | None:
    """Whose the record is in which the JSON breaks."""
    start = text.rfind("{", 0, fault)
    if start < 0 or "}" in text[start:fault]:
        return None
    record = text[start : start + MAX_MESSAGE_CHARACTERS].partition("}")[0]
    pairs = [(name, quoted or bare) for name, quoted, bare in _WHOLE_MEMBER.findall(record)]
    embedded = _ESCAPE.sub(lambda found: json.loads(f'"{found[0]}"'), record)
    return heading_in_row(_row(pairs, Spelling.of(), "")) or heading_in_text(embedded)


def _row(pairs: list[tuple[str, Any]], spelling: Spelling, where: str) -> Fields:
    section = Section()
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


def _embedded_outcomes(outcomes: Iterable[Outcome], where: str) -> list[Outcome]:
    named: list[Outcome] = [
        UnreadMessage(f"{where}, {each}", heading_of(each)) if isinstance(each, InputError) else each
        for each in outcomes
    ]
    return named or [InputError(f"{where}: cdmAsXml holds no message")]


def _strays(value: object) -> Iterator[InputError]:
    """Entries that stand among records and are none."""
    if isinstance(value, list) and any(item is _READ for item in value):
        for number, item in enumerate(value, 1):
            if isinstance(item, list):
                yield from _strays(item)
            elif item is not _READ:
                yield InputError(f"entry {number}: it names no objects, so it is no conjunction record")
    elif isinstance(value, list | dict):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _strays(item)
