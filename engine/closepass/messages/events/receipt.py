"""The order of messages whose own dates cannot give it: those dated in the future, and corrections.

Such a message is placed by its time of receipt. Where that does not settle the order, it is given the same
time as its rival. Neither then replaces the other, and the worse sets the colour.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from datetime import datetime, timedelta

from closepass.flags import Flag
from closepass.messages.model import Event, Update
from closepass.results.wording import time_text

CLOCKS_DIFFER_BY = timedelta(minutes=10)
_WRITTEN_AFTER_TCA_WITHIN = timedelta(days=7)  # NASA's real histories reach 4.4 days
_INSTANT = timedelta(milliseconds=1)

_CORRECTS = Flag("message_corrected", "This replaces a message with the same id and date that came earlier.")
_SUPERSEDED = Flag("message_superseded", "A correction with the same id and date came later.")
_UNCLEAR = Flag(
    "correction_unclear",
    "Messages with one id and date differ, and nothing shows which came last. The worse stands.",
)


def by_receipt(updates: list[Update]) -> list[Update]:
    """Return one event's updates, which are given in the order of their dates, in the order that counts."""
    placed = _with_corrections(_with_dates_in_doubt(updates))
    if placed is updates:
        return updates
    return sorted(placed, key=lambda each: (_time_s(each), not each.superseded, each.reckoned is None))


def message_dates(events: Iterable[Event]) -> Iterator[datetime]:
    """Yield the dates of the events' messages, for a clock that stands at the newest of them.

    A date long after TCA is left out, so that one mistyped year does not put every event in the past.
    """
    for event in events:
        for update in event.updates:
            if date := update.reckoned if is_long_after_tca(update) else update.created:
                yield date


def as_known_at(
    event: Event, time: datetime, received: Callable[[Update], datetime | None] = lambda each: each.received
) -> Event | None:
    """Return the event with only the messages that were `received` by `time`, or None if there were none."""
    known = [update for update in event.updates if (received(update) or time) <= time]
    if len(known) == len(event.updates):
        return event
    # A message is superseded only from the time when its correction came.
    corrected = {update.message_id for update in known if not update.superseded}
    updates = (
        replace(each, superseded=False) if each.superseded and each.message_id not in corrected else each
        for each in known
    )
    return replace(event, updates=tuple(updates)) if known else None


def _time_s(update: Update) -> float:
    return update.time.timestamp() if update.time else -update.days_to_tca


def is_dated_after_receipt(update: Update) -> bool:
    return bool(update.received and update.created and update.created - update.received > CLOCKS_DIFFER_BY)


def is_long_after_tca(update: Update) -> bool:
    return bool(update.tca and update.created and update.created - update.tca > _WRITTEN_AFTER_TCA_WITHIN)


def _with_dates_in_doubt(updates: list[Update]) -> list[Update]:
    """Return the updates, with a reckoned time for each whose own date is impossible."""
    dated = [each for each in updates if each.created]
    # If every message came before its date, as in a rehearsal, the receipts say nothing of their order.
    by_clock = any(each.received and not is_dated_after_receipt(each) for each in dated)
    doubted = set(filter(is_dated_after_receipt if by_clock else is_long_after_tca, dated))
    if not doubted or len(doubted) == len(dated):
        return updates
    believed = [(each.created, each.received) for each in dated if each.created and each not in doubted]
    return [_reckoned(each, believed, by_clock) if each in doubted else each for each in updates]


def _reckoned(update: Update, believed: list[tuple[datetime, datetime | None]], by_clock: bool) -> Update:
    """Return the update with a time that places it among the others, whose dates and receipts are `believed`.

    It follows the messages that were known when it came, and precedes any newer one that came afterwards.
    """
    mine = update.received
    known = [(made, came) for made, came in believed if not (mine and came and came > mine)]
    newest = max((made for made, _ in known), default=None)
    if newest and not by_clock and any(came == mine or not (came and mine) for _, came in known):
        time, rule = newest, "It ties with the newest of the others, and the worse stands."
    else:
        least = [each for each in (mine if by_clock else None, newest and newest + _INSTANT) if each]
        most = [made - _INSTANT for made, _ in believed if not newest or made > newest]
        time, rule = min([max(least), *most] if least else most), "It is ordered by its receipt."
    cause = f"after it was received ({time_text(mine)})" if by_clock else "long after TCA"
    flag = Flag("future_dated", f"This message is dated {time_text(update.created)}, {cause}. {rule}")
    return replace(update, reckoned=time, flags=(*update.flags, flag))


def _with_corrections(updates: list[Update]) -> list[Update]:
    """Return the updates, with those marked that share an id, a date and a series."""
    if len({each.message_id for each in updates}) == len(updates):
        return updates
    versions = defaultdict(list)
    for each in updates:
        if each.message_id and each.created:
            # Some providers give one id to a whole run, in which a trial must not replace the real orbit.
            versions[each.message_id, each.created.replace(microsecond=0), each.series, each.trial].append(
                each
            )
    replaced = {
        old: new for each in versions.values() if len(each) > 1 for old, new in _settled(each).items()
    }
    return [replaced.get(each, each) for each in updates] if replaced else updates


def _settled(versions: list[Update]) -> dict[Update, Update]:
    """Return each version of one message with its marks. The last to be received supersedes the others."""
    latest = max((each.received for each in versions if each.received), default=None)
    last = [each for each in versions if each.received in (latest, None)]
    time = max(each.time for each in last if each.time)
    return {
        each: replace(
            each,
            superseded=each not in last,
            reckoned=each.reckoned if each.time == time else time,
            flags=(
                *each.flags,
                _SUPERSEDED if each not in last else _UNCLEAR if len(last) > 1 else _CORRECTS,
            ),
        )
        for each in versions
    }
