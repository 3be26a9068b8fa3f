"""The rule that an event's colour improves only for a cause that the record shows.

The workspace keeps each event's last colour, with enough to tell later what has happened since. Whenever the
event is assessed to another colour, `review` looks for the cause. There are three:

1. a newer, readable message whose date has come;
2. a worse series lapsing;
3. an analyst's own action.

A worse colour needs no cause. A better one without a cause is held back, whatever brought it about.
"""

from collections.abc import Sequence
from enum import StrEnum
from pathlib import PurePath
from typing import NamedTuple

import msgspec

from closepass.decision.colour import EventColour
from closepass.decision.series import Series
from closepass.messages import Update
from closepass.messages.events.approaches import SAME_TIME_S
from closepass.results.levels import Level
from closepass.results.wording import pc_text, sentence, time_text
from closepass.workspace.intake.event_grouper import fingerprint
from closepass.workspace.storage.journal_tables import LoggedAction

_FINGERPRINT_DIGITS = 16
_MOST_ACTIONS_NAMED = 3


class Cause(StrEnum):
    MESSAGE = "message"
    LAPSE = "lapse"
    ANALYST = "analyst"
    # Only a worse colour can have this cause.
    OTHER = "other"


class SeriesState(msgspec.Struct, frozen=True):
    """What is remembered of one series, to tell later whether it has had a newer message."""

    level: Level
    # The fingerprints of its standing messages whose dates had come.
    messages: tuple[str, ...]
    # The time of the message that gave the series its colour, in POSIX seconds.
    set_at_s: float


class RecordedColour(msgspec.Struct, frozen=True):
    """An event's colour as it is on record. The workspace stores it as JSON."""

    level: Level
    pc: float | None
    # The colour that the messages last gave. It differs from `level` while a better colour is held back, and
    # is None once an analyst has accepted that colour.
    computed: Level | None
    governing: str
    series: dict[str, SeriesState]
    # Whether a message that could not be read cast doubt on the colour.
    had_unread: bool = False


class Happenings(NamedTuple):
    """What the desk knows to have happened since it last reviewed its events, apart from new messages."""

    actions: Sequence[LoggedAction]
    rejected_file_was_mended: bool


class Review(NamedTuple):
    """The colour to keep on record and, if that has changed, the cause and a sentence that tells of it."""

    recorded: RecordedColour
    cause: Cause | None = None
    text: str = ""


def review(before: RecordedColour | None, colour: EventColour, happenings: Happenings) -> Review:
    """Compare the colour that an event's messages give with the one on record."""
    now = _recorded(colour)
    if before is None or now.level is before.level:
        return Review(now)
    is_better = now.level.rank > before.level.rank
    found = _analyst(before, now, happenings) or (
        _cause_of_better(before, now, colour, happenings)
        if is_better
        else _cause_of_worse(before, now, colour)
    )
    if found is None:
        return Review(msgspec.structs.replace(before, computed=now.level))
    pc = "" if now.pc is None or now.level is Level.UNKNOWN else f", with Pc {pc_text(now.pc)}"
    return Review(now, found[0], f"Changed from {before.level} to {now.level}{pc}. {found[1]}")


def _analyst(before: RecordedColour, now: RecordedColour, happenings: Happenings) -> tuple[Cause, str] | None:
    # An action that leaves the computed colour as it was does not release one that is held back.
    if not happenings.actions or now.computed is before.computed:
        return None
    named = happenings.actions[-_MOST_ACTIONS_NAMED:]
    return Cause.ANALYST, " ".join(
        f"By {each.author or 'an analyst'}: {sentence(each.text)}" for each in named
    )


def _cause_of_better(
    before: RecordedColour, now: RecordedColour, colour: EventColour, happenings: Happenings
) -> tuple[Cause, str] | None:
    """Ask what has become of the series that set the worse colour."""
    worse = next((each for each in colour.series if _key(each) == before.governing), None)
    if worse and not worse.current:
        return Cause.LAPSE, f"The series that set the colour ({worse.label}) has stopped."
    was_in_doubt = before.level is Level.UNKNOWN and before.had_unread
    has_improved = worse and worse.result.level.rank > before.series[before.governing].level.rank
    if worse and has_improved and not was_in_doubt:
        # The series itself has improved, which only a message of its own can bring about.
        candidates = [worse]
    else:
        # It has given way to another series, as a worst-case bound does to a computed Pc. Or a message of
        # another series has made up for the one that could not be read.
        candidates = [colour.governing, *colour.series]
    if update := _newer_message(candidates, before):
        kind = (
            "A correction"
            if any(flag.code == "message_corrected" for flag in update.flags)
            else "A newer message"
        )
        return Cause.MESSAGE, f"{kind} counts: {_message_text(update)}."
    if was_in_doubt and happenings.rejected_file_was_mended:
        return Cause.MESSAGE, "The message that could not be read has been replaced by a readable one."
    return None


def _cause_of_worse(before: RecordedColour, now: RecordedColour, colour: EventColour) -> tuple[Cause, str]:
    unread = next((flag for flag in colour.flags if flag.code == "newer_rejected"), None)
    if unread and not before.had_unread:
        return Cause.MESSAGE, unread.text
    update, known = colour.governing.result.update, before.series.get(now.governing)
    if known is None or _short_fingerprint(update) not in known.messages:
        return Cause.MESSAGE, f"It is set by {_message_text(update)}."
    if any(_key(each) == before.governing and not each.current for each in colour.series):
        return Cause.LAPSE, "The series that set the colour has stopped."
    return Cause.OTHER, f"It is now set by {_message_text(update)}."


def _newer_message(candidates: Sequence[Series], before: RecordedColour) -> Update | None:
    """Return a message that counts now, did not before, and is no older than the one that set the colour."""
    for series in candidates:
        known = before.series.get(_key(series))
        for update in _counting(series):
            if known is None:
                return update
            if (
                _short_fingerprint(update) not in known.messages
                and _time_s(update) > known.set_at_s - SAME_TIME_S
            ):
                return update
    return None


def _recorded(colour: EventColour) -> RecordedColour:
    series = {}
    for each in colour.series:
        counting = _counting(each)
        set_at_s = _time_s(each.result.update)
        series[_key(each)] = SeriesState(
            each.result.level, tuple(map(_short_fingerprint, counting)), set_at_s
        )
    had_unread = any(flag.code == "newer_rejected" for flag in colour.flags)
    pc = None if colour.pc is None else float(colour.pc)
    return RecordedColour(colour.level, pc, colour.level, _key(colour.governing), series, had_unread)


def _counting(series: Series) -> list[Update]:
    """Return the series' standing messages whose dates have come, the latest first."""
    return [each.update for each in series.standing if each.update in series.due]


def _key(series: Series) -> str:
    return f"{series.name} (trial)" if series.trial else series.name


def _short_fingerprint(update: Update) -> str:
    return fingerprint(update)[:_FINGERPRINT_DIGITS]


def _time_s(update: Update) -> float:
    return update.time.timestamp() if update.time else 0.0


def _message_text(update: Update) -> str:
    name = f"message {update.message_id}" if update.message_id else "the message"
    made = f" of {time_text(update.created)}" if update.created else ""
    return f"{name}{made}, in {PurePath(update.source).name}"
