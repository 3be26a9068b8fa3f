"""The `Plan` for a satellite and all its open events, and `plan_maneuver`, which makes one."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from closepass.assessment import evaluate
from closepass.common.caching import cached_property
from closepass.common.errors import InputError, Unavailable
from closepass.common.progress import Progress, silent
from closepass.flags import Flag, distinct
from closepass.maneuver.outcomes import EventOutcome, chance_of_any, outcomes_of
from closepass.maneuver.saved_plan import PLAN_VERSION, SavedBurn, SavedPlan
from closepass.maneuver.situation import Situation, chosen_colour, events_for, obstacle_to
from closepass.maneuver.solver import (
    AvoidableApproach,
    Burn,
    BurnKind,
    BurnMap,
    Planner,
    PredictedMessage,
    burn_map,
)
from closepass.maneuver.solver.burns import LARGEST_BURN_MPS, dv_text, total_mps
from closepass.maneuver.solver.planner import headline_pc
from closepass.maneuver.trials import screenings, trial_name
from closepass.maneuver.waiting import LaterDecision, later_decisions
from closepass.messages import Catalog, Event
from closepass.results import Result, jsonable
from closepass.results.reassurance import SafeWording
from closepass.results.wording import count_text, duration_text, pc_text
from closepass.settings import Settings, settings_with

if TYPE_CHECKING:
    import pandas as pd

# A plan that misses the target is offered only if it takes the total Pc below this share of what it was.
_WORTH_FLYING = 0.9
# Above this eccentricity, drag acts mostly near perigee, and a plan for braking carries a flag.
_EVEN_DRAG_ECCENTRICITY = 0.01
# The map covers burns up to this many times the plan's delta-v, or up to the default if there is no burn.
_MAP_BEYOND_PLAN = 4.0
_DEFAULT_MAP_RANGE_MPS = 0.05

_NEEDS_SCREENING = Flag(
    "needs_screening",
    "Only the events loaded here are checked. The new orbit still needs screening against the catalogue.",
)


class RealismCheck(NamedTuple):
    """Whether a plan still reaches its target when the errors follow the realism profile."""

    pc: float | None  # the highest Pc of any event after the burns; None if one cannot be computed
    holds: bool  # whether the plan still reaches the target
    measured: bool  # False if only the typical profile applies
    plan: Plan | None  # a plan that does hold, if this one does not and another was found

    @property
    def summary(self) -> str:
        errors = "Under the realism profile" if self.measured else "Under errors typical of low orbits"
        if self.pc is None:
            return f"{errors}, the Pc after this plan cannot be computed."
        if self.holds:
            return f"{errors} the plan still holds: Pc is {pc_text(self.pc)} at most."
        other = "No plan that holds was found"
        if self.plan:
            other = f"A plan of {dv_text(self.plan.delta_v_mps)} would hold"
        return f"{errors}, Pc would be {pc_text(self.pc)}. {other}."


class _RealisticPc(NamedTuple):
    """One message's Pc under the realism profile."""

    pc: float | None  # None if it cannot be computed in full
    measured: bool  # False for the typical profile


