"""Deciding which alerts are due. What has been told is stored with them, so a restart tells nothing twice."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

import msgspec

from closepass.assessment import Assessment
from closepass.decision.totals import totals_of
from closepass.desk.alerts.alert import Alert, alert, event_alert, list_alert
from closepass.desk.desk import Desk
from closepass.desk.desk_file import DeskFile
from closepass.desk.status import source_status
from closepass.desk.store import DeskStore
from closepass.messages import Event, Update, pair_key
from closepass.results.levels import Level
from closepass.results.wording import count_text
from closepass.workspace import Status

# A red is told again when its Pc has risen by this factor.
_WORSE_BY = 10.0
# More events than this at once, or twice as many within the window, are a storm and make one summary.
_STORM = 5
_STORM_WINDOW, _STORM_LULL = timedelta(minutes=10), timedelta(seconds=30)
_REMEMBERED = timedelta(days=30)
_MOST_TOTALS = 10


class ToldEvent(msgspec.Struct, frozen=True):
    """What has been told of one event. Here and below, times are POSIX seconds."""

    level: Level
    # The Pc of its last alert.
    pc: float
    deadline_told: bool
    # How many alerts its colour has raised.
    alerts: int
    # Its pair and TCA, by which it is recognised if it merges into another event.
    place: str = ""
    # The last day on which it was still ahead.
    seen: float = 0.0


class Storm(msgspec.Struct, frozen=True):
    """News that is waiting for a storm of alerts to pass."""

    since: float
    count: int
    # When the count last changed.
    last: float


class AlertState(msgspec.Struct):
    """All that is remembered between two rounds. The desk's database stores it as JSON."""

    # When the last digest was due, or else when the desk first ran.
    since: float | None = None
    events: dict[str, ToldEvent] = {}
    # When the latest alerts of events were made.
    recent: list[float] = []
    held: Storm | None = None
    # By source: whether it was down.
    sources: dict[str, bool] = {}


class _OpenEvent(NamedTuple):
    assessment: Assessment
    status: Status


class _News(NamedTuple):
    kind: str
    key: str
    words: str
    assessment: Assessment


def queue_alerts(file: DeskFile, store: DeskStore, desk: Desk, link: str) -> None:
    """Put the alerts that are due for a desk's events in the outbox.

    Simulated events are told of apart from real ones, and have no digest.
    """
    name, now, at = "alerts of the samples" if desk.simulated else "alerts", store.clock.now(), desk.now()
    before = store.state(name, AlertState)
    state = msgspec.structs.replace(before, since=before.since or now.timestamp())
    # An undated event would never pass, so it raises no alerts.
    assessments = desk.assess_all(each for each in desk.catalog.events if each.tca and each.tca > at)
    ahead = [_OpenEvent(each, desk.journal.status(each.event)) for each in assessments]
    alerts = _event_alerts(file, state, ahead, now, link)
    if not desk.simulated:
        alerts += _source_alerts(file, store, state, now, link) + _digest(
            file, store, state, ahead, now, link
        )
    if alerts or state != before:
        store.keep(name, state, alerts, file.channels)


def _event_alerts(
    file: DeskFile, state: AlertState, ahead: list[_OpenEvent], now: datetime, link: str
) -> list[Alert]:
    oldest, window_start = (now - _REMEMBERED).timestamp(), (now - _STORM_WINDOW).timestamp()
    told = {event_id: each for event_id, each in state.events.items() if each.seen > oldest}
    _follow_merges(told, [each.assessment.event for each in ahead])
    news = []
    for each in ahead:
        found, told[each.assessment.id] = _news(file, each, told.get(each.assessment.id), now)
        if found:
            news.append(found)
    recent = [moment for moment in state.recent if moment > window_start]
    is_storm = bool(news and recent) and len(recent) + len(news) > 2 * _STORM
    state.held = _still_held(state.held, len(news), now) if is_storm else None
    if state.held:
        return []  # Nothing is marked as told, so the summary will have all of it.
    is_first_import = not state.events
    count = 0 if is_first_import else min(len(news), 2 * _STORM)
    state.events, state.recent = told, recent + [now.timestamp()] * count
    if len(news) > (1 if is_storm or is_first_import else _STORM):
        subject, assessments = f"{len(news):,} events need attention", [each.assessment for each in news]
        key = " ".join((now.isoformat(), *(f"{each.assessment.id} {each.key}" for each in news)))
        return [list_alert("summary", key, subject, assessments, link)]
    return [event_alert(*each, link) for each in news]


