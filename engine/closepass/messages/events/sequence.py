"""Putting one event's updates in order.

Each message is counted once, however often it came. All are given the same primary, and each is compared
with the one before it to tell whether it holds new tracking.
"""

import math
from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby, takewhile
from typing import Any

import numpy as np

from closepass.common.constants import SECONDS_PER_DAY
from closepass.flags import Flag
from closepass.messages.events.approaches import SAME_TIME_S, created_s, tca_s
from closepass.messages.events.receipt import by_receipt
from closepass.messages.model import Event, SpaceObject, Tracking, Update
from closepass.numerics.arrays import Floats

_MIRRORED_WITHIN_S = 600.0  # a provider writes the second operator's copy in the same run
_REPEAT_WITHIN_UPDATES = 50  # copies sort next to each other; the bound keeps the search linear
_SAME_LEAD_DAYS = SAME_TIME_S / SECONDS_PER_DAY
_REUSED_ID = Flag(
    "message_id_reused", "An earlier update has the same MESSAGE_ID and other content; both are kept."
)


def oldest_first(updates: Iterable[Update]) -> list[Update]:
    """Return the updates by date. Ties go by content, so that the order of the files decides nothing."""
    ordered = sorted(updates, key=_age)
    if len(set(map(_age, ordered))) == len(ordered):
        return ordered
    together = (list(each) for _, each in groupby(ordered, key=_age))
    return [update for each in together for update in (sorted(each, key=_content) if len(each) > 1 else each)]


def sequence_of(updates: list[Update]) -> tuple[Update, ...]:
    """Return the updates of one approach, which are given oldest first, as its event holds them."""
    if len(updates) == 1:
        return (updates[0],)
    primary_id = _primary_id(updates)
    previous: dict[str, Update] = {}
    message_ids: set[str | None] = set()
    sequence = []
    names = {
        body.id: body.name
        for each in updates
        for body in (each.primary, each.secondary)
        if body.name != body.id
    }
    for update in by_receipt(_without_repeats(updates, primary_id)):
        if update.primary.id != primary_id:
            update = replace(update, primary=update.secondary, secondary=update.primary)
        if names and update.history_id is None:
            update = _named(update, names)
        if update.series in previous and (news := _new_tracking(previous[update.series], update)) is not None:
            update = replace(update, new_tracking=news)
        if update.message_id and update.message_id in message_ids and _REUSED_ID not in update.flags:
            update = replace(update, flags=(*update.flags, _REUSED_ID))
        message_ids.add(update.message_id)
        previous[update.series] = update
        sequence.append(update)
    return tuple(sequence)


def _named(update: Update, names: dict[str, str]) -> Update:
    """Return the update with the names that the event's other messages give, where it has only numbers."""
    for role, body in (("primary", update.primary), ("secondary", update.secondary)):
        if body.name == body.id and body.id in names:
            named: dict[str, Any] = {role: replace(body, name=names[body.id])}
            update = replace(update, **named)
    return update


def trend_series(event: Event) -> tuple[Update, ...]:
    """Return the updates that a trend may use.

    They are those of the latest update's series that were made before TCA, were not corrected, and have a
    date that can be believed.
    """
    series = event.latest.series
    return tuple(
        update
        for update in event.updates
        if update.series == series
        and update.days_to_tca >= 0
        and not update.superseded
        and not (update.reckoned and any(flag.code == "future_dated" for flag in update.flags))
    )


def _age(update: Update) -> float:
    return created_s(update) if update.created else -update.days_to_tca


def _content(update: Update) -> tuple[object, ...]:
    arrays = (
        array.tobytes()
        for each in (update.primary, update.secondary)
        for array in (each.position_m, each.velocity_mps, each.cov_rtn)
        if array is not None
    )
    return (
        update.has_states,
        update.pc_reported or 0.0,
        -(update.miss_reported_m or 0.0),
        tca_s(update),
        update.series,
        update.message_id or "",
        update.primary.id,
        b"".join(arrays),
        _radii(update),
        update.source,
    )


def _radii(update: Update) -> list[float]:
    return [
        update.combined_radius_m or 0.0,
        *sorted(each.radius_m or 0.0 for each in (update.primary, update.secondary)),
    ]