@dataclass(frozen=True, eq=False, repr=False)
class Plan(Result):
    """A satellite's burns, and what they would do to each of its open events.

    Attributes
    ----------
    situation
        What the plan starts from: the satellite, its events, the settings and the target.
    burns
        The burns in order of time. There are none if none is needed, or if none was found, so test
        `reaches_target` to know whether the events are cleared.
    events
        The outcome of each event. The event that the plan was asked for comes first.
    obstacle
        Why nothing could be planned for the first event, or None.
    """

    situation: Situation
    burns: tuple[Burn, ...]
    events: tuple[EventOutcome, ...]
    obstacle: Flag | None = None
    _planner: Planner | None = None

    @property
    def event(self) -> str:
        """The id of the event that the plan was asked for."""
        return self.events[0].id

    @property
    def target_pc(self) -> float:
        return self.situation.target_pc

    @property
    def delta_v_mps(self) -> float:
        """The sum of the burns' sizes, in m/s."""
        return total_mps(self.burns)

    @property
    def reaches_target(self) -> bool:
        """Whether every event ends below the target, and none is in doubt."""
        return all(each.is_cleared for each in self.events)

    @property
    def total_pc_before(self) -> float:
        """The chance of a collision in any of the events, without the burns. Unknown Pcs are left out."""
        return chance_of_any(each.pc_before for each in self.events)

    @property
    def total_pc_after(self) -> float | None:
        """The chance of a collision in any of the events after the burns, or None if one Pc is unknown."""
        known = all(each.pc_after is not None for each in self.events)
        return chance_of_any(each.pc_after for each in self.events) if known else None

    @property
    def trial_name(self) -> str | None:
        """The name under which to upload the plan's ephemeris, or None if there is no burn.

        The provider's messages for an ephemeris of this name are read as a trial.
        """
        return trial_name(self.situation.body, self.burns) if self.burns else None

    @property
    def action(self) -> str:
        """The burns in a few words, to go inside a sentence. The plan must have a burn."""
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
        return self._summary_with_burns() if self.burns else self._summary_without_burns()

    def _summary_without_burns(self) -> str:
        own, target = self.events[0], pc_text(self.target_pc)
        if self.reaches_target and (no_burn := own.clearance.say(SafeWording.NO_BURN, own.pc_after)):
            whose = "Pc is" if len(self.events) == 1 else f"all {len(self.events)} events are"
            return f"{no_burn}: {whose} below the target of {target}."
        if self.obstacle and (not own.is_cleared or self._above_target):
            return self.obstacle.text
        if self._above_target:
            return f"No burn was found that takes Pc below {target}."
        return f"No burn is planned, but {self._why_not_cleared()}"

    def _summary_with_burns(self) -> str:
        own, target = self.events[0], pc_text(self.target_pc)
        action = self.action[0].upper() + self.action[1:]
        change = f"Pc goes from {pc_text(own.pc_before)} to {pc_text(own.pc_after)}"
        if self.reaches_target and (is_enough := own.clearance.say(SafeWording.BURN_IS_ENOUGH, own.pc_after)):
            whom = f" for all {len(self.events)} events" if len(self.events) > 1 else ""
            return f"{action}. That {is_enough} of {target}{whom}: {change}."
        if self._planner and self._above_target:
            every, whose = ("every Pc", "the total") if len(self.events) > 1 else ("Pc", "it")
            before = pc_text(self.total_pc_before)
            after = pc_text(chance_of_any(each.pc_after for each in self.events))
            best = f"At best, {self.action}: {whose} goes from {before} to {after}."
            return f"No plan takes {every} below {target}. {best}"
        return f"{action}. {change}, but {self._why_not_cleared()}"

    def _why_not_cleared(self) -> str:
        """Return the end of a sentence that names the first event that is not cleared, and says why."""
        first = next(each for each in self.events if not each.is_cleared)
        which = "this event" if first is self.events[0] else f"the event with {first.other_object}"
        if (doubt := first.clearance.doubt) and (first.pc_after or 0.0) < self.target_pc:
            return f"{which} cannot be cleared. {doubt.text}"
        return f"{which} is not below the target of {pc_text(self.target_pc)}."

    @property
    def _above_target(self) -> list[EventOutcome]:
        """The events whose Pc after the burns is known, and is at or above the target."""
        return [each for each in self.events if (each.pc_after or 0.0) >= self.target_pc]

    @cached_property
    def flags(self) -> tuple[Flag, ...]:
        """The obstacle, the plan's assumptions and limits, and the doubts of its events."""
        doubts = (each.clearance.doubt for each in reversed(self.events))
        return distinct(filter(None, (self.obstacle, *_cautions(self), *doubts)))

    @cached_property
    def waiting(self) -> tuple[LaterDecision, ...]:
        """The least burn if the decision is made now, and at each of several later times.

        It is empty unless this plan has burns that the planner found, and they take every Pc below the
        target. The first use runs a search for each time.
        """
        if not (self._planner and self.burns) or self._above_target:
            return ()
        return later_decisions(self.situation, self._planner, self.delta_v_mps)

    @cached_property
    def realism(self) -> RealismCheck | None:
        """The check of this plan under the realism profile. The first use may search for a second plan.

        It is None if no profile applies to these objects. It is also None if there is no burn and only the
        typical profile applies.
        """
        if not (checked := _check_under_realism(self)):
            return None
        if checked.holds or checked.pc is None or self.obstacle:
            return checked
        other = _search_for_plan(self.situation, under_realism=True)
        if other.burns and other.burns != self.burns:
            other_check = _check_under_realism(other)
            if other_check and (other_check.pc or 1.0) < self.target_pc:
                return checked._replace(plan=other)
        return checked

    def with_burns(self, burns: Iterable[Burn]) -> Plan:
        """Return a plan that shows what these burns would do in place of the planned ones.

        Raises `InputError` if a burn falls at a time when the satellite may not burn.
        """
        ordered = sorted(burns, key=lambda burn: burn.start_s)
        windows_s = self.situation.propulsion.windows_s
        for burn in ordered:
            if not any(first_s <= burn.start_s and burn.end_s <= last_s for first_s, last_s in windows_s):
                raise InputError(
                    f"A burn must come from {self.situation.earliest:%Y-%m-%d %H:%M} UTC on, before TCA, and "
                    "outside the blackouts."
                )
        return Plan(self.situation, tuple(ordered), outcomes_of(self.situation, ordered))

    def map(self, largest_mps: float | None = None, progress: Progress = silent) -> BurnMap:
        """Return the first event's Pc over the time and size of an along-track impulse, near the plan.

        The sizes run from `-largest_mps` to `largest_mps`. Raises `Unavailable` if no time is left for a
        burn, or if a burn's effect on this event cannot be known.
        """
        situation = self.situation
        if isinstance(approaches := situation.approaches[self.event], Flag):
            raise Unavailable(approaches.code, approaches.text)
        if not approaches:
            raise Unavailable("no_time_to_burn", situation.too_late)
        if largest_mps is not None and not 0 < largest_mps <= LARGEST_BURN_MPS:
            raise InputError(
                f"The largest burn must be from 0 to {LARGEST_BURN_MPS:g} m/s, not {largest_mps:g} m/s."
            )
        if largest_mps is None:
            largest_mps = float(f"{_MAP_BEYOND_PLAN * self.delta_v_mps:.1g}") or _DEFAULT_MAP_RANGE_MPS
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
        trials = [each._asdict() for each in screenings(self.situation.colours, compared)]
        return saved.to_dict() | jsonable({"waiting": waiting, "realism": realism, "trials": trials})

    def to_frame(self) -> pd.DataFrame:
        """Return a table with one row for each event."""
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
    """Plan the least burns that take all of one satellite's open events below a target Pc.

    Parameters
    ----------
    events
        The events to consider. Those of other satellites are ignored.
    settings
        The settings, as for `assess`. The fleet in them says how and when the satellite can burn.
    event
        An event, or its id, whose satellite is to burn. The default is the worst event still to come.
    target_pc
        The Pc to get below. The default is the satellite's own target, or a thirtieth of the red threshold.
    execution_error
        One sigma of a burn's size, as a share of that size, from 0 to 1. The default is 0.05 for thrust and
        0.25 for braking by drag.
    under_realism
        If true, Pc under the realism profile must be below the target too.
    progress
        A function that is called with the share of the work done and the name of the stage.
    **changes
        Fields of `Settings`, as for `assess`, such as `fleet="fleet.toml"`.

    Returns
    -------
    Plan
        The burns, with times in UTC and sizes in m/s in the satellite's RTN frame, and each event's Pc before
        and after. If the target cannot be reached, `reaches_target` is false and `summary` says why.

    Raises
    ------
    InputError
        If there is no such event, a value is out of range, or `under_realism` has no profile.

    Examples
    --------
    >>> import closepass
    >>> events = closepass.load("sample_data/messages").events
    >>> plan = closepass.plan_maneuver(events, fleet="sample_data/fleet.toml", target_pc=1e-6)
    >>> table = plan.to_frame()  # one row for each of the satellite's events
    """
    if isinstance(events, Catalog):
        events = events.events
    listed = [events] if isinstance(events, Event) else list(events)
    if isinstance(event, Event):
        listed = [event, *(each for each in listed if each.id != event.id)]
        event = event.id
    # Simulated events are never planned for together with real ones, nor chosen ahead of them.
    kinds = {each.simulated for each in listed if event in (None, each.id)}
    listed = [each for each in listed if each.simulated == min(kinds, default=each.simulated)]
    settings = settings_with(settings or Settings(), **changes).at_newest(listed)
    if under_realism and settings.realism is None:
        raise InputError("A plan under a realism profile needs one: name a profile, or `typical`.")
    first = chosen_colour(listed, event, settings)
    others = [
        evaluate(each, settings, settings.now).colour for each in events_for(first.event, listed, settings)
    ]
    if first.event.tca and settings.now and first.event.tca <= settings.now:
        others = []
    others.sort(key=lambda each: (each.event.tca, each.event.id))
    if target_pc is None:
        target_pc = settings.fleet.satellite_of(first.event).target(first.settings.thresholds)
    return _search_for_plan(
        Situation((first, *others), settings, target_pc, execution_error), under_realism, progress
    )


