"""Tells a file's format from its content, and hands the file to the reader for that format."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from closepass.common.errors import InputError
from closepass.flags import Flag
from closepass.messages.columns import likely_columns, renaming_for
from closepass.messages.dialects.cdm_xml import is_xml, xml_messages, xml_update
from closepass.messages.dialects.flat_xml import is_flat_xml, read_flat_xml
from closepass.messages.dialects.json_records import is_json, read_json
from closepass.messages.dialects.kvn import holds_kvn, kvn_messages, kvn_update, starts_as_kvn
from closepass.messages.dialects.rows import UpdateOrError, holds_geometry, holds_updates, read_table_rows
from closepass.messages.events.unread import UnreadMessage, heading_in_text
from closepass.messages.files.limits import MAX_TITLE_CHARACTERS
from closepass.messages.files.tables import find_tables
from closepass.messages.files.text import decode, guessed_encoding
from closepass.messages.files.workbooks import is_workbook
from closepass.messages.model import Update
from closepass.messages.refusals import (
    NoMessages,
    OtherData,
    other_format_refusal,
    other_table_refusal,
    unknown_format_refusal,
    unknown_table_refusal,
)
from closepass.messages.spelling.values import key_of

# The user's column mappings, as `check_columns` returns them.
Mappings = Sequence[dict[str, str]]


def read_messages(data: bytes, source: str, mappings: Mappings = ()) -> Iterator[UpdateOrError]:
    """Return an update, or the error that prevented one, for each message in a file.

    A fault of the whole file raises InputError, either at once or during the iteration.
    """
    if is_workbook(data):
        return _read_tables(data, source, mappings)
    if data.startswith(b"%PDF-"):
        raise NoMessages("it is a PDF; ask for the message as KVN or XML, or save its text")
    try:
        text = decode(data)
    except InputError as error:
        raise NoMessages(error) from None
    outcomes = _read_text(text, source, mappings)
    if not text.isascii() and (encoding := guessed_encoding(data)):
        return (_flag_guessed_encoding(outcome, encoding) for outcome in outcomes)
    return outcomes


def _flag_guessed_encoding(outcome: UpdateOrError, encoding: str) -> UpdateOrError:
    """Flag an update whose objects' names depend on a code page that was only guessed."""
    if isinstance(outcome, InputError) or (outcome.primary.name + outcome.secondary.name).isascii():
        return outcome
    guess = Flag(
        "encoding_guessed", f"The file is not UTF-8. It was read as {encoding}, so names may be garbled."
    )
    return replace(outcome, flags=(*outcome.flags, guess))


def _read_text(text: str, source: str, mappings: Mappings) -> Iterator[UpdateOrError]:
    if starts_as_kvn(text):
        return _read_each(kvn_messages(text), kvn_update, source)
    if is_json(text):
        return _read_json(text, source, mappings)
    if is_flat_xml(text):
        return read_flat_xml(text, source)
    if is_xml(text):
        mentions_cdm = "cdm" in text[:MAX_TITLE_CHARACTERS].lower() or "</cdm>" in text
        if not mentions_cdm and (refusal := other_format_refusal(text)):
            raise refusal
        return _read_xml(text, source=source)
    if holds_kvn(text):
        return _read_each(kvn_messages(text), kvn_update, source)
    if not text or text.isspace():
        raise NoMessages("it is empty")
    return _read_tables(text, source, mappings)


def _read_each(
    messages: Iterable[tuple[str, int] | InputError], read: Callable[[str, int, str], Update], source: str
) -> Iterator[UpdateOrError]:
    """Apply `read` to each KVN or XML message, given as its text and the number of its first line."""
    for message in messages:
        if isinstance(message, InputError):
            yield message
            continue
        text, first_line = message
        try:
            yield read(text, first_line, source)
        except InputError as error:
            yield UnreadMessage(error, heading_in_text(text))


def _read_xml(text: str, *, source: str) -> Iterator[UpdateOrError]:
    return _read_each(xml_messages(text), xml_update, source)


def _read_json(text: str, source: str, mappings: Mappings) -> Iterator[UpdateOrError]:
    possible_headers: list[list[str]] = []
    read_xml = partial(_read_xml, source=source)
    outcomes = read_json(text, source, read_xml, partial(_renaming, mappings), possible_headers)
    if not outcomes:
        raise _json_refusal(text, possible_headers, mappings)
    if len(outcomes) == 1 and isinstance(outcomes[0], InputError) and "tca" not in text.lower():
        # The file is not a broken message, but something like a README that shows some JSON.
        raise other_format_refusal(text) or NoMessages(outcomes[0])
    return iter(outcomes)


def _json_refusal(text: str, possible_headers: list[list[str]], mappings: Mappings) -> NoMessages:
    """Return the error for valid JSON that holds no messages, saying what it seems to hold."""
    if "".join(text[:100].split()) in ("[]", '{"value":[]}', '{"tracssCdms":[]}'):
        return OtherData("it is an empty list of messages")
    if '"closepass' in text[:500]:
        return OtherData("it is a profile or model that Closepass saved, not a message")
    if refusal := other_format_refusal(text):
        return refusal
    for names in possible_headers:
        if refusal := other_table_refusal([key_of(name) for name in names]):
            return refusal
    like_histories = [names for names in possible_headers if len(likely_columns(names)) > 2]
    return unknown_table_refusal(like_histories, mappings) or NoMessages(
        "the JSON holds no conjunction records: none has SAT1_OBJECT_DESIGNATOR, SAT_1_ID or cdmAsXml"
    )


def _renaming(mappings: Mappings, columns: Collection[str]) -> dict[str, str]:
    """Return the mapping to apply to a table with these columns, or an empty one.

    A table that has states is never mapped, because a Pc history would lose them. Nor is a table that is
    known to hold something else, such as a SOCRATES list, whose maximum probability is not a Pc.
    """
    if not mappings or holds_geometry(columns) or other_table_refusal(columns):
        return {}
    return renaming_for(columns, mappings)


def _read_tables(content: str | bytes, source: str, mappings: Mappings) -> Iterator[UpdateOrError]:
    """Read a text table, or each sheet of a workbook. Raise NoMessages if none has a row of messages."""

    def is_known(columns: Collection[str]) -> bool:
        return bool(holds_updates(columns) or other_table_refusal(columns) or _renaming(mappings, columns))

    possible_headers: list[list[str]] = []
    refusal: NoMessages | None = None
    has_rows = False
    for table in find_tables(content, is_known, possible_headers):
        table.rename(_renaming(mappings, table.columns))
        if not holds_updates(table.columns):
            refusal = other_table_refusal(table.columns)
            continue
        refusal = OtherData("the table has a header and no rows")
        for outcome in read_table_rows(table, source):
            has_rows = True
            yield outcome
    text = content if isinstance(content, str) else ""
    if not has_rows:
        raise (
            refusal
            or other_format_refusal(text)
            or unknown_table_refusal(possible_headers, mappings)
            or unknown_format_refusal(text.count("\n"))
        )
    # A sheet that is nearly a history must not be dropped silently because another sheet was read.
    like_histories = [cells for cells in possible_headers if len(likely_columns(cells)) > 3]
    if refusal := unknown_table_refusal(like_histories, mappings):
        raise refusal