def _primary_id(updates: list[Update]) -> str:
    """Return the id of the first update's primary.

    If a copy with the objects exchanged came with it, the object more like a working satellite is taken.
    """
    first = takewhile(lambda update: _age(update) - _age(updates[0]) <= _MIRRORED_WITHIN_S, updates)
    candidates = (update.primary for update in first)
    return min(
        candidates,
        key=lambda each: (not each.maneuverable, each.object_type != "PAYLOAD", len(each.id), each.id),
    ).id


def _without_repeats(updates: list[Update], primary_id: str) -> list[Update]:
    def worth(update: Update) -> tuple[bool, bool, int]:
        return update.has_states, update.primary.id == primary_id, -len(update.flags)

    kept: list[Update] = []
    for update in updates:
        index = _index_of_original(kept, update)
        if index is None:
            kept.append(update)
        else:
            # An original that is sent again must not pass for a correction of its own correction.
            first = min((each.received for each in (kept[index], update) if each.received), default=None)
            best = max(kept[index], update, key=worth)
            kept[index] = best if best.received == first else replace(best, received=first)
    return sorted(kept, key=_age)


def _window(update: Update) -> float:
    """Return how far apart in age two copies of one message can be."""
    return _MIRRORED_WITHIN_S if update.created else _SAME_LEAD_DAYS


def _index_of_original(kept: list[Update], update: Update) -> int | None:
    oldest = _age(update) - _window(update)
    for index in reversed(range(len(kept))[-_REPEAT_WITHIN_UPDATES:]):
        if _age(kept[index]) < oldest:
            break
        if is_repeat(kept[index], update):
            return index
    return None


def is_repeat(first: Update, second: Update) -> bool:
    """Whether two updates are one message, sent in another file or layout or with its objects exchanged."""
    mirrored = first.primary.id != second.primary.id
    if abs(tca_s(first) - tca_s(second)) >= SAME_TIME_S or abs(_age(first) - _age(second)) > _window(first):
        return False
    if not mirrored and abs(created_s(first) - created_s(second)) >= SAME_TIME_S:
        return False
    if first.originator and second.originator and first.series != second.series:
        return False
    if not _same_number(first.pc_reported, second.pc_reported, 1e-2 if mirrored else 1e-5):
        return False
    if not (first.has_states and second.has_states):
        misses_m = first.miss_reported_m, second.miss_reported_m
        return misses_m[0] is None or misses_m[1] is None or abs(misses_m[0] - misses_m[1]) <= 1.0
    counterparts = (second.secondary, second.primary) if mirrored else (second.primary, second.secondary)
    same_states = all(map(_same_state, (first.primary, first.secondary), counterparts))
    return same_states and _radii(first) == _radii(second)


def _same_number(first: float | None, second: float | None, tolerance: float) -> bool:
    return (
        first is second if first is None or second is None else math.isclose(first, second, rel_tol=tolerance)
    )


def _same_state(first: SpaceObject, second: SpaceObject) -> bool:
    return (
        first.covariance_is_default == second.covariance_is_default
        and _same_array(first.position_m, second.position_m, 0.0, 1e-3)
        and _same_array(first.velocity_mps, second.velocity_mps, 0.0, 1e-6)
        and _same_array(first.cov_rtn, second.cov_rtn, 1e-6, 0.0)
    )


def _same_array(first: Floats | None, second: Floats | None, relative: float, absolute: float) -> bool:
    if first is None or second is None:
        return first is second
    return first.shape == second.shape and bool(
        (np.abs(first - second) <= absolute + relative * np.abs(first)).all()
    )


def _new_tracking(before: Update, now: Update) -> bool | None:
    """True if either object has new observations, False if neither has, None if the messages do not tell."""
    answers = {
        _newly_tracked(before.primary.tracking, now.primary.tracking),
        _newly_tracked(before.secondary.tracking, now.secondary.tracking),
    }
    return True if True in answers else False if False in answers else None


def _newly_tracked(before: Tracking, now: Tracking) -> bool | None:
    if before.last_observation and now.last_observation:
        if (now.last_observation_earliest or now.last_observation) > before.last_observation:
            return True
        if now.last_observation_earliest is None and before.last_observation_earliest is None:
            return False
    # A window such as "in the last 24 hours" moves with every message. Only the fit shows a change then.
    compared = [
        old != new
        for old, new in (
            (before.observations_used, now.observations_used),
            (before.weighted_rms, now.weighted_rms),
            (before.residuals_accepted_percent, now.residuals_accepted_percent),
        )
        if old is not None and new is not None
    ]
    return any(compared) if compared else None