def _search_for_plan(situation: Situation, under_realism: bool, progress: Progress = silent) -> Plan:
    """Return the least plan, or a plan with no burn if none is needed, possible or worth flying."""
    no_burn = Plan(situation, (), outcomes_of(situation, ()), obstacle_to(situation.colours[0].headline))
    pc_of = partial(_higher_of_both_pcs, situation.settings) if under_realism else headline_pc

    def is_above(outcomes: Iterable[PredictedMessage]) -> bool:
        return any((pc_of(each) or 0.0) >= situation.target_pc for each in outcomes)

    if not is_above(message for each in no_burn.events for message in each.messages):
        return no_burn
    try:
        if situation.approaches[no_burn.event] == []:
            no_burn = replace(no_burn, obstacle=Flag("no_time_to_burn", situation.too_late))
        approaches = _approaches(situation)
        if not is_above(PredictedMessage(each.update, each.risk) for each in approaches):
            return no_burn
        planner = Planner(approaches, situation.propulsion, situation.target_pc, pc_of, progress)
        burns, is_enough = planner.plan(progress)
        plan = Plan(situation, burns, outcomes_of(situation, burns), no_burn.obstacle, planner)
    except Unavailable as reason:
        return replace(no_burn, obstacle=no_burn.obstacle or reason.flag)
    total_after = chance_of_any(
        each.pc_before if each.pc_after is None else each.pc_after for each in plan.events
    )
    return plan if is_enough or total_after < _WORTH_FLYING * plan.total_pc_before else no_burn


