"""Which events the overview draws, in which lanes, and what it says of them."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple, Self

from closepass.assessment import Assessment
from closepass.decision.advice import Advice
from closepass.decision.totals import Total, totals_of
from closepass.results.levels import Level
from closepass.results.wording import count_text, duration_text

_MOST_MARKS = 4_000
_MOST_PROVIDERS = 6


class Mark(NamedTuple):
    """One event in the picture."""

    assessment: Assessment
    days: float  # to TCA
    advice: Advice | None  # None where there is nothing to decide


class Lane(NamedTuple):
    """One satellite's row in the picture."""

    satellite_id: str
    name: str
    marks: list[Mark]  # worst first
    total: Total | None  # of the coming week; undated and past events have none


@dataclass(frozen=True)
class Week:
    """The events that lie ahead, in a lane for each satellite.

    If none lies ahead, it has the past events instead, each as it stood at its last message.
    """

    lanes: list[Lane]
    is_past: bool
    events: int

    @classmethod
    def of(cls, worst_first: list[Assessment]) -> Self:
        marks = [
            Mark(each, each.days_to_tca, each.advice if each.advice.deadline else None)
            for each in worst_first
            if each.days_to_tca > 0
        ]
        is_past, now = not marks, worst_first[0].now
        totals = totals_of((mark.assessment.colour for mark in marks), now) if now else []
        if is_past:
            marks = [Mark(each, max(each.headline.days_to_tca, 0.0), None) for each in worst_first]
        by_satellite: dict[str, list[Mark]] = {}
        for mark in marks:
            by_satellite.setdefault(mark.assessment.ours.id, []).append(mark)
        total_of = {each.satellite_id: each for each in totals}
        most = _MOST_MARKS // len(by_satellite)
        lanes = [
            Lane(key, own[0].assessment.ours.name, _worst(own, most), total_of.get(key))
            for key, own in by_satellite.items()
        ]
        return cls(lanes, is_past, len(marks))

    @property
    def marks(self) -> list[Mark]:
        return [mark for lane in self.lanes for mark in lane.marks]

    @property
    def finding(self) -> str:
        """The sentence that says how many events need a decision, and which of them comes first."""
        if self.is_past:
            return f"No approach lies ahead: {count_text(self.events, 'open event')} passed."
        pressing = [
            (mark.advice.days_left or 0.0, mark.advice, mark.assessment)
            for mark in self.marks
            if mark.advice and mark.advice.action.needs_decision
        ]
        ahead = count_text(self.events, "event")
        if not pressing:
            yellows = sum(mark.assessment.level is Level.YELLOW for mark in self.marks)
            return f"Of {ahead} ahead, none asks for a decision yet; {yellows or 'none'} yellow."
        # A red comes before any other colour, and then the nearest deadline.
        _, advice, first = min(pressing, key=lambda each: (each[2].level is not Level.RED, each[0]))
        verb = "needs" if len(pressing) == 1 else "need"
        return (
            f"{len(pressing):,} of {ahead} ahead {verb} a decision. "
            f"First: {first.ours.name} / {first.other.name}, {deadline_text(advice)}."
        )


def deliveries(assessments: list[Assessment], clock: datetime) -> list[str]:
    """Return the age of each provider's newest message, the most recent first."""
    newest: dict[str, datetime] = {}
    for update in (assessment.event.latest for assessment in assessments if not assessment.event.simulated):
        if update.time:
            provider = update.originator or "Files"
            newest[provider] = max(update.time, newest.get(provider, update.time))
    return [
        f"{provider}: newest message {age_text((clock - time) / timedelta(days=1))}."
        for provider, time in sorted(newest.items(), key=lambda item: item[1], reverse=True)[:_MOST_PROVIDERS]
    ]


def age_text(days: float) -> str:
    return f"{duration_text(days)} old" if days >= 0 else "future-dated"


def deadline_text(advice: Advice) -> str:
    """Return the time to decide in the few words that fit in a row."""
    if not advice.deadline or advice.days_left is None:
        return ""
    span = duration_text(abs(advice.days_left))
    if advice.days_left >= 0:
        return f"decide in {span}"
    return f"due {span} ago" if advice.action.needs_decision else ""


def _worst(marks: list[Mark], most: int) -> list[Mark]:
    """Return the first `most` marks, and any others that are not green or that need a decision."""
    return [
        mark
        for place, mark in enumerate(marks)
        if place < most or mark.advice or mark.assessment.level is not Level.GREEN
    ]
