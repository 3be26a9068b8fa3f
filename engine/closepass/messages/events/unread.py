"""Finding which event a rejected message is for, and marking the updates that it may have replaced."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime

from closepass.common.errors import InputError
from closepass.flags import Flag
from closepass.messages.events.approaches import SAME_EVENT_S, SAME_TIME_S, created_s, tca_s
from closepass.messages.files.limits import MAX_MESSAGE_CHARACTERS
from closepass.messages.model import Event, Heading, Rejection, Update
from closepass.messages.spelling.fields import Fields
from closepass.messages.spelling.times import parse_time
from closepass.messages.spelling.values import is_missing, key_of, object_id

# A field in KVN or XML. Its value must be seen to end, because half of an id is another object's id.
_HEADING_FIELD = re.compile(
    r"\b(CREATION_DATE|ORIGINATOR|TCA|OBJECT_DESIGNATOR)(?:[ \t]*=|>\s*+)([^<\n]{1,80})[<\n]", re.IGNORECASE
)
# A series is current for at least this long after its last message.
_LEAST_CURRENT_S = 86_400.0
_TimeReader = Callable[[str], datetime]
_ID_COLUMNS = (
    ("SAT1_OBJECT_DESIGNATOR", "SAT2_OBJECT_DESIGNATOR"),
    ("SAT_1_ID", "SAT_2_ID"),
    ("PRIMARY_ID", "SECONDARY_ID"),
)


class UnreadMessage(InputError):
    """The fault in one message, with its objects and times as far as they could be read."""

    def __init__(self, cause: object, heading: Heading | None) -> None:
        super().__init__(str(cause))
        self.heading = heading


def heading_of(cause: object) -> Heading | None:
    return cause.heading if isinstance(cause, UnreadMessage) else None


def heading_in_text(text: str) -> Heading | None:
    found: dict[str, list[str]] = defaultdict(list)
    for key, value in _HEADING_FIELD.findall(text, 0, MAX_MESSAGE_CHARACTERS):
        found[key.upper()].append(value.strip())
    return _heading(found["OBJECT_DESIGNATOR"][:2], found["CREATION_DATE"], found["TCA"], found["ORIGINATOR"])


def heading_in_row(row: Fields) -> Heading | None:
    def cells(*columns: str) -> list[str]:
        return [row.values[column] for column in columns if column in row.values]

    ids = next(filter(None, (cells(*pair) for pair in _ID_COLUMNS)), [])
    return _heading(
        ids, cells("CREATION_DATE", "CREATED"), cells("TCA"), cells("ORIGINATOR"), row.spelling.time
    )


def _heading(
    designators: list[str],
    created: list[str],
    tca: list[str],
    originators: list[str],
    read_time: _TimeReader = parse_time,
) -> Heading | None:
    ids = tuple(object_id(text) for text in designators if not is_missing(text))
    made_s, closest_s = _seconds(created, read_time), _seconds(tca, read_time)
    known_times = sum(each is not None for each in (made_s, closest_s))
    # Both objects and one of the times will do, and so will one object and both times.
    if not (ids and known_times and len(ids) + known_times >= 3):
        return None
    originator = next((key_of(text) for text in reversed(originators) if not is_missing(text)), None)
    return Heading(ids, made_s, closest_s, originator)


def _seconds(texts: list[str], read_time: _TimeReader) -> float | None:
    for text in reversed(texts):  # In an e-mail, a summary may stand above the message's own line.
        with suppress(InputError):
            return read_time(text).timestamp()
    return None


def mark_outdated(events: Sequence[Event], rejected: Iterable[Rejection]) -> tuple[Event, ...]:
    """Return the events with a flag on each update that a rejected message may have replaced.

    Such an update is not green. The rejected message's series is not known, so the last update before it is
    flagged in every series. Only a later message that replaces that update lifts the doubt.
    """
    by_object = defaultdict(list)
    for rejection in rejected:
        if rejection.heading:
            by_object[rejection.heading.object_ids[-1]].append((rejection.source, rejection.heading))

    def marked(event: Event) -> Event:
        near = (*by_object.get(event.primary.id, ()), *by_object.get(event.secondary.id, ()))
        flagged = {}
        for source, heading in sorted(near, key=lambda each: each[0], reverse=True):
            until_s = _newer_than_s(heading, event)
            older = (update for update in event.updates if _may_replace(heading, until_s, update))
            for last in {(update.series, update.trial): update for update in older}.values():
                text = f"A newer message that seems to be for this event could not be read: {source}."
                flagged[last] = replace(last, flags=(*last.flags, Flag("newer_rejected", text)))
        if not flagged:
            return event
        return replace(event, updates=tuple(flagged.get(update, update) for update in event.updates))

    return tuple(map(marked, events) if by_object else events)


def is_readable_copy(heading: Heading, update: Update) -> bool:
    """Whether `update` is the message that was rejected with this heading: same objects, date and TCA."""
    same_objects = {update.primary.id, update.secondary.id}.issuperset(heading.object_ids)
    # One screening gives the same date to all the approaches of a pair.
    same_approach = heading.tca_s is None or abs(heading.tca_s - tca_s(update)) <= SAME_EVENT_S
    same_date = heading.created_s is None or abs(heading.created_s - created_s(update)) < SAME_TIME_S
    return same_objects and same_approach and same_date


def _newer_than_s(heading: Heading, event: Event) -> float:
    """Return the time up to which an event's messages do not make up for a rejected one."""
    if heading.created_s is None:  # It was made before it was received, and nothing more is known.
        return math.inf if heading.received_s is None else heading.received_s + SAME_TIME_S
    originators = {key_of(each.originator) for each in event.updates if each.originator}
    if heading.originator and originators and heading.originator not in originators:
        # It would have started a series of its own, which the others' later messages do not replace.
        return heading.created_s + _LEAST_CURRENT_S
    return heading.created_s - SAME_TIME_S


def _may_replace(heading: Heading, until_s: float, update: Update) -> bool:
    """Whether a rejected message is for the same approach as `update`, and may be a later word on it."""
    if not {update.primary.id, update.secondary.id}.issuperset(heading.object_ids):
        return False
    if update.time and update.time.timestamp() > until_s and not _may_correct(heading, update):
        return False
    if heading.tca_s is None:
        return heading.created_s is not None and heading.created_s < tca_s(update)
    return abs(heading.tca_s - tca_s(update)) <= SAME_EVENT_S


def _may_correct(heading: Heading, update: Update) -> bool:
    """Whether a rejected message has the date of `update` and came after it, as its correction would."""
    if heading.created_s is None or heading.received_s is None or update.received is None:
        return False
    return heading.received_s > update.received.timestamp() and is_readable_copy(heading, update)
