"""Where a message's own date cannot give its place: one dated in the future, and a correction.

Each goes by its time of receipt. Where that does not tell, it ties with the other, and the worse stands.
"""

from collections import defaultdict
from dataclasses import replace
from datetime import datetime, timedelta

from closepass.flags import Flag
from closepass.messages.model import Update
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
    """One event's updates, given oldest first by their own dates, in the order in which they count."""
    placed = _with_corrections(_with_dates_in_doubt(updates))
    if placed is updates:
        return updates
    return sorted(placed, key=lambda each: (_time_s(each), not each.superseded, each.reckoned is None))


def _time_s(update: Update) -> float:
    return update.time.timestamp() if update.time else -update.days_to_tca


def _is_ahead(update: Update) -> bool:
    return bool(update.received and update.created and update.created - update.received > CLOCKS_DIFFER_BY)


def is_long_after_tca(update: Update) -> bool:
    return bool(update.tca and update.created and update.created - update.tca > _WRITTEN_AFTER_TCA_WITHIN)


def _with_dates_in_doubt(updates: list[Update]) -> list[Update]:
    dated = [each for each in updates if each.created]
    # Samples and rehearsals lie wholly in the future, where the clock says nothing of their order.
    by_clock = not updates[0].simulated and any(each.received and not _is_ahead(each) for each in dated)
    doubted = set(filter(_is_ahead if by_clock else is_long_after_tca, dated))
    if not doubted or len(doubted) == len(dated):
        return updates
    believed = [(each.created, each.received) for each in dated if each.created and each not in doubted]
    return [_reckoned(each, believed, by_clock) if each in doubted else each for each in updates]


def _reckoned(update: Update, believed: list[tuple[datetime, datetime | None]], by_clock: bool) -> Update:
    """After what was known when it came, and before any newer message since, even one made before it came."""
    mine = update.received
    known = [(made, came) for made, came in believed if not (mine and came and came > mine)]
    newest = max((made for made, _ in known), default=None)
    if newest and any(came == mine or not (came and mine) for _, came in known):
        time, rule = newest, "It ties with the newest of the others, and the worse stands."
    else:
        least = [each for each in (mine if by_clock else None, newest and newest + _INSTANT) if each]
        most = [made - _INSTANT for made, _ in believed if not newest or made > newest]
        time, rule = min([max(least), *most] if least else most), "It is ordered by its receipt."
    cause = f"after it was received ({time_text(mine)})" if by_clock else "long after TCA"
    flag = Flag("future_dated", f"This message is dated {time_text(update.created)}, {cause}. {rule}")
    return replace(update, reckoned=time, flags=(*update.flags, flag))


def _with_corrections(updates: list[Update]) -> list[Update]:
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
