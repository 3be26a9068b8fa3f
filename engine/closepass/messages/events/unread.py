"""Messages that were rejected: whose they are, and the events that they leave out of date."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

from closepass.common.errors import InputError
from closepass.flags import Flag
from closepass.messages.events.approaches import SAME_EVENT_S, SAME_TIME_S, tca_s
from closepass.messages.files.limits import MAX_MESSAGE_CHARACTERS
from closepass.messages.model import Event, Heading, Rejection, Update
from closepass.messages.spelling.fields import Fields
from closepass.messages.spelling.times import parse_time
from closepass.messages.spelling.values import is_missing, object_id

# In KVN or XML. The value must be seen to end, since half of an id is another object's.
_HEADING_FIELD = re.compile(
    r"\b(CREATION_DATE|TCA|OBJECT_DESIGNATOR)(?:[ \t]*=|>\s*+)([^<\n]{1,80})[<\n]", re.IGNORECASE
)
_ID_COLUMNS = (
    ("SAT1_OBJECT_DESIGNATOR", "SAT2_OBJECT_DESIGNATOR"),
    ("SAT_1_ID", "SAT_2_ID"),
    ("PRIMARY_ID", "SECONDARY_ID"),
)


class UnreadMessage(InputError):
    """The fault in one message, with as much as can still be told of whose it is."""

    def __init__(self, cause: object, heading: Heading | None) -> None:
        super().__init__(str(cause))
        self.heading = heading


def heading_of(cause: object) -> Heading | None:
    return cause.heading if isinstance(cause, UnreadMessage) else None


def heading_in_text(text: str) -> Heading | None:
    found: dict[str, list[str]] = defaultdict(list)
    for key, value in _HEADING_FIELD.findall(text, 0, MAX_MESSAGE_CHARACTERS):
        found[key.upper()].append(value.strip())
    return _heading(found["OBJECT_DESIGNATOR"][:2], found["CREATION_DATE"], found["TCA"])


def heading_in_row(row: Fields) -> Heading | None:
    def cells(*columns: str) -> list[str]:
        return [row.values[column] for column in columns if column in row.values]

    ids = next(filter(None, (cells(*pair) for pair in _ID_COLUMNS)), [])
    return _heading(ids, cells("CREATION_DATE", "CREATED"), cells("TCA"))


def _heading(designators: list[str], created: list[str], tca: list[str]) -> Heading | None:
    ids = tuple(object_id(text) for text in designators if not is_missing(text))
    made_s, closest_s = _seconds(created), _seconds(tca)
    if made_s is None or len(ids) < (2 if closest_s is None else 1):
        return None
    return Heading(ids, made_s, closest_s)


def _seconds(texts: list[str]) -> float | None:
    for text in reversed(texts):  # a mail's summary stands above the message's own line
        with suppress(InputError):
            return parse_time(text).timestamp()
    return None


def mark_outdated(events: Sequence[Event], rejected: Iterable[Rejection]) -> tuple[Event, ...]:
    """Flag each series' last update if a rejected message may have replaced it, so that it is not green."""
    by_object = defaultdict(list)
    for rejection in rejected:
        if rejection.heading:
            by_object[rejection.heading.object_ids[-1]].append((rejection.source, rejection.heading))

    def marked(event: Event) -> Event:
        near = (*by_object.get(event.primary.id, ()), *by_object.get(event.secondary.id, ()))
        if not near:
            return event
        # Its series is not known, so a later message of one series does not make up for it in another.
        flagged = {}
        for last in {(update.series, update.trial): update for update in event.updates}.values():
            if sources := [source for source, heading in near if _replaces(heading, last)]:
                text = f"A newer message that seems to be for this event could not be read: {min(sources)}."
                flagged[last] = replace(last, flags=(*last.flags, Flag("newer_rejected", text)))
        updates = tuple(flagged.get(update, update) for update in event.updates)
        return replace(event, updates=updates) if flagged else event

    return tuple(map(marked, events) if by_object else events)


def _replaces(heading: Heading, update: Update) -> bool:
    if not {update.primary.id, update.secondary.id}.issuperset(heading.object_ids):
        return False
    if update.time and heading.created_s < update.time.timestamp() + SAME_TIME_S:
        return False
    if heading.tca_s is None:
        return heading.created_s < tca_s(update)
    return abs(heading.tca_s - tca_s(update)) <= SAME_EVENT_S
