"""One plan for a satellite and all its open events."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from closepass.assessment import settings_with
from closepass.common.caching import cached_property
from closepass.common.errors import InputError, Unavailable
from closepass.common.progress import Progress, silent
from closepass.decision.standing import Standing
from closepass.flags import Flag, distinct
from closepass.maneuver.outcomes import EventOutcome, any_of, outcomes_of
from closepass.maneuver.saved_plan import PLAN_VERSION, SavedBurn, SavedPlan
from closepass.maneuver.situation import Situation, chosen_standing, events_for, obstacle_to
from closepass.maneuver.solver import Approach, Burn, BurnKind, BurnMap, Outcome, Planner, burn_map
from closepass.maneuver.solver.burns import LARGEST_BURN_MPS, dv_text, total_mps
from closepass.maneuver.solver.planner import headline_pc
from closepass.maneuver.trials import screenings, trial_name
from closepass.maneuver.waiting import Wait, waits
from closepass.messages import Catalog, Event
from closepass.results import Result, jsonable
from closepass.results.reassurance import SafeWording
from closepass.results.wording import count_text, duration_text, pc_text
from closepass.settings import Settings

if TYPE_CHECKING:
    import pandas as pd

# The best that can be done is offered only if it takes the total Pc below this share of what it was.
_WORTH_FLYING = 0.9
_EVEN_DRAG_ECCENTRICITY = 0.01
_MAP_RANGE_MPS, _MAP_BEYOND_PLAN = 0.05, 4.0

_NEEDS_SCREENING = Flag(
    "needs_screening",
    "Only the events loaded here are checked. The new orbit still needs screening against the catalogue.",
)


class RealismCheck(NamedTuple):
    """A plan under the realism profile. `plan` is one that holds, if this one does not and another does."""

    pc: float | None  # the highest of its events
    holds: bool
    measured: bool
    plan: Plan | None

    @property
    def summary(self) -> str:
        errors = "Under the realism profile" if self.measured else "Under errors typical of low orbits"
        if self.pc is None:
            return f"{errors}, the Pc after this plan cannot be computed."
        if self.holds:
            return f"{errors} the plan still holds: Pc is {pc_text(self.pc)} at most."
        other = (
            f"A plan of {dv_text(self.plan.delta_v_mps)} would hold"
            if self.plan
            else "No plan that holds was found"
        )
        return f"{errors}, Pc would be {pc_text(self.pc)}. {other}."


@dataclass(frozen=True, eq=False, repr=False)
class Plan(Result):
    """`events` has the one that was asked about first. With no burns, none is needed or none was found."""

    situation: Situation
    burns: tuple[Burn, ...]
    events: tuple[EventOutcome, ...]
    obstacle: Flag | None = None  # why nothing could be planned for the first event
    _planner: Planner | None = field(default=None)

    @property
    def event(self) -> str:
        return self.events[0].id

    @property
    def target_pc(self) -> float:
        return self.situation.target_pc

    @property
    def delta_v_mps(self) -> float:
        return total_mps(self.burns)

    @property
    def reaches_target(self) -> bool:
        """Whether every event ends below the target, and none is in doubt."""
        return all(each.is_cleared for each in self.events)

    @property
    def total_pc_before(self) -> float:
        return any_of(each.pc_before for each in self.events)

    @property
    def total_pc_after(self) -> float | None:
        known = all(each.pc_after is not None for each in self.events)
        return any_of(each.pc_after for each in self.events) if known else None

    @property
    def trial_name(self) -> str | None:
        """What to call its ephemeris, so that the provider's messages for it are read as a trial."""
        return trial_name(self.situation.body, self.burns) if self.burns else None

    @property
    def action(self) -> str:
        """The burns in a few words."""
        first = self.burns[0]
        if len(self.burns) == 1:
            return str(first)
        since = f"from {first.start:%Y-%m-%d %H:%M:%S} UTC"
        if first.kind is BurnKind.DRAG:
            length = duration_text(sum(burn.duration_s for burn in self.burns) / 86400)
            return f"brake {len(self.burns)} times, {length} in all, {since}"
        return f"burn {len(self.burns)} times, {dv_text(self.delta_v_mps)} in all, {since}"

    @property
    def summary(self) -> str:
        own, target = self.events[0], pc_text(self.target_pc)
        left = [each for each in self.events if not each.is_cleared]
        comfort = SafeWording.BURN_IS_ENOUGH if self.burns else SafeWording.NO_BURN
        words = None if left else own.clearance.say(comfort, own.pc_after)
        if not self.burns:
            if words:
                whose = "Pc is" if len(self.events) == 1 else f"all {len(self.events)} events are"
                return f"{words}: {whose} below the target of {target}."
            if self.obstacle and not own.is_cleared:
                return self.obstacle.text
            if any((each.pc_after or 0.0) >= self.target_pc for each in left):
                return (
                    self.obstacle.text
                    if self.obstacle
                    else f"No burn was found that takes Pc below {target}."
                )
            return f"No burn is planned, but {self._left_text(left)}"
        action = self.action[0].upper() + self.action[1:]
        change = f"Pc goes from {pc_text(own.pc_before)} to {pc_text(own.pc_after)}"
        if words:
            whom = f" for all {len(self.events)} events" if len(self.events) > 1 else ""
            return f"{action}. That {words} of {target}{whom}: {change}."
        if self._planner and any((each.pc_after or 0.0) >= self.target_pc for each in left):
            every, whose = ("every Pc", "the total") if len(self.events) > 1 else ("Pc", "it")
            before, after = (
                pc_text(self.total_pc_before),
                pc_text(any_of(each.pc_after for each in self.events)),
            )
            best = f"At best, {self.action}: {whose} goes from {before} to {after}."
            return f"No plan takes {every} below {target}. {best}"
        return f"{action}. {change}, but {self._left_text(left)}"

    def _left_text(self, left: Sequence[EventOutcome]) -> str:
        first = left[0]
        which = "this event" if first is self.events[0] else f"the event with {first.other_object}"
        if (doubt := first.clearance.doubt) and (first.pc_after or 0.0) < self.target_pc:
            return f"{which} cannot be cleared. {doubt.text}"
        return f"{which} is not below the target of {pc_text(self.target_pc)}."

    @cached_property
    def flags(self) -> tuple[Flag, ...]:
        doubts = (each.clearance.doubt for each in reversed(self.events))
        return distinct(filter(None, (self.obstacle, *_cautions(self), *doubts)))

    @cached_property
    def waiting(self) -> tuple[Wait, ...]:
        """The least burn for each later decision. Empty unless this plan takes every Pc below the target."""
        is_enough = all((each.pc_after or 0.0) < self.target_pc for each in self.events)
        if not (self._planner and self.burns and is_enough):
            return ()
        return waits(self.situation, self._planner, self.delta_v_mps)

    @cached_property
    def realism(self) -> RealismCheck | None:
        """None without a profile for these objects, and under the typical one if there is no burn."""
        if not (checked := _under_realism(self)):
            return None
        if checked.holds or checked.pc is None or self.obstacle:
            return checked
        other = _planned(self.situation, under_realism=True)
        is_better = other.burns and (found := _under_realism(other)) and (found.pc or 1.0) < self.target_pc
        return checked._replace(plan=other) if is_better and other.burns != self.burns else checked

    def with_burns(self, burns: Iterable[Burn]) -> Plan:
        """What these burns, and not the planned ones, would do."""
        ordered, windows_s = sorted(burns, key=lambda burn: burn.start_s), self.situation.propulsion.windows_s
        for burn in ordered:
            if not any(first_s <= burn.start_s and burn.end_s <= last_s for first_s, last_s in windows_s):
                raise InputError(
                    f"A burn must come from {self.situation.earliest:%Y-%m-%d %H:%M} UTC on, before TCA, and "
                    "outside the blackouts."
                )
        return Plan(self.situation, tuple(ordered), outcomes_of(self.situation, ordered))

    def map(self, largest_mps: float | None = None, progress: Progress = silent) -> BurnMap:
        """The first event's Pc over along-track impulses near the plan. It may be `Unavailable`."""
        situation = self.situation
        if isinstance(approaches := situation.approaches[self.event], Flag):
            raise Unavailable(approaches.code, approaches.text)
        if not approaches:
            raise Unavailable("no_time_to_burn", situation.too_late)
        if largest_mps is not None and not 0 < largest_mps <= LARGEST_BURN_MPS:
            raise InputError(
                f"The largest burn must be from 0 to {LARGEST_BURN_MPS:g} m/s, not {largest_mps:g} m/s."
            )
        largest_mps = largest_mps or float(f"{_MAP_BEYOND_PLAN * self.delta_v_mps:.1g}") or _MAP_RANGE_MPS
        around_s = self.burns[0].start_s if self.burns else 0.0
        return burn_map(approaches[0], situation.propulsion, around_s, largest_mps, self.target_pc, progress)

    def saved(self) -> SavedPlan:
        """Return the plan as it is stored. That leaves out `waiting` and `realism`, which take searches."""
        return SavedPlan(
            schema=PLAN_VERSION,
            event=self.event,
            target_pc=self.target_pc,
            burns=tuple(SavedBurn.from_burn(burn) for burn in self.burns),
            events=tuple(each.saved() for each in self.events),
            flags=tuple(flag.code for flag in self.flags),
            explanations={flag.code: flag.text for flag in self.flags},
            summary=self.summary,
            satellite=self.situation.body.id,
            now=self.situation.settings.now,
            delta_v_mps=self.delta_v_mps,
            reaches_target=self.reaches_target,
            total_pc_before=self.total_pc_before,
            total_pc_after=self.total_pc_after,
            trial_name=self.trial_name,
        )

    def essentials(self) -> dict[str, Any]:
        """Return `saved()` as JSON values. This is what an event's record keeps of a chosen plan."""
        return self.saved().to_dict()

    def to_dict(self, *, against: SavedPlan | Mapping[str, Any] | None = None) -> dict[str, Any]:
        """Return the whole plan as strict JSON values, with `waiting`, `realism` and `trials`.

        Parameters
        ----------
        against
            An earlier plan, or its JSON. The messages for trial ephemerides are then compared with that
            plan and not with this one.
        """
        saved = self.saved()
        compared = against or saved
        if not isinstance(compared, SavedPlan):
            compared = SavedPlan.from_dict(compared)
        realism = None
        if check := self.realism:
            realism = check._asdict() | {"plan": check.plan.essentials() if check.plan else None}
        waiting = [each._asdict() for each in self.waiting]
        trials = [each._asdict() for each in screenings(self.situation.standings, compared)]
        return saved.to_dict() | jsonable({"waiting": waiting, "realism": realism, "trials": trials})

    def to_frame(self) -> pd.DataFrame:
        """One row an event."""
        import pandas as pd

        return pd.DataFrame([each.to_dict() for each in self.events])