def _approaches(situation: Situation) -> list[AvoidableApproach]:
    """Return the approaches of all the events that a burn can change."""
    return [each for found in situation.approaches.values() if isinstance(found, list) for each in found]


def _check_under_realism(plan: Plan) -> RealismCheck | None:
    """Check a plan's own burns under the profile, without searching for others. See `Plan.realism`."""
    settings = plan.situation.settings
    messages = [after for each in plan.events for after in each.messages if after.risk.conjunction]
    found = [each for after in messages if (each := _pc_under_profile(settings, after))]
    measured = any(each.measured for each in found)
    if not found or not (plan.burns or measured):
        return None
    pc = None if any(each.pc is None for each in found) else max(each.pc or 0.0 for each in found)
    holds = plan.reaches_target and all(each.clearance.allows(pc) for each in plan.events)
    return RealismCheck(pc, holds, measured, None)


def _pc_under_profile(settings: Settings, outcome: PredictedMessage) -> _RealisticPc | None:
    """Return a message's Pc under the realism profile, or None if no profile applies to its objects."""
    if settings.realism is None:
        return None
    from closepass.realism import realistic_pc

    try:
        found = realistic_pc(outcome.update, outcome.risk, settings.realism, settings.thresholds)
    except Unavailable as reason:
        return None if reason.flag.code == "no_profile" else _RealisticPc(None, measured=False)
    is_lower_bound = any(flag.code == "mixture_partial" for flag in found.flags)
    return _RealisticPc(None if is_lower_bound else found.pc, found.measured)


def _higher_of_both_pcs(settings: Settings, outcome: PredictedMessage) -> float | None:
    """Return the higher of the headline Pc and the Pc under the profile, or None if either is unknown.

    Where no profile applies, this is the headline Pc.
    """
    found = _pc_under_profile(settings, outcome) if outcome.risk.conjunction else None
    if found is None or outcome.risk.pc is None:
        return outcome.risk.pc
    return None if found.pc is None else max(found.pc, outcome.risk.pc)


def _cautions(plan: Plan) -> Iterator[Flag]:
    """Yield a flag for each thing that the plan fails to do, does not know, or had to assume."""
    situation, target = plan.situation, pc_text(plan.target_pc)
    if above := plan._above_target:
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
    if any(each.governing.trial and each.governing.chosen for each in situation.colours):
        yield Flag("after_adopted_burn", "These burns come on top of the trial burn that was adopted.")
    yield _NEEDS_SCREENING
