"""Which reader a file needs, told from its content."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import replace
from functools import partial

from closepass.errors import InputError
from closepass.flags import Flag
from closepass.messages.content.cdm import update_from
from closepass.messages.content.record import Record
from closepass.messages.dialects.cdm_xml import is_xml, xml_messages, xml_record
from closepass.messages.dialects.histories import ANONYMOUS_COLUMNS, DATED_COLUMNS
from closepass.messages.dialects.json_records import is_json, json_outcomes
from closepass.messages.dialects.kvn import holds_kvn, kvn_messages, kvn_record, starts_as_kvn
from closepass.messages.dialects.residuals import RESIDUAL_COLUMNS
from closepass.messages.dialects.rows import Outcome, holds_updates, table_outcomes
from closepass.messages.events.unread import UnreadMessage, heading_in_text
from closepass.messages.files.tables import find_tables
from closepass.messages.files.text import decode, guessed_encoding
from closepass.messages.files.workbooks import is_workbook


class NoMessages(InputError):
    """The file holds nothing that a reader knows."""


class OtherData(NoMessages):
    """The file is sound, and known to hold something other than messages."""


def outcomes_of(data: bytes, source: str) -> Iterator[Outcome]:
    """An update or an error for each message. Raises InputError where the fault is the whole file's."""
    if is_workbook(data):
        return _tables(data, source)
    try:
        text = decode(data)
    except InputError as error:
        raise NoMessages(error) from None
    outcomes = _text_outcomes(text, source)
    if not text.isascii() and (encoding := guessed_encoding(data)):
        return (_with_guess(outcome, encoding) for outcome in outcomes)
    return outcomes


def _with_guess(outcome: Outcome, encoding: str) -> Outcome:
    if isinstance(outcome, InputError) or (outcome.primary.name + outcome.secondary.name).isascii():
        return outcome
    guess = Flag(
        "encoding_guessed", f"The file is not UTF-8. It was read as {encoding}, so names may be garbled."
    )
    return replace(outcome, flags=(*outcome.flags, guess))


def _text_outcomes(text: str, source: str) -> Iterator[Outcome]:
    if starts_as_kvn(text):
        return _messages(kvn_messages(text), kvn_record, source)
    if is_json(text):
        return _json(text, source)
    if is_xml(text):
        return _xml(text, source=source)
    if holds_kvn(text):
        return _messages(kvn_messages(text), kvn_record, source)
    if not text or text.isspace():
        raise NoMessages("it is empty")
    return _tables(text, source)


def _messages(
    messages: Iterable[tuple[str, int] | InputError], parse: Callable[[str, int], Record], source: str
) -> Iterator[Outcome]:
    for message in messages:
        if isinstance(message, InputError):
            yield message
            continue
        text, first_line = message
        try:
            yield update_from(parse(text, first_line), source)
        except InputError as error:
            yield UnreadMessage(error, heading_in_text(text))


def _xml(text: str, *, source: str) -> Iterator[Outcome]:
    return _messages(xml_messages(text), xml_record, source)


def _json(text: str, source: str) -> Iterator[Outcome]:
    if outcomes := json_outcomes(text, source, partial(_xml, source=source)):
        if len(outcomes) == 1 and isinstance(outcomes[0], InputError) and "tca" not in text.lower():
            raise NoMessages(outcomes[0])  # such as a README that shows some JSON
        return iter(outcomes)
    if "".join(text[:100].split()) in ("[]", '{"value":[]}', '{"tracssCdms":[]}'):
        raise OtherData("it is an empty list of messages")
    if '"closepass' in text[:500]:
        raise OtherData("it is a profile or model that Closepass saved, not a message")
    raise NoMessages(
        "the JSON holds no conjunction records: none has SAT1_OBJECT_DESIGNATOR, SAT_1_ID or cdmAsXml"
    )


def _tables(content: str | bytes, source: str) -> Iterator[Outcome]:
    refusal: NoMessages | None = NoMessages(
        "it is in no format that Closepass reads: a CDM in KVN, XML, JSON or CSV, or a Pc history"
    )
    headers: list[Collection[str]] = []

    def is_known(columns: Collection[str]) -> bool:
        headers.append(columns)
        return holds_updates(columns) or _other_table(columns) is not None

    for table in find_tables(content, is_known):
        headers.clear()
        if not holds_updates(table.columns):
            refusal = refusal and OtherData(_other_table(table.columns))
            continue
        refusal = refusal and OtherData("the table has a header and no rows")
        for outcome in table_outcomes(table, source):
            refusal = None
            yield outcome
    if lacking := _lacking_columns(headers):
        raise NoMessages(lacking)
    if refusal:
        raise refusal


def _other_table(columns: Collection[str]) -> str | None:
    if set(RESIDUAL_COLUMNS).issubset(columns):
        return "it is a table of residuals: fit a realism profile from it"
    if "TIME" in columns and ("RIGHT_ASCENSION_DEG" in columns or "RANGE_M" in columns):
        return "it is a table of observations: name it in a scenario"
    return None


def _lacking_columns(headers: list[Collection[str]]) -> str | None:
    for columns in headers:
        for layout in (DATED_COLUMNS, ANONYMOUS_COLUMNS):
            lacking = sorted(layout.difference(columns))
            if 0 < len(lacking) < len(layout) / 2:
                return (
                    f"the header is like a Pc history's, but lacks the column {' and '.join(lacking).lower()}"
                )
    return None
