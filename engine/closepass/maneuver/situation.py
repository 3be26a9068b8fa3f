"""What a plan starts from: our satellite, what it can fly and when, and the events that it must clear."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import numpy as np

from closepass.common.caching import cached_property
from closepass.common.errors import InputError, Unavailable
from closepass.decision.standing import Standing
from closepass.decision.tracking_quality import period_s
from closepass.decision.update_result import UpdateResult
from closepass.flags import Flag
from closepass.fleet import Satellite
from closepass.maneuver.solver import Approach, BurnKind, Propulsion
from closepass.maneuver.solver.approach import state_of
from closepass.maneuver.solver.burns import LONGEST_LEAD_S
from closepass.messages import Event, SpaceObject, Update
from closepass.orbits.perturbed import Dynamics
from closepass.probability import Method, Risk
from closepass.results.wording import time_text
from closepass.settings import Settings

THRUST_ERROR = 0.05
# SEDR is the drag of the past few days. NASA's messages put the error of a density forecast near this.
DRAG_ERROR = 0.25

_INSTANT_S = 300.0
_REACH = timedelta(seconds=LONGEST_LEAD_S)


def events_for(event: Event, events: Iterable[Event], settings: Settings) -> list[Event]:
    """Those of `events` that one plan must also clear: this satellite's, in either role, still to come."""
    satellite_id, now = settings.fleet.own(event)[0].id, settings.now
    return [
        other
        for other in events
        if satellite_id in (other.primary.id, other.secondary.id)
        and other.id != event.id
        and other.simulated == event.simulated
        and other.tca is not None
        and event.tca is not None
        and abs(other.tca - event.tca) < _REACH
        and (now is None or other.tca > now)
    ]


def chosen_standing(events: Sequence[Event], event_id: str | None, settings: Settings) -> Standing:
    """Of the event that is named, or else of the worst that is still to come."""
    if event_id is not None:
        if not (events := [each for each in events if each.id == event_id]):
            raise InputError(f"No event has the id {event_id!r}. `closepass assess` lists them.")
    elif not events:
        raise InputError("There is no event to plan for.")
    coming = [each for each in events if each.tca and settings.now and each.tca > settings.now]
    standings = (Standing.of(each, settings) for each in coming or events)
    return min(standings, key=lambda each: (*each.severity(), each.event.id))