def _still_held(storm: Storm | None, count: int, now: datetime) -> Storm | None:
    """Return the storm while its news should wait, or None once it is calm or has lasted too long."""
    now_s = now.timestamp()
    if storm is None or storm.count != count:
        storm = Storm(storm.since if storm else now_s, count, now_s)
    is_calm = now_s - storm.last >= _STORM_LULL.total_seconds()
    return None if is_calm or now_s - storm.since >= _STORM_WINDOW.total_seconds() else storm


def _follow_merges(told: dict[str, ToldEvent], events: list[Event]) -> None:
    """Let an event that has taken in others count as told of whichever of them was worst."""
    gone = {told[each].place: each for each in told.keys() - {event.id for event in events}}
    for event in events if gone else ():
        if merged := [told.pop(gone.pop(each)) for each in {*map(_place, event.updates)} & gone.keys()]:
            merged += [told[event.id]] if event.id in told else []
            told[event.id] = msgspec.structs.replace(
                min(merged, key=lambda each: (each.level.rank, -each.pc)),
                deadline_told=any(each.deadline_told for each in merged),
                alerts=max(each.alerts for each in merged),
            )


def _place(update: Update) -> str:
    return f"{pair_key(update)} {update.tca} {update.simulated}"


def _news(
    file: DeskFile, event: _OpenEvent, last: ToldEvent | None, now: datetime
) -> tuple[_News | None, ToldEvent]:
    """Return what is new of one event, and what to remember of it."""
    assessment, status = event
    level, pc, advice = assessment.level, assessment.pc or 0.0, assessment.advice
    was = last or ToldEvent(level, pc, deadline_told=False, alerts=0)
    words = None
    if level in (Level.RED, Level.UNKNOWN) and not (last and last.level is level):
        # Whoever closed the event needs to hear only that it is worse.
        if status is not Status.CLOSED or level.rank < was.level.rank:
            words = f"Turned {level}" if last else f"New {level}"
    elif level is Level.RED and pc >= _WORSE_BY * was.pc > 0:
        words = "Worse red"
    is_undecided = advice.action.needs_decision and status in (Status.OPEN, Status.WATCHING)
    is_near = is_undecided and advice.days_left is not None and advice.days_left * 24 <= file.deadline_hours
    news = None
    if words:
        news = _News("level", f"{was.alerts} {now.date()}", words, assessment)
    elif is_near and not was.deadline_told:
        news = _News("deadline", "", "No decision yet", assessment)
    return news, ToldEvent(
        level,
        float(pc) if words else float(was.pc),
        was.deadline_told or is_near,
        was.alerts + bool(words),
        _place(assessment.event.latest),
        now.replace(hour=0, minute=0, second=0, microsecond=0).timestamp(),
    )


def _source_alerts(
    file: DeskFile, store: DeskStore, state: AlertState, now: datetime, link: str
) -> list[Alert]:
    """Return an alert for each source that has gone down since the last round."""
    alerts, are_down = [], {}
    for source in file.sources:
        status = source_status(source, store, now)
        are_down[source.key] = status.is_down
        if status.is_down and not state.sources.get(source.key):
            lines = status.text, "A dead feed looks like a quiet sky: check the provider's own site."
            alerts.append(
                alert("source", f"{source.key} {now}", f"{source.name} has gone silent", lines, link)
            )
    state.sources = are_down
    return alerts


def _digest(
    file: DeskFile, store: DeskStore, state: AlertState, ahead: Sequence[_OpenEvent], now: datetime, link: str
) -> list[Alert]:
    """Return the daily digest, if its time has come since the last one."""
    due = file.last_digest_time(now)
    if due is None or due.timestamp() <= (state.since or 0.0):
        return []
    state.since = due.timestamp()
    events = [each.assessment for each in ahead if each.status is not Status.CLOSED]
    levels = [each.level for each in events]
    counts = ", ".join(f"{levels.count(level):,} {level}" for level in Level if level in levels)
    subject = f"Daily digest: {count_text(len(events), 'open event')}{f' ({counts})' if counts else ''}"
    pressing = [each for each in events if each.advice.action.needs_decision]
    totals = totals_of((each.colour for each in events), now)
    sources = (source_status(source, store, now).text for source in file.sources)
    more = *(total.summary for total in totals[:_MOST_TOTALS]), *sources
    return [list_alert("digest", due.isoformat(), subject, pressing, link, *more)]
