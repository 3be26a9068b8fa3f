"""Which events the overview draws, in which lanes, and what it says of them."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple, Self

from closepass.common.constants import SECONDS_PER_DAY
from closepass.decision.advice import Advice
from closepass.decision.totals import Total
from closepass.results.levels import Level
from closepass.results.wording import count_text, duration_text
from closepass_dashboard.listing import Listing, totals

_MOST_MARKS = 4_000
_MOST_PROVIDERS = 6


class Mark(NamedTuple):
    listing: Listing
    days: float  # to TCA
    advice: Advice | None  # None where there is nothing to decide


class Lane(NamedTuple):
    satellite_id: str
    name: str
    marks: list[Mark]  # worst first
    total: Total | None  # of the coming week; undated and past events have none


@dataclass(frozen=True)
class Week:
    """The events ahead. With none, the past ones, each as it stood at its last message."""

    lanes: list[Lane]
    is_past: bool
    events: int

    @classmethod
    def of(cls, worst_first: list[Listing], clock: datetime) -> Self:
        timed = [(listing, days_to_tca(listing, clock)) for listing in worst_first]
        marks = [Mark(listing, days, _advice(listing, clock)) for listing, days in timed if days > 0]
        is_past = not marks
        if is_past:
            marks = [Mark(each, max(each.standing.headline.days_to_tca, 0.0), None) for each in worst_first]
        lanes: dict[tuple[str, bool], list[Mark]] = {}
        for mark in marks:
            lanes.setdefault((mark.listing.ours.id, mark.listing.simulated), []).append(mark)
        by_satellite = {} if is_past else _totals([mark.listing for mark in marks], clock)
        most = _MOST_MARKS // max(len(lanes), 1)
        return cls(
            [
                Lane(key[0], own[0].listing.satellite_name, _worst(own, most), by_satellite.get(key))
                for key, own in lanes.items()
            ],
            is_past,
            len(marks),
        )

    @property
    def marks(self) -> list[Mark]:
        return [mark for lane in self.lanes for mark in lane.marks]

    @property
    def finding(self) -> str:
        if self.is_past:
            return f"No approach lies ahead: {count_text(self.events, 'open event')} passed."
        pressing = [
            (mark.advice.days_left or 0.0, mark.advice, mark.listing)
            for mark in self.marks
            if mark.advice and mark.advice.action.needs_decision
        ]
        ahead = count_text(self.events, "event")
        if not pressing:
            yellows = sum(mark.listing.level is Level.YELLOW for mark in self.marks)
            return f"Of {ahead} ahead, none asks for a decision yet; {yellows or 'none'} yellow."
        _, advice, first = min(pressing, key=lambda each: (each[2].level is not Level.RED, each[0]))
        verb = "needs" if len(pressing) == 1 else "need"
        return (
            f"{len(pressing):,} of {ahead} ahead {verb} a decision. "
            f"First: {first.satellite_name} / {first.other.name}, {deadline_text(advice)}."
        )


def deliveries(listings: list[Listing], clock: datetime) -> list[str]:
    """The age of each provider's newest message, the most recent first."""
    newest: dict[str, datetime] = {}
    for update in (listing.event.latest for listing in listings if not listing.simulated):
        if update.time:
            provider = update.originator or "Files"
            newest[provider] = max(update.time, newest.get(provider, update.time))
    return [
        f"{provider}: newest message {age_text((clock - time) / timedelta(days=1))}."
        for provider, time in sorted(newest.items(), key=lambda item: item[1], reverse=True)[:_MOST_PROVIDERS]
    ]


def days_to_tca(listing: Listing, clock: datetime) -> float:
    now, tca = listing.now(clock), listing.event.tca
    return (tca - now).total_seconds() / SECONDS_PER_DAY if now and tca else listing.event.latest.days_to_tca


def age_text(days: float) -> str:
    return f"{duration_text(days)} old" if days >= 0 else "future-dated"


def deadline_text(advice: Advice) -> str:
    """The short form, for a row."""
    if not advice.deadline or advice.days_left is None:
        return ""
    span = duration_text(abs(advice.days_left))
    if advice.days_left >= 0:
        return f"decide in {span}"
    return f"due {span} ago" if advice.action.needs_decision else ""


def _advice(listing: Listing, clock: datetime) -> Advice | None:
    advice = listing.advice(clock)
    return advice if advice.deadline else None


def _worst(marks: list[Mark], most: int) -> list[Mark]:
    """Only what is green and needs no decision may be left out."""
    return [
        mark
        for place, mark in enumerate(marks)
        if place < most or mark.advice or mark.listing.level is not Level.GREEN
    ]


def _totals(ahead: list[Listing], clock: datetime) -> dict[tuple[str, bool], Total]:
    real = totals((each for each in ahead if not each.simulated), clock)
    simulated = [each for each in ahead if each.simulated]
    # Each simulated event stands at its own newest message, and the week starts at the first of those.
    start = min(filter(None, (each.now() for each in simulated)), default=clock)
    return {(total.satellite_id, False): total for total in real} | {
        (total.satellite_id, True): total for total in totals(simulated, start)
    }