def plan_maneuver(
    events: Iterable[Event] | Catalog | Event,
    settings: Settings | None = None,
    *,
    event: Event | str | None = None,
    target_pc: float | None = None,
    execution_error: float | None = None,
    under_realism: bool = False,
    progress: Progress = silent,
    **changes: Any,
) -> Plan:
    """The least burns that take all of one satellite's open events below a target Pc.

    The satellite is that of `event`, or of the worst event. The target is its own, or a thirtieth of red.
    `execution_error` is one sigma of a burn's size, as a share of it. With `under_realism`, Pc under the
    realism profile must be below the target too. Other keywords are those of `assess`.
    """
    listed = list(
        events.events if isinstance(events, Catalog) else [events] if isinstance(events, Event) else events
    )
    if isinstance(event, Event):
        listed, event = [event, *(each for each in listed if each.id != event.id)], event.id
    settings = settings_with(settings or Settings(), **changes).at_newest(listed)
    if under_realism and settings.realism is None:
        raise InputError("A plan under a realism profile needs one: name a profile, or `typical`.")
    first = chosen_standing(listed, event, settings)
    others = [Standing.of(each, settings) for each in events_for(first.event, listed, settings)]
    if first.event.tca and settings.now and first.event.tca <= settings.now:
        others = []
    others.sort(key=lambda each: (each.event.tca, each.event.id))
    if target_pc is None:
        target_pc = settings.fleet.satellite_of(first.event).target(first.settings.thresholds)
    return _planned(
        Situation((first, *others), settings, target_pc, execution_error), under_realism, progress
    )


