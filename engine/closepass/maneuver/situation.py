"""What a plan starts from: our satellite, how and when it can burn, and the events that it must clear."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import numpy as np

from closepass.assessment import evaluate
from closepass.common.caching import cached_property
from closepass.common.errors import InputError, Unavailable
from closepass.decision.colour import EventColour
from closepass.decision.tracking_quality import period_s
from closepass.decision.update_result import UpdateResult
from closepass.flags import Flag
from closepass.fleet import Satellite
from closepass.maneuver.solver import AvoidableApproach, BurnKind, Propulsion
from closepass.maneuver.solver.approach import state_of
from closepass.maneuver.solver.burns import LONGEST_LEAD_S
from closepass.messages import Event, SpaceObject, Update
from closepass.orbits.perturbed import Dynamics
from closepass.probability import Method, Risk
from closepass.results.wording import time_text
from closepass.settings import Settings

# The default execution errors: one sigma of a burn's size, as a share of that size.
THRUST_ERROR = 0.05
# Braking is scaled from SEDR (the specific energy dissipation rate), which measures the drag of the past few
# days. NASA's messages put the error of a density forecast near this value.
DRAG_ERROR = 0.25

# An encounter that reaches no further than this from TCA is treated as an instant.
_INSTANT_S = 300.0
# A plan covers events this close to its first event's TCA, and may burn this long before that TCA.
_LONGEST_LEAD = timedelta(seconds=LONGEST_LEAD_S)


def events_for(event: Event, events: Iterable[Event], settings: Settings) -> list[Event]:
    """Return the other events that a plan for `event` must clear too.

    Those are the events of the same satellite, as primary or secondary, that are still to come and whose TCA
    is within 14 days of this one's. Simulated and real events are never mixed.
    """
    satellite_id, now = settings.fleet.own(event)[0].id, settings.now
    return [
        other
        for other in events
        if satellite_id in (other.primary.id, other.secondary.id)
        and other.id != event.id
        and other.simulated == event.simulated
        and other.tca is not None
        and event.tca is not None
        and abs(other.tca - event.tca) < _LONGEST_LEAD
        and (now is None or other.tca > now)
    ]


def chosen_colour(events: Sequence[Event], event_id: str | None, settings: Settings) -> EventColour:
    """Return the colour of the event with this id or, with no id, of the worst event still to come.

    If every event has passed, the worst of them all is taken. Raises `InputError` if there is no such event.
    """
    if event_id is not None:
        if not (events := [each for each in events if each.id == event_id]):
            raise InputError(f"No event has the id {event_id!r}. `closepass assess` lists them.")
    elif not events:
        raise InputError("There is no event to plan for.")
    coming = [each for each in events if each.tca and settings.now and each.tca > settings.now]
    colours = (evaluate(each, settings, settings.now).colour for each in coming or events)
    return min(colours, key=lambda each: (*each.severity(), each.event.id))


@dataclass(frozen=True, eq=False)
class Situation:
    """The inputs of one plan, and what follows from them before any burn is chosen.

    `colours` has one item for each event. The event that the plan was asked for comes first.
    `execution_error` is one sigma of a burn's size, as a share of that size; None means the default.
    """

    colours: tuple[EventColour, ...]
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
        """The event that the plan was asked for."""
        return self.colours[0].event

    @property
    def body(self) -> SpaceObject:
        """Our satellite, as the message that sets the event's colour describes it."""
        return self.ours(self.colours[0].headline.update)

    @property
    def name(self) -> str:
        return self.settings.fleet.name_of(self.body)

    @property
    def satellite(self) -> Satellite:
        """Our satellite's entry in the fleet."""
        return self.settings.fleet.satellite_of(self.event)

    @property
    def mass_kg(self) -> float | None:
        """Our satellite's mass, from the fleet or else from the first message that states one."""
        stated = (body.mass_kg for body in self._descriptions())
        return self.satellite.mass_kg or next(filter(None, stated), None)

    def ours(self, update: Update) -> SpaceObject:
        """Return whichever of the message's two objects is our satellite."""
        is_primary = update.primary.id == self.settings.fleet.own(self.event)[0].id
        return update.primary if is_primary else update.secondary

    @cached_property
    def earliest(self) -> datetime:
        """The first moment at which a burn may start. Raises `Unavailable` for a history without dates."""
        if self.event.tca is None:
            raise Unavailable("no_geometry", "A burn needs the time of TCA, and this table has no dates.")
        if self.settings.now is None:
            raise Unavailable(
                "no_geometry", "No message says when it was made: give the time to plan from (--now)."
            )
        return max(self.settings.now + self.satellite.lead, self.event.tca - _LONGEST_LEAD)

    @cached_property
    def propulsion(self) -> Propulsion:
        """How the satellite can push itself, and the windows of time in which it may.

        The windows run from `earliest` to the last TCA, without the blackouts and the slow encounters. Raises
        `Unavailable` if the satellite cannot move, or if no time is left.
        """
        first_s, now = self.earliest.timestamp(), self.settings.now
        if self.event.tca and now and self.event.tca <= now:
            raise Unavailable("no_time_to_burn", f"TCA has passed: it was {time_text(self.event.tca)}.")
        kind, acceleration_mps2, error = self._means_of_propulsion()
        error = error if self.execution_error is None else self.execution_error
        propulsion = Propulsion(((first_s, self._last_tca_s - 1),), error, acceleration_mps2, kind)
        propulsion = propulsion.between(first_s)  # This rounds the window to whole seconds.
        for start, end in self.satellite.blackouts:
            propulsion = propulsion.without(start.timestamp(), end.timestamp())
        if not propulsion.windows_s:
            raise Unavailable("no_time_to_burn", self.too_late)
        for headline in (each.headline for each in self.colours):
            if self.event.tca and (span := encounter_span_s(headline.update, headline.risk)):
                propulsion = _outside_encounter(propulsion, span, self.event.tca.timestamp())
        return propulsion

    @property
    def too_late(self) -> str:
        """The sentence that explains why no time is left for a burn."""
        if self.event.tca and self.earliest < self.event.tca - timedelta(seconds=2):
            return f"It is too late for a burn: blackouts cover all the time from {time_text(self.earliest)}."
        return f"It is too late for a burn: the earliest would be at {time_text(self.earliest)}."

    @cached_property
    def dynamics(self) -> Dynamics:
        """The force model, from the start of the first window for a burn to the last TCA."""
        first_s = self.propulsion.windows_s[0][0]
        return Dynamics(datetime.fromtimestamp(first_s, UTC), self._last_tca_s - first_s)

    @cached_property
    def approaches(self) -> dict[str, list[AvoidableApproach] | Flag]:
        """The approaches that burns must clear, by event id.

        An event has one for each series that could set its colour, and none if it comes before any burn can.
        In place of the list there is a flag if a burn's effect on the event cannot be known.
        """
        return {each.event.id: self._approaches_of(each) for each in self.colours}

    def _approaches_of(self, colour: EventColour) -> list[AvoidableApproach] | Flag:
        first_s = self.propulsion.windows_s[0][0]
        if (tca := colour.headline.update.tca) and tca.timestamp() <= first_s + 1:
            return []
        if obstacle := obstacle_to(colour.headline):
            return obstacle
        other_series = [
            each.result
            for each in colour.series
            if each.current and not (each.trial or each.sets_level or colour.governing.chosen)
        ]
        approaches = [
            AvoidableApproach(each.update, each.risk, self.body.id, self.dynamics)
            for each in (colour.headline, *other_series)
            if each is colour.headline or not (obstacle_to(each) or each.risk.method is Method.WORST_CASE)
        ]
        return [each for each in approaches if each.tca_s > first_s + 1]

    @property
    def _last_tca_s(self) -> float:
        return max(each.event.tca.timestamp() for each in self.colours if each.event.tca)

    def _descriptions(self) -> Iterable[SpaceObject]:
        """Yield our satellite as each message describes it.

        The message that sets the first event's colour comes first. Each event's messages follow, newest
        first.
        """
        yield self.body
        for colour in self.colours:
            yield from map(self.ours, reversed(colour.event.updates))

    def _means_of_propulsion(self) -> tuple[BurnKind, float, float]:
        """Return the kind of burn, its acceleration in m/s², and its default execution error.

        The acceleration is infinite for impulses. Raises `Unavailable` if the satellite cannot move.
        """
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
        # SEDR is the power that drag takes from each kilogram, which is the deceleration times the speed.
        as_flown_mps2 = measured.tracking.sedr_w_kg / float(np.linalg.norm(state_of(measured)[3:]))
        flown_m2, braking_m2 = satellite.drag_area_m2
        return BurnKind.DRAG, as_flown_mps2 * (braking_m2 / flown_m2 - 1), DRAG_ERROR