@dataclass(frozen=True, eq=False)
class Situation:
    """`standings` has the event that was asked about first."""

    standings: tuple[Standing, ...]
    settings: Settings
    target_pc: float
    execution_error: float | None = None

    def __post_init__(self) -> None:
        if not 0 < self.target_pc < 1:
            raise InputError(f"The target Pc must be between 0 and 1, not {self.target_pc}.")
        if self.execution_error is not None and not 0 <= self.execution_error <= 1:
            raise InputError(f"The execution error must be 0 to 100%, not {self.execution_error:.0%}.")

    @property
    def event(self) -> Event:
        return self.standings[0].event

    @property
    def body(self) -> SpaceObject:
        """Our satellite, as the message that sets the event's colour describes it."""
        return self.ours(self.standings[0].headline.update)

    @property
    def name(self) -> str:
        return self.settings.fleet.name_of(self.body)

    @property
    def satellite(self) -> Satellite:
        return self.settings.fleet.satellite_of(self.event)

    @property
    def mass_kg(self) -> float | None:
        stated = (body.mass_kg for body in self._descriptions())
        return self.satellite.mass_kg or next(filter(None, stated), None)

    def ours(self, update: Update) -> SpaceObject:
        is_primary = update.primary.id == self.settings.fleet.own(self.event)[0].id
        return update.primary if is_primary else update.secondary

    @cached_property
    def earliest(self) -> datetime:
        """The first moment for a burn. Raises `Unavailable` for a history without dates."""
        if self.event.tca is None:
            raise Unavailable("no_geometry", "A burn needs the time of TCA, and this table has no dates.")
        if self.settings.now is None:
            raise Unavailable(
                "no_geometry", "No message says when it was made: give the time to plan from (--now)."
            )
        return max(self.settings.now + self.satellite.lead, self.event.tca - _REACH)

    @cached_property
    def propulsion(self) -> Propulsion:
        """Raises `Unavailable` if the satellite cannot move, or no time is left."""
        first_s, now = self.earliest.timestamp(), self.settings.now
        if self.event.tca and now and self.event.tca <= now:
            raise Unavailable("no_time_to_burn", f"TCA has passed: it was {time_text(self.event.tca)}.")
        kind, acceleration_mps2, error = self._means()
        error = error if self.execution_error is None else self.execution_error
        propulsion = Propulsion(((first_s, self._last_s - 1),), error, acceleration_mps2, kind).between(
            first_s
        )
        for start, end in self.satellite.blackouts:
            propulsion = propulsion.without(start.timestamp(), end.timestamp())
        if not propulsion.windows_s:
            raise Unavailable("no_time_to_burn", self.too_late)
        for headline in (each.headline for each in self.standings):
            if self.event.tca and (span := encounter_span_s(headline.update, headline.risk)):
                propulsion = _outside(propulsion, span, self.event.tca.timestamp())
        return propulsion

    @property
    def too_late(self) -> str:
        if self.event.tca and self.earliest < self.event.tca - timedelta(seconds=2):
            return f"It is too late for a burn: blackouts cover all the time from {time_text(self.earliest)}."
        return f"It is too late for a burn: the earliest would be at {time_text(self.earliest)}."

    @cached_property
    def dynamics(self) -> Dynamics:
        first_s = self.propulsion.windows_s[0][0]
        return Dynamics(datetime.fromtimestamp(first_s, UTC), self._last_s - first_s)

    @cached_property
    def approaches(self) -> dict[str, list[Approach] | Flag]:
        """By event: one for each series that could set its colour, or why its change cannot be known.

        The list is empty for an event that comes before any burn can.
        """
        return {each.event.id: self._approaches_of(each) for each in self.standings}

    def _approaches_of(self, standing: Standing) -> list[Approach] | Flag:
        first_s = self.propulsion.windows_s[0][0]
        if (tca := standing.headline.update.tca) and tca.timestamp() <= first_s + 1:
            return []
        if obstacle := obstacle_to(standing.headline):
            return obstacle
        rivals = [
            each.headline
            for each in standing.series
            if each.current and not (each.trial or each.sets_level or standing.governing.chosen)
        ]
        approaches = [
            Approach(each.update, each.risk, self.body.id, self.dynamics)
            for each in (standing.headline, *rivals)
            if each is standing.headline or not (obstacle_to(each) or each.risk.method is Method.WORST_CASE)
        ]
        return [each for each in approaches if each.tca_s > first_s + 1]

    @property
    def _last_s(self) -> float:
        return max(each.event.tca.timestamp() for each in self.standings if each.event.tca)

    def _descriptions(self) -> Iterable[SpaceObject]:
        """Of our satellite: the governing message's, then the others', newest first."""
        yield self.body
        for standing in self.standings:
            yield from map(self.ours, reversed(standing.event.updates))

    def _means(self) -> tuple[BurnKind, float, float]:
        """The kind of push, its acceleration (m/s²) and its error."""
        satellite = self.satellite
        if satellite.thrust_n is None:
            return BurnKind.THRUST, np.inf, THRUST_ERROR
        if satellite.thrust_n > 0:
            if not self.mass_kg:
                raise Unavailable(
                    "cannot_move", f"{self.name} has thrust_n in the fleet file, but no mass_kg."
                )
            return BurnKind.THRUST, satellite.thrust_n / self.mass_kg, THRUST_ERROR
        if satellite.drag_area_m2 is None:
            raise Unavailable("cannot_move", f"{self.name} has no thruster, and no drag area to brake with.")
        stated = (body for body in self._descriptions() if body.velocity_mps is not None)
        measured = next((body for body in stated if (body.tracking.sedr_w_kg or 0.0) > 0), None)
        if measured is None or measured.tracking.sedr_w_kg is None:
            raise Unavailable(
                "cannot_move", f"No message gives the SEDR of {self.name}, to scale braking from."
            )
        # SEDR is the power of drag per kilogram: its deceleration times the speed.
        as_flown_mps2 = measured.tracking.sedr_w_kg / float(np.linalg.norm(state_of(measured)[3:]))
        flown_m2, braking_m2 = satellite.drag_area_m2
        return BurnKind.DRAG, as_flown_mps2 * (braking_m2 / flown_m2 - 1), DRAG_ERROR


def _outside(propulsion: Propulsion, span_s: tuple[float, float], tca_s: float) -> Propulsion:
    """Without a slow encounter. If that leaves no time before `tca_s`, the start of what is left stays."""
    outside, first_s = propulsion.without(*span_s), propulsion.windows_s[0][0]
    if outside.between(first_s, tca_s).windows_s:
        return outside
    return propulsion.without(first_s + max(2.0, (tca_s - first_s) / 4), span_s[1])


def encounter_span_s(update: Update, risk: Risk) -> tuple[float, float] | None:
    """While the objects are within four sigmas, to half an orbit either way. None if that is an instant."""
    if risk.conjunction is None or update.tca is None:
        return None
    reach_m = (risk.miss_m or 0.0) + 4 * float(np.linalg.norm(risk.conjunction.roots[:, :3]))
    reach_s = min(reach_m / (risk.speed_mps or 1e-9), (period_s(update.primary) or 0.0) / 2)
    tca_s = update.tca.timestamp()
    return (tca_s - reach_s, tca_s + reach_s) if reach_s > _INSTANT_S else None


def obstacle_to(headline: UpdateResult) -> Flag | None:
    """Why a burn's effect on this message's Pc cannot be known."""
    update, risk = headline.update, headline.risk
    if not update.has_states:
        return Flag("no_geometry", "A burn needs both objects' states, and this message has none.")
    if update.tca is None:
        return Flag("no_geometry", "A burn needs the time of TCA, and this table has no dates.")
    if doubt := update.doubt:
        return Flag("doubtful_message", f"No burn can be planned on this message. {doubt.text}")
    if risk.pc is None or risk.method is Method.REPORTED:
        return Flag("no_pc", f"No burn can be planned on this message. {risk.reason}")
    return None
