"""One action, with its deadline and its reasons. The manual gives the rule on half a page."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from typing import Any

from closepass.common.constants import SECONDS_PER_DAY
from closepass.decision.triage import ACT_WITHIN_DAYS, Triage
from closepass.flags import Flag
from closepass.probability import Method
from closepass.results import Result, jsonable
from closepass.results.levels import Level
from closepass.results.reassurance import SafeWording
from closepass.results.wording import duration_text, minute_text, pc_text

PREPARE_FROM_CHANCE = 0.05  # of red
PREPARE_WITHIN_SIGMA_FACTOR = 1.5
_RECORD_ENDS_AT = 1e-3  # hardly any past event was higher
_MOST_REASONS = 3
_HARMLESS_ON_GREEN = ("update_overdue", "worst_case")
_FULL_MESSAGE = "a full CDM, with states and both covariances"
# What to ask for, by the flag that stands in the way.
_REQUESTS = {
    "only_trials": "a screening of the ephemeris that is being flown",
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
    """The most pressing first."""

    ACT = "act"
    PREPARE = "prepare"
    GET_DATA = "get_data"
    WATCH = "watch"
    NONE = "none"
    PASSED = "passed"

    @property
    def label(self) -> str:
        """For a list."""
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
    action: Action
    decide_by: datetime | None  # None once TCA has passed, or where the updates have no dates
    days_left: float | None  # until then; negative once it has passed
    reasons: tuple[str, ...]

    @property
    def title(self) -> str:
        return _SENTENCES[self.action]

    @property
    def deadline(self) -> str:
        """In words; empty where there is nothing to decide."""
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


def advise(triage: Triage, now: datetime | None = None) -> Advice:
    """As at `now`, or else at the event's newest message."""
    standing, event = triage.standing, triage.standing.event
    now = now or event.latest.time
    to_tca: float | None = event.latest.days_to_tca
    if event.tca:  # a message with no date of its own leaves the time left unknown
        to_tca = (event.tca - now).total_seconds() / SECONDS_PER_DAY if now else None
    if to_tca is not None and to_tca <= 0:
        last = "" if standing.pc is None else f", with Pc {pc_text(standing.pc)}"
        reason = f"TCA was {duration_text(abs(to_tca))} ago. The event was {standing.level}{last}."
        return Advice(Action.PASSED, None, None, (reason,))
    days_left = None if to_tca is None else to_tca - triage.commit_days
    action, reasons = _rule(triage, triage.warnings(now), is_due=(days_left or 0.0) <= ACT_WITHIN_DAYS)
    if action.needs_decision and (coordination := _coordination(triage)):
        reasons = [*reasons[: _MOST_REASONS - 1], coordination]
    return Advice(action, triage.commit_time, days_left, tuple(reasons[:_MOST_REASONS]))


def _rule(triage: Triage, warnings: tuple[Flag, ...], *, is_due: bool) -> tuple[Action, list[str]]:
    standing = triage.standing
    level, thresholds = standing.level, standing.settings.thresholds
    is_bound = standing.headline.risk.method is Method.WORST_CASE
    doubts = [flag for flag in warnings if flag.forbids(thresholds.red) or flag.code in _REQUESTS]
    if level is Level.UNKNOWN:
        return Action.GET_DATA, _request(doubts or list(warnings))
    colour = f"Pc is {level}: {'at worst ' * is_bound}{pc_text(standing.pc)}."
    if level is Level.RED:
        action = Action.GET_DATA if is_bound else Action.ACT if is_due else Action.PREPARE
        said = _request(doubts)[:1] if doubts else [flag.text for flag in warnings]
        return action, [colour, *said, *([] if is_due or doubts else _outlook(triage))]
    red_opinions = [
        f"{each.name} is red: {pc_text(each.pc)}."
        for each in triage.opinions
        if each.counts and each.pc >= thresholds.red
    ]
    signs = red_opinions + (_signs_of_red(triage) if level is Level.YELLOW and not is_bound else [])
    if signs:
        return Action.PREPARE, [colour, *signs[:1], *(_request(doubts)[:1] if doubts else signs[1:])]
    # A green that is only old has most often left the screening volume, and will get no update.
    if doubts := [flag for flag in doubts if level is Level.YELLOW or flag.code not in _HARMLESS_ON_GREEN]:
        return Action.GET_DATA, [*_request(doubts), colour]
    if level is Level.GREEN and not warnings and standing.clearance.allows(standing.pc):
        return Action.NONE, [colour]
    return Action.WATCH, [colour, *(flag.text for flag in warnings), *_outlook(triage)]


def _signs_of_red(triage: Triage) -> list[str]:
    """Why a yellow may well be red when it matters."""
    is_likely = triage.chance_of_red and triage.chance_of_red[0].value >= PREPARE_FROM_CHANCE
    signs = _outlook(triage) if is_likely else []
    if not isinstance(triage.robust, Flag):
        margin = triage.robust.margins.both
        sides = (margin.smaller, margin.level_if_smaller), (margin.larger, margin.level_if_larger)
        signs += [
            f"It is red if both objects' errors are {factor:.2g} times those stated."
            for factor, beyond in sides
            if factor and beyond is Level.RED and max(factor, 1 / factor) <= PREPARE_WITHIN_SIGMA_FACTOR
        ]
    return signs


def _outlook(triage: Triage) -> list[str]:
    if triage.standing.level is Level.GREEN or not triage.chance_of_red:
        return []
    chance, when = triage.chance_of_red
    if chance.record:
        return [chance.text] if (triage.standing.pc or 0.0) < _RECORD_ENDS_AT else []
    return [f"The chance of red {when} is {chance.figure}."]


def _request(doubts: list[Flag]) -> list[str]:
    """What to ask for, then why."""
    wanted = dict.fromkeys(_REQUESTS.get(flag.code, "the provider's original CDM") for flag in doubts[:2])
    return [f"Ask for {', and for '.join(wanted) or _FULL_MESSAGE}.", *(flag.text for flag in doubts[:1])]


def _coordination(triage: Triage) -> str | None:
    other, fleet = triage.other, triage.standing.settings.fleet
    stuck = "" if triage.satellite.can_move else "This satellite cannot manoeuvre. "
    if other.id in fleet.satellites:
        return f"{stuck}{fleet.name_of(other)} is in this fleet too: plan for one of the two."
    if not other.maneuverable:
        return stuck.strip() or None
    contact = f": {other.contact}" if other.contact else "; the message gives no contact"
    return f"{stuck}{other.name} can manoeuvre, so agree with its operator who moves{contact}."