def _planned(situation: Situation, under_realism: bool, progress: Progress = silent) -> Plan:
    idle = Plan(situation, (), outcomes_of(situation, ()), obstacle_to(situation.standings[0].headline))
    judge = partial(_cautious_pc, situation.settings) if under_realism else headline_pc

    def is_above(outcomes: Iterable[Outcome]) -> bool:
        return any((judge(each) or 0.0) >= situation.target_pc for each in outcomes)

    if not is_above(message for each in idle.events for message in each.messages):
        return idle
    try:
        if situation.approaches[idle.event] == []:
            idle = replace(idle, obstacle=Flag("no_time_to_burn", situation.too_late))
        approaches = _approaches(situation)
        if not is_above(Outcome(each.update, each.risk) for each in approaches):
            return idle
        planner = Planner(approaches, situation.propulsion, situation.target_pc, judge, progress)
        burns, enough = planner.plan(progress)
        plan = Plan(situation, burns, outcomes_of(situation, burns), idle.obstacle, planner)
    except Unavailable as reason:
        return replace(idle, obstacle=idle.obstacle or reason.flag)
    after = any_of(now.pc_before if now.pc_after is None else now.pc_after for now in plan.events)
    return plan if enough or after < _WORTH_FLYING * plan.total_pc_before else idle


