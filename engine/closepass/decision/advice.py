"""The advice for an event: one action, with its deadline and its reasons. docs/decision.md gives the rule."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from typing import Any

from closepass.common.constants import SECONDS_PER_DAY
from closepass.decision.analyses import ACT_WITHIN_DAYS, ChanceOfRed, EventAnalyses
from closepass.decision.attempt import failures_among
from closepass.flags import Flag
from closepass.probability import Method
from closepass.results import Result, jsonable
from closepass.results.levels import Level
from closepass.results.reassurance import SafeWording
from closepass.results.wording import duration_text, minute_text, pc_text

# A yellow calls for preparing a manoeuvre from this chance of red, or if this error in its sigmas makes it
# red.
PREPARE_FROM_CHANCE = 0.05
PREPARE_WITHIN_SIGMA_FACTOR = 1.5
# Hardly any past event had a higher Pc, so the record of past events says nothing of one that does.
_HIGHEST_PRECEDENT_PC = 1e-3
_MOST_REASONS = 3
_HARMLESS_ON_GREEN = ("update_overdue", "worst_case")
_FULL_MESSAGE = "a full CDM, with states and both covariances"
# What to ask for, by the flag that stands in the way.
_REQUESTS = {
    "only_trials": "a screening of the ephemeris that is being flown",
    "colour_held": "a new message",
    "ephemeris_unconfirmed": "confirmation that the later ephemeris is the one being flown",
    "newer_rejected": "the newest message again",
    "may_be_cut": "the message again, whole",
    **dict.fromkeys(("pc_rounded", "states_rounded", "covariance_rounded"), "the file with all its digits"),
    "covariance_too_wide": "new tracking, to narrow the errors",
    "velocity_covariance_assumed": "the full 6 by 6 covariances",
    "no_pc": _FULL_MESSAGE,
    "no_covariance": "new tracking, and a CDM with both covariances",
    "worst_case": "the missing covariance",
    "covariance_impossible": "a new orbit fit, with its covariance",
    "nearby_approach": "a CDM for each approach of the pair within this orbit",
    "unverified": "a Monte Carlo analysis from the provider",
    "tracking_poor": "new tracking and a new orbit fit",
    "update_overdue": "a new screening",
}


class Action(StrEnum):
    """What the operator should do about an event. The most pressing comes first."""

    ACT = "act"
    PREPARE = "prepare"
    GET_DATA = "get_data"
    WATCH = "watch"
    NONE = "none"
    PASSED = "passed"

    @property
    def label(self) -> str:
        """The short name that a list shows."""
        return {Action.GET_DATA: "Get data", Action.NONE: "No action"}.get(self, self.capitalize())

    @property
    def needs_decision(self) -> bool:
        return self in (Action.ACT, Action.PREPARE, Action.GET_DATA)


_SENTENCES = {
    Action.ACT: "Act now",
    Action.PREPARE: "Prepare a manoeuvre",
    Action.GET_DATA: "Get data",
    Action.WATCH: "Watch",
    Action.NONE: SafeWording.NO_ACTION.value,
    Action.PASSED: "The approach has passed",
}


@dataclass(frozen=True, eq=False, repr=False)
class Advice(Result):
    """What to do about an event, by when, and why."""

    action: Action
    # The time to decide. It is None once TCA has passed, or where the updates have no dates.
    decide_by: datetime | None
    # The days until the time to decide, which are negative once it has passed.
    days_left: float | None
    reasons: tuple[str, ...]
    # The flag of a forecast that the rule would have used, if that forecast failed.
    failures: tuple[Flag, ...] = ()

    @property
    def title(self) -> str:
        return _SENTENCES[self.action]

    @property
    def deadline(self) -> str:
        """The time to decide in words. It is empty where there is nothing to decide."""
        if self.days_left is None or self.action is Action.NONE:
            return ""
        span = duration_text(abs(self.days_left))
        if self.days_left < 0:
            return f"The time to decide passed {span} ago"
        return (
            f"Decide by {minute_text(self.decide_by)}, in {span}" if self.decide_by else f"Decide in {span}"
        )

    @property
    def summary(self) -> str:
        return " ".join((*(f"{part}." for part in (self.title, self.deadline) if part), *self.reasons))

    def to_dict(self) -> dict[str, Any]:
        return {
            "action": self.action.value,
            "decide_by": jsonable(self.decide_by),
            "reasons": [*self.reasons],
        }


def advise(analyses: EventAnalyses, at: datetime | None) -> Advice:
    """Return the advice for an event at the time `at`."""
    colour, event = analyses.colour, analyses.colour.event
    days_to_tca: float | None = event.latest.days_to_tca
    if event.tca:  # If no message has a date, the time left is not known.
        days_to_tca = (event.tca - at).total_seconds() / SECONDS_PER_DAY if at else None
    if days_to_tca is not None and days_to_tca <= 0:
        last = "" if colour.pc is None else f", with Pc {pc_text(colour.pc)}"
        reason = f"TCA was {duration_text(abs(days_to_tca))} ago. The event was {colour.level}{last}."
        return Advice(Action.PASSED, None, None, (reason,))
    days_left = None if days_to_tca is None else days_to_tca - analyses.decision_lead_days
    is_due = (days_left or 0.0) <= ACT_WITHIN_DAYS
    warnings = [flag for flag in analyses.decision_flags(at) if flag.warns(colour.settings.thresholds.green)]
    action, reasons = _rule(analyses, warnings, is_due=is_due)
    if action.needs_decision and (coordination := _coordination(analyses)):
        reasons = [*reasons[: _MOST_REASONS - 1], coordination]
    uses_forecast = colour.level is Level.YELLOW or (colour.level is Level.RED and not is_due)
    failures = failures_among(analyses.chance_of_red) if uses_forecast else ()
    return Advice(action, analyses.decision_time, days_left, tuple(reasons[:_MOST_REASONS]), failures)


def _rule(analyses: EventAnalyses, warnings: list[Flag], *, is_due: bool) -> tuple[Action, list[str]]:
    """Return the action for an event whose TCA is still ahead, and its reasons in order of weight."""
    colour = analyses.colour
    level, thresholds = colour.level, colour.settings.thresholds
    is_bound = colour.headline.risk.method is Method.WORST_CASE
    doubts = [flag for flag in warnings if flag.forbids(thresholds.red) or flag.code in _REQUESTS]
    if level is Level.UNKNOWN:
        return Action.GET_DATA, _request(doubts or warnings)
    finding = f"Pc is {level}: {'at worst ' if is_bound else ''}{pc_text(colour.pc)}."
    if level is Level.RED:
        action = Action.ACT if is_due else Action.PREPARE
        said = _request(doubts)[:1] if doubts else [flag.text for flag in warnings]
        outlook = [] if is_due or doubts else _outlook(analyses)
        return Action.GET_DATA if is_bound else action, [finding, *said, *outlook]
    signs = [
        f"{each.name} is red: {pc_text(each.pc)}."
        for each in analyses.opinions
        if each.affects_decision and each.pc >= thresholds.red
    ]
    if level is Level.YELLOW and not is_bound:
        signs += _signs_of_red(analyses)
    if signs:
        return Action.PREPARE, [finding, *signs[:1], *(_request(doubts)[:1] if doubts else signs[1:])]
    # A green that is only old has most often left the screening volume, and will get no update.
    if doubts := [flag for flag in doubts if level is Level.YELLOW or flag.code not in _HARMLESS_ON_GREEN]:
        return Action.GET_DATA, [*_request(doubts), finding]
    if level is Level.GREEN and not warnings and colour.clearance.allows(colour.pc):
        return Action.NONE, [finding]
    return Action.WATCH, [finding, *(flag.text for flag in warnings), *_outlook(analyses)]


def _signs_of_red(analyses: EventAnalyses) -> list[str]:
    """Return the reasons why a yellow may well be red when it matters."""
    forecast = analyses.chance_of_red
    is_likely = isinstance(forecast, ChanceOfRed) and forecast.chance.value >= PREPARE_FROM_CHANCE
    signs = _outlook(analyses) if is_likely else []
    if not isinstance(analyses.robust, Flag):
        margin = analyses.robust.margins.both
        sides = (margin.smaller, margin.level_if_smaller), (margin.larger, margin.level_if_larger)
        signs += [
            f"It is red if both objects' errors are {factor:.2g} times those stated."
            for factor, beyond in sides
            if factor and beyond is Level.RED and max(factor, 1 / factor) <= PREPARE_WITHIN_SIGMA_FACTOR
        ]
    return signs


def _outlook(analyses: EventAnalyses) -> list[str]:
    """Return a sentence on the chance of red, or no sentence where there is no forecast."""
    if not isinstance(analyses.chance_of_red, ChanceOfRed):
        return []
    chance, when = analyses.chance_of_red
    if chance.record:
        return [chance.text] if (analyses.colour.pc or 0.0) < _HIGHEST_PRECEDENT_PC else []
    return [f"The chance of red {when} is {chance.figure}."]


def _request(doubts: list[Flag]) -> list[str]:
    """Return a sentence that says what to ask for, and one that says why."""
    wanted = dict.fromkeys(_REQUESTS.get(flag.code, "the provider's original CDM") for flag in doubts[:2])
    return [f"Ask for {', and for '.join(wanted) or _FULL_MESSAGE}.", *(flag.text for flag in doubts[:1])]


def _coordination(analyses: EventAnalyses) -> str | None:
    """Return a sentence on who can move, unless our satellite is the only one that can."""
    colour, fleet = analyses.colour, analyses.colour.settings.fleet
    update, primary_is_ours = colour.headline.update, fleet.own(colour.event)[0] is colour.event.primary
    other = update.secondary if primary_is_ours else update.primary
    stuck = "" if analyses.satellite.can_move else "This satellite cannot manoeuvre. "
    if other.id in fleet.satellites:
        return f"{stuck}{fleet.name_of(other)} is in this fleet too: plan for one of the two."
    if not other.maneuverable:
        return stuck.strip() or None
    contact = f": {other.contact}" if other.contact else "; the message gives no contact"
    return f"{stuck}{other.name} can manoeuvre, so agree with its operator who moves{contact}."
