"""Which reader a file needs, told from its content."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from closepass.common.errors import InputError
from closepass.flags import Flag
from closepass.messages.columns import likely_columns, renaming_for
from closepass.messages.dialects.cdm_xml import is_xml, xml_messages, xml_update
from closepass.messages.dialects.flat_xml import flat_xml_outcomes, is_flat_xml
from closepass.messages.dialects.json_records import is_json, json_outcomes
from closepass.messages.dialects.kvn import holds_kvn, kvn_messages, kvn_update, starts_as_kvn
from closepass.messages.dialects.rows import Outcome, holds_geometry, holds_updates, table_outcomes
from closepass.messages.events.unread import UnreadMessage, heading_in_text
from closepass.messages.files.limits import MAX_TITLE_CHARACTERS
from closepass.messages.files.tables import find_tables
from closepass.messages.files.text import decode, guessed_encoding
from closepass.messages.files.workbooks import is_workbook
from closepass.messages.model import Update
from closepass.messages.refusals import (
    NoMessages,
    OtherData,
    other_kind,
    other_table,
    unknown_format,
    unknown_table,
)
from closepass.messages.spelling.values import key_of

Mappings = Sequence[dict[str, str]]


def outcomes_of(data: bytes, source: str, mappings: Mappings = ()) -> Iterator[Outcome]:
    """An update or an error for each message. Raises InputError where the fault is the whole file's."""
    if is_workbook(data):
        return _tables(data, source, mappings)
    if data.startswith(b"%PDF-"):
        raise NoMessages("it is a PDF; ask for the message as KVN or XML, or save its text")
    try:
        text = decode(data)
    except InputError as error:
        raise NoMessages(error) from None
    outcomes = _text_outcomes(text, source, mappings)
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


def _text_outcomes(text: str, source: str, mappings: Mappings) -> Iterator[Outcome]:
    if starts_as_kvn(text):
        return _messages(kvn_messages(text), kvn_update, source)
    if is_json(text):
        return _json(text, source, mappings)
    if is_flat_xml(text):
        return flat_xml_outcomes(text, source)
    if is_xml(text):
        if (
            "cdm" not in text[:MAX_TITLE_CHARACTERS].lower()
            and "</cdm>" not in text
            and (other := other_kind(text))
        ):
            raise other
        return _xml(text, source=source)
    if holds_kvn(text):
        return _messages(kvn_messages(text), kvn_update, source)
    if not text or text.isspace():
        raise NoMessages("it is empty")
    return _tables(text, source, mappings)


def _messages(
    messages: Iterable[tuple[str, int] | InputError], read: Callable[[str, int, str], Update], source: str
) -> Iterator[Outcome]:
    for message in messages:
        if isinstance(message, InputError):
            yield message
            continue
        text, first_line = message
        try:
            yield read(text, first_line, source)
        except InputError as error:
            yield UnreadMessage(error, heading_in_text(text))


def _xml(text: str, *, source: str) -> Iterator[Outcome]:
    return _messages(xml_messages(text), xml_update, source)


def _json(text: str, source: str, mappings: Mappings) -> Iterator[Outcome]:
    passed: list[list[str]] = []
    if outcomes := json_outcomes(
        text, source, partial(_xml, source=source), partial(_renaming, mappings), passed
    ):
        if len(outcomes) == 1 and isinstance(outcomes[0], InputError) and "tca" not in text.lower():
            raise other_kind(text) or NoMessages(outcomes[0])  # such as a README that shows some JSON
        return iter(outcomes)
    if "".join(text[:100].split()) in ("[]", '{"value":[]}', '{"tracssCdms":[]}'):
        raise OtherData("it is an empty list of messages")
    if '"closepass' in text[:500]:
        raise OtherData("it is a profile or model that Closepass saved, not a message")
    records = [names for names in passed if len(likely_columns(names)) > 2]
    raise (
        other_kind(text)
        or next(filter(None, (other_table([*map(key_of, names)]) for names in passed)), None)
        or unknown_table(records, mappings)
        or NoMessages(
            "the JSON holds no conjunction records: none has SAT1_OBJECT_DESIGNATOR, SAT_1_ID or cdmAsXml"
        )
    )


def _renaming(mappings: Mappings, columns: Collection[str]) -> dict[str, str]:
    """No mapping costs a message its states, or makes a Pc of SOCRATES's maximum."""
    if not mappings or holds_geometry(columns) or other_table(columns):
        return {}
    return renaming_for(columns, mappings)


def _tables(content: str | bytes, source: str, mappings: Mappings) -> Iterator[Outcome]:
    def is_known(columns: Collection[str]) -> bool:
        return bool(holds_updates(columns) or other_table(columns) or _renaming(mappings, columns))

    passed: list[list[str]] = []
    refusal: NoMessages | None = None
    has_rows = False
    for table in find_tables(content, is_known, passed):
        table.rename(_renaming(mappings, table.columns))
        if not holds_updates(table.columns):
            refusal = other_table(table.columns)
            continue
        refusal = OtherData("the table has a header and no rows")
        for outcome in table_outcomes(table, source):
            has_rows = True
            yield outcome
    text = content if isinstance(content, str) else ""
    if not has_rows:
        raise (
            refusal or other_kind(text) or unknown_table(passed, mappings) or unknown_format(text.count("\n"))
        )
    # A sheet that is nearly a history is not passed over in silence, beside one that was read.
    if nearly := unknown_table([cells for cells in passed if len(likely_columns(cells)) > 3], mappings):
        raise nearly
