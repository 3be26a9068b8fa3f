"""Which alerts are due. What has been told is kept with them, so that a restart tells nothing twice."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from closepass.decision.advice import Action, Advice, advise
from closepass.decision.totals import Exposure, week_totals
from closepass.decision.triage import Triage
from closepass.desk.alerts.alert import Alert, alert, event_alert, list_alert, time_of
from closepass.desk.desk_file import DeskFile
from closepass.desk.memory import Memory
from closepass.desk.status import source_status
from closepass.messages import Event, Update, pair_key
from closepass.results.levels import Level
from closepass.results.wording import count_text
from closepass.workspace import Status

_WORSE_BY = 10.0  # a red is told again when its Pc has risen by this factor
_STORM = 5  # more events than this in one round, or twice as many in the window, make one summary
_STORM_WINDOW, _STORM_LULL = timedelta(minutes=10), timedelta(seconds=30)
_REMEMBERED = timedelta(days=30)
_MOST_TOTALS = 10


class Watched(NamedTuple):
    triage: Triage
    status: Status


class _News(NamedTuple):
    kind: str
    key: str
    words: str
    triage: Triage


def queue_alerts(desk: DeskFile, memory: Memory, events: Sequence[Watched], now: datetime, link: str) -> None:
    before = memory.fact("alerts") or {}
    told = {"since": now.timestamp(), "events": {}, "recent": [], "held": None, "sources": {}} | before
    ahead = [(each, advise(each.triage, time_of(each.triage, now))) for each in events]
    ahead = [(each, advice) for each, advice in ahead if advice.action is not Action.PASSED]
    alerts = [
        *_of_events(desk, told, ahead, now, link),
        *_of_sources(desk, memory, told, now, link),
        *_digest(desk, memory, told, ahead, now, link),
    ]
    if alerts or told != before:
        memory.keep({"alerts": told}, alerts, desk.channels, now)


def _of_events(
    desk: DeskFile, told: dict[str, Any], ahead: list[tuple[Watched, Advice]], now: datetime, link: str
) -> list[Alert]:
    oldest, window_start = (now - _REMEMBERED).timestamp(), (now - _STORM_WINDOW).timestamp()
    known = {event_id: each for event_id, each in told["events"].items() if each["seen"] > oldest}
    _follow_merges(known, [watched.triage.standing.event for watched, _ in ahead])
    news = []
    for watched, advice in ahead:
        event_id = watched.triage.standing.event.id
        found, known[event_id] = _news(desk, watched, advice, known.get(event_id), now)
        news += [found] if found else []
    recent = [moment for moment in told["recent"] if moment > window_start]
    is_storm = bool(news and recent) and len(recent) + len(news) > 2 * _STORM
    told["held"] = _held(told["held"], len(news), now) if is_storm else None
    if told["held"]:
        return []  # nothing is marked as told, so the summary will have it
    is_first = not told["events"]
    count = 0 if is_first else min(len(news), 2 * _STORM)
    told.update(events=known, recent=recent + [now.timestamp()] * count)
    if len(news) > (1 if is_storm or is_first else _STORM):
        subject = f"{len(news):,} events need attention"
        return [list_alert("summary", now.isoformat(), subject, [each.triage for each in news], now, link)]
    return [event_alert(*each, now, link) for each in news]


def _held(held: dict[str, float] | None, count: int, now: datetime) -> dict[str, float] | None:
    """A storm's news waits until there has been no more for a while. None once it has waited enough."""
    moment = now.timestamp()
    if not held or held["count"] != count:
        held = {"since": held["since"] if held else moment, "count": count, "last": moment}
    is_calm = moment - held["last"] >= _STORM_LULL.total_seconds()
    return None if is_calm or moment - held["since"] >= _STORM_WINDOW.total_seconds() else held


