"""Telling which of one pair's updates describe the same close approach."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from closepass.messages.model import Update

SAME_EVENT_S = 15 * 60.0  # real updates drift by up to 87 s, and the next pass is half an orbit away
SAME_TIME_S = 1.0  # some layouts drop the fraction of a second
CREATED_TOGETHER_S = 120.0
_DISTINCT_APPROACH_S = 30.0
# Relative motion any faster cannot turn round within minutes, so two TCAs are two estimates of one approach.
_SLOW_MPS = 100.0


def tca_s(update: Update) -> float:
    return update.tca.timestamp() if update.tca else 0.0


def created_s(update: Update) -> float:
    return update.created.timestamp() if update.created else 0.0


def dated_approaches(updates: list[Update]) -> list[list[Update]]:
    """Split a pair's updates into approaches.

    They are given oldest first, and each approach keeps that order.
    """
    if len(updates) == 1:
        return [updates]
    rank = {update: index for index, update in enumerate(updates)}.__getitem__
    chains: list[list[Update]] = []
    for update in sorted(updates, key=tca_s):
        if not chains or tca_s(update) - tca_s(chains[-1][-1]) > SAME_EVENT_S:
            chains.append([])
        chains[-1].append(update)
    return [sorted(track, key=rank) for chain in chains for track in _follow(sorted(chain, key=rank))]


def undated_approaches(updates: Sequence[Update]) -> list[list[Update]]:
    """Split rows that share an event number. Two files' rows are one event only if some row is in both.

    ESA's training and test tables each count their events from zero.
    """
    by_source: dict[str, set[float]] = defaultdict(set)
    for update in updates:
        by_source[update.source].add(round(update.days_to_tca, 5))
    events: list[tuple[set[str], set[float]]] = []
    for source, days in by_source.items():
        sources = {source}
        for other in [event for event in events if event[1] & days]:
            events.remove(other)
            sources, days = sources | other[0], days | other[1]
        events.append((sources, days))
    return [[update for update in updates if update.source in sources] for sources, _ in events]


def _follow(updates: list[Update]) -> list[list[Update]]:
    """Follow each approach from one screening to the next. No later update moves an earlier one."""
    if max(map(tca_s, updates)) - min(map(tca_s, updates)) <= _DISTINCT_APPROACH_S:
        return [updates]
    tracks: list[list[Update]] = []
    for screening in _screenings(updates):
        approaches = _distinct_approaches(screening)
        matches = _match([tca_s(each[0]) for each in approaches], [tca_s(track[-1]) for track in tracks])
        for index, approach in enumerate(approaches):
            if index in matches:
                tracks[matches[index]] += approach
            else:
                tracks.append(approach)
    return tracks


def _screenings(updates: list[Update]) -> list[list[Update]]:
    """Group the updates by the screening that made them: one run of one provider, on the same orbits.

    An update whose screening could not have found several approaches is a group by itself.
    """
    screenings: list[list[Update]] = []
    latest: dict[object, list[Update]] = {}
    for update in updates:
        ephemerides = frozenset((each.id, each.ephemeris) for each in (update.primary, update.secondary))
        run = (update.series, update.screening_period, ephemerides) if _may_recur(update) else update
        if run not in latest or created_s(update) - created_s(latest[run][-1]) > CREATED_TOGETHER_S:
            latest[run] = []
            screenings.append(latest[run])
        latest[run].append(update)
    return screenings


def _may_recur(update: Update) -> bool:
    """Whether the screening behind an update could have found another approach within minutes."""
    if update.screening_period:
        return True
    first, second = update.primary.velocity_mps, update.secondary.velocity_mps
    if first is not None and second is not None:
        return bool(np.linalg.norm(first - second) < _SLOW_MPS)
    return (update.speed_reported_mps or 0.0) < _SLOW_MPS


def _distinct_approaches(screening: list[Update]) -> list[list[Update]]:
    approaches: list[list[Update]] = []
    for update in sorted(screening, key=tca_s):
        if not approaches or tca_s(update) - tca_s(approaches[-1][-1]) > _DISTINCT_APPROACH_S:
            approaches.append([])
        approaches[-1].append(update)
    return approaches


def _match(new_s: list[float], known_s: list[float]) -> dict[int, int]:
    """Pair new TCAs with known ones, one to one, by least squares, which keeps their order in time."""
    if not known_s:
        return {}
    gaps_s = np.abs(np.subtract.outer(new_s, known_s))
    if len(new_s) == 1:
        pairs = [(0, int(gaps_s.argmin()))]
    else:
        from scipy.optimize import linear_sum_assignment

        pairs = list(zip(*linear_sum_assignment(np.minimum(gaps_s, SAME_EVENT_S) ** 2), strict=True))
    return {int(new): int(known) for new, known in pairs if gaps_s[new, known] <= SAME_EVENT_S}