def _approaches(situation: Situation) -> list[Approach]:
    return [each for found in situation.approaches.values() if isinstance(found, list) for each in found]


def _under_realism(plan: Plan) -> RealismCheck | None:
    settings = plan.situation.settings
    messages = [after for each in plan.events for after in each.messages if after.risk.conjunction]
    found = [each for after in messages if (each := _realistic(settings, after))]
    measured = any(each[1] for each in found)
    if not found or not (plan.burns or measured):
        return None
    pc = None if any(each[0] is None for each in found) else max(each[0] or 0.0 for each in found)
    holds = plan.reaches_target and all(each.clearance.allows(pc) for each in plan.events)
    return RealismCheck(pc, holds, measured, None)


def _realistic(settings: Settings, outcome: Outcome) -> tuple[float | None, bool] | None:
    """Pc under the profile, and whether that is a measured one. None if there is none for these objects."""
    if settings.realism is None:
        return None
    from closepass.realism import realistic_pc

    try:
        found = realistic_pc(outcome.update, outcome.risk, settings.realism, settings.thresholds)
    except Unavailable as reason:
        return None if reason.flag.code == "no_profile" else (None, False)
    return None if any(flag.code == "mixture_partial" for flag in found.flags) else found.pc, found.measured


def _cautious_pc(settings: Settings, outcome: Outcome) -> float | None:
    found = _realistic(settings, outcome) if outcome.risk.conjunction else None
    if found is None or outcome.risk.pc is None:
        return outcome.risk.pc
    return None if found[0] is None else max(found[0], outcome.risk.pc)


def _cautions(plan: Plan) -> Iterator[Flag]:
    situation, target = plan.situation, pc_text(plan.target_pc)
    if above := [each for each in plan.events if (each.pc_after or 0.0) >= plan.target_pc]:
        yield Flag("target_not_reached", f"{count_text(len(above), 'event')} would stay above {target}.")
    if not plan.burns:
        return
    if unknown := [each.other_object for each in plan.events if each.pc_after is None]:
        yield Flag("event_not_checked", f"What the plan does to the event with {unknown[0]} is not known.")
    if situation.satellite.lead_hours is None and situation.satellite.thrust_n is None:
        text = (
            f"The fleet gives {situation.name} no lead time or thrust, so an impulse at any time is assumed."
        )
        yield Flag("propulsion_assumed", text)
        if situation.body.maneuverable is False:
            yield Flag("not_maneuverable", f"The message says that {situation.name} cannot manoeuvre.")
    if situation.propulsion.kind is BurnKind.DRAG:
        error = f"{situation.propulsion.error:.0%}"
        yield Flag("drag_uncertain", f"Braking is scaled from the measured drag, to {error} at one sigma.")
        if any(each.response.eccentricity > _EVEN_DRAG_ECCENTRICITY for each in _approaches(situation)):
            yield Flag("drag_uneven", "Braking acts near perigee on this orbit, but is planned as even.")
    if any(each.governing.trial and each.governing.chosen for each in situation.standings):
        yield Flag("after_adopted_burn", "These burns come on top of the trial burn that was adopted.")
    yield _NEEDS_SCREENING