def _outside_encounter(propulsion: Propulsion, span_s: tuple[float, float], tca_s: float) -> Propulsion:
    """Return `propulsion` with no burn allowed during a slow encounter, which lasts for `span_s`.

    If that would leave no time before `tca_s`, the first quarter of the time until then stays allowed.
    """
    outside, first_s = propulsion.without(*span_s), propulsion.windows_s[0][0]
    if outside.between(first_s, tca_s).windows_s:
        return outside
    return propulsion.without(first_s + max(2.0, (tca_s - first_s) / 4), span_s[1])


def encounter_span_s(update: Update, risk: Risk) -> tuple[float, float] | None:
    """Return the POSIX times at which a slow encounter starts and ends, or None if it is only an instant.

    The encounter lasts while the objects could be within four sigmas of each other, and for half an orbit at
    most on either side of TCA.
    """
    if risk.conjunction is None or update.tca is None:
        return None
    reach_m = (risk.miss_m or 0.0) + 4 * float(np.linalg.norm(risk.conjunction.roots[:, :3]))
    reach_s = min(reach_m / (risk.speed_mps or 1e-9), (period_s(update.primary) or 0.0) / 2)
    tca_s = update.tca.timestamp()
    return (tca_s - reach_s, tca_s + reach_s) if reach_s > _INSTANT_S else None


def obstacle_to(headline: UpdateResult) -> Flag | None:
    """Return a flag that says why a burn's effect on this message's Pc cannot be known, or else None."""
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