def _follow_merges(known: dict[str, dict[str, Any]], events: list[Event]) -> None:
    """An event that has taken in another counts as told of whichever was worse."""
    gone = {known[each].get("place"): each for each in known.keys() - {event.id for event in events}}
    for event in events if gone else ():
        if merged := [known.pop(gone.pop(each)) for each in {*map(_place, event.updates)} & gone.keys()]:
            merged += [known[event.id]] if event.id in known else []
            worst = min(merged, key=lambda each: (Level(each["level"]).rank, -each["pc"]))
            known[event.id] = worst | {
                key: max(each[key] for each in merged) for key in ("deadline_told", "alerts")
            }


def _place(update: Update) -> str:
    return f"{pair_key(update)} {update.tca} {update.simulated}"


def _news(
    desk: DeskFile, watched: Watched, advice: Advice, last: dict[str, Any] | None, now: datetime
) -> tuple[_News | None, dict[str, Any]]:
    """What is new of one event, and what to remember of it."""
    standing = watched.triage.standing
    level, pc = standing.level, standing.pc or 0.0
    was = last or {"level": None, "pc": pc, "deadline_told": False, "alerts": 0}
    words = None
    if level in (Level.RED, Level.UNKNOWN) and level != was["level"]:
        # Whoever closed it needs to hear only that it is worse.
        if watched.status is not Status.CLOSED or (last and level.rank < Level(last["level"]).rank):
            words = f"Turned {level}" if last else f"New {level}"
    elif level is Level.RED and pc >= _WORSE_BY * was["pc"] > 0:
        words = "Worse red"
    is_undecided = advice.action.needs_decision and watched.status in (Status.OPEN, Status.WATCHING)
    is_near = is_undecided and advice.days_left is not None and advice.days_left * 24 <= desk.deadline_hours
    news = None
    if words:
        news = _News("level", f"{was['alerts']} {now.date()}", words, watched.triage)
    elif is_near and not was["deadline_told"]:
        news = _News("deadline", "", "No decision yet", watched.triage)
    return news, {
        "level": level.value,
        "place": _place(standing.event.latest),
        "pc": pc if words else was["pc"],
        "deadline_told": was["deadline_told"] or is_near,
        "alerts": was["alerts"] + bool(words),
        "seen": now.replace(hour=0, minute=0, second=0, microsecond=0).timestamp(),
    }


def _of_sources(
    desk: DeskFile, memory: Memory, told: dict[str, Any], now: datetime, link: str
) -> list[Alert]:
    """One for each spell of trouble."""
    alerts, troubled = [], {}
    for source in desk.sources:
        status = source_status(source, memory, now)
        troubled[source.key] = status.is_down
        if status.is_down and not told["sources"].get(source.key):
            lines = status.text, "A dead feed looks like a quiet sky: check the provider's own site."
            alerts.append(
                alert("source", f"{source.key} {now}", f"{source.name} has gone silent", lines, link)
            )
    told["sources"] = troubled
    return alerts


def _digest(
    desk: DeskFile,
    memory: Memory,
    told: dict[str, Any],
    ahead: list[tuple[Watched, Advice]],
    now: datetime,
    link: str,
) -> list[Alert]:
    due = desk.last_digest_time(now)
    if due is None or due.timestamp() <= told["since"]:
        return []
    told["since"] = due.timestamp()
    events = [(each.triage, advice) for each, advice in ahead if each.status is not Status.CLOSED]
    levels = [triage.standing.level for triage, _ in events]
    counts = ", ".join(f"{levels.count(level):,} {level}" for level in Level if level in levels)
    subject = f"Daily digest: {count_text(len(events), 'open event')}{f' ({counts})' if counts else ''}"
    pressing = [triage for triage, advice in events if advice.action.needs_decision]
    totals = week_totals((each for triage, _ in events for each in Exposure.of(triage.standing)), now)
    sources = (source_status(source, memory, now).text for source in desk.sources)
    more = *(total.summary for total in totals[:_MOST_TOTALS]), *sources
    return [list_alert("digest", due.isoformat(), subject, pressing, now, link, *more)]
