"""The archive of past events from which the models learn, and its split into earlier and later events."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from closepass.common.constants import SECONDS_PER_DAY
from closepass.common.errors import InputError
from closepass.common.progress import Progress, silent
from closepass.fleet import hard_body
from closepass.messages import Event, Update
from closepass.numerics.arrays import Floats
from closepass.probability import collision_risk
from closepass.trend.history import PcHistory

HELD_OUT_SHARE = 0.25
# Satellites with fewer events than this are pooled into one group.
_OWN_GROUP_EVENTS = 20
_POOLED = "(others)"


@dataclass(frozen=True, slots=True, eq=False)
class ArchivedSeries:
    """One series of updates of one past event."""

    history: PcHistory
    satellite: str = ""  # the primary's id, or the name of the pooled group
    rank: int = 0  # the event's position in the archive, in order of TCA and then of id
    end_days: float = 0.0  # the days to TCA at which the archive stops following the event
    simulated: bool = False


Archive = Sequence[ArchivedSeries]


def records_of(events: Iterable[Event], progress: Progress = silent) -> list[ArchivedSeries]:
    """Return a record for each series that has at least two usable updates.

    As in an assessment, Pc is our own where a message has states, and the reported value otherwise. Simulated
    events are left out if there are any real ones.
    """
    ordered = sorted(events, key=lambda event: (_tca_seconds(event), len(event.id), event.id))
    ordered = [event for event in ordered if not event.simulated] or ordered
    counts = Counter(event.primary.id for event in ordered)
    groups: dict[str, list[tuple[int, Event]]] = defaultdict(list)
    for rank, event in enumerate(ordered):
        own = counts[event.primary.id] >= _OWN_GROUP_EVENTS
        groups[event.primary.id if own else _POOLED].append((rank, event))
    records, done = [], 0
    for satellite, members in sorted(groups.items()):
        ends = _ends_days([event for _, event in members])
        for (rank, event), end_days in zip(members, ends, strict=True):
            progress(done / len(ordered), "Reading the histories")
            done += 1
            records += [
                ArchivedSeries(history, satellite, rank, min(end_days, history.now_days), event.simulated)
                for history in _histories(event)
                if len(history) >= 2
            ]
    return records


def split(archive: Archive, held_out_share: float) -> tuple[list[ArchivedSeries], list[ArchivedSeries]]:
    """Return the earlier events of each satellite and the later ones, which are held out.

    All the series of one event stay on the same side.
    """
    if not 0 <= held_out_share < 1:
        raise InputError(f"The share to hold out must be at least 0 and under 1; got {held_out_share}.")
    ranks: dict[str, set[int]] = defaultdict(set)
    for record in archive:
        ranks[record.satellite].add(record.rank)
    later: set[int] = set()
    for own in ranks.values():
        earlier_count = round(len(own) * (1 - held_out_share))
        later.update(sorted(own)[earlier_count:])
    return (
        [record for record in archive if record.rank not in later],
        [record for record in archive if record.rank in later],
    )


def qualifying(archive: Archive, most: int | None = None) -> list[PcHistory]:
    """Return the histories that have two values above the floor, thinned evenly to at most `most`."""
    histories = [record.history for record in archive if record.history.qualifies]
    if most is None or len(histories) <= most:
        return histories
    return [histories[index] for index in np.linspace(0, len(histories) - 1, most).astype(int)]


def next_updates(histories: Iterable[PcHistory]) -> tuple[Floats, Floats, Floats, Floats]:
    """Return every step from one update to the next that a backtest would score.

    The four arrays are the days to TCA and the floored log10 Pc before each step, and the same two after it.
    """
    columns = [np.empty((4, 0))]
    for history in histories:
        last = np.array(history.scored_counts, dtype=np.int64) - 1
        days, values = history.days_to_tca, history.floored
        columns.append(np.array([days[last], values[last], days[last + 1], values[last + 1]]))
    last_days, last_values, next_days, next_values = np.hstack(columns)
    return last_days, last_values, next_days, next_values


def _tca_seconds(event: Event) -> float:
    return event.tca.timestamp() if event.tca else 0.0


def _ends_days(events: list[Event]) -> list[float]:
    """Return, for each of one group's events, the days to TCA at which the archive stops following it.

    That need not be zero. An archive may be cut some days before every TCA, and its newest events may not
    have reached their TCA yet.
    """
    cut = min(event.latest.days_to_tca for event in events) if len(events) >= _OWN_GROUP_EVENTS else 0.0
    newest = max(
        (event.latest.created.timestamp() for event in events if event.latest.created), default=math.inf
    )
    return [max(cut, 0.0, (_tca_seconds(event) - newest) / SECONDS_PER_DAY) for event in events]


def _histories(event: Event) -> list[PcHistory]:
    series: dict[str, list[Update]] = defaultdict(list)
    for update in event.updates:
        series[update.series].append(update)
    return [
        PcHistory.of([update.days_to_tca for update in updates], [_log10_pc(update) for update in updates])
        for updates in series.values()
        if len(updates) >= 2
    ]


def _log10_pc(update: Update) -> float:
    pc = collision_risk(update, hard_body(update)).pc if update.has_states else update.pc_reported
    if pc is None:
        return math.nan
    return math.log10(pc) if pc > 0 else -math.inf
