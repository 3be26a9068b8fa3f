"""The time to decide: how long before TCA the operator must say whether to burn."""

from datetime import timedelta

from closepass.common.constants import SECONDS_PER_DAY
from closepass.decision.tracking_quality import period_s
from closepass.fleet import Satellite
from closepass.messages import Event, SpaceObject
from closepass.settings import Settings

# The period that is assumed where a message has no state.
LOW_ORBIT_S = 6000.0
_USUAL_BURN_MPS = 0.1
_USUAL_BRAKING = timedelta(days=1)
_LONGEST_THRUST_S = 7 * SECONDS_PER_DAY
_MOST_DECISION_DAYS = 3650


def decision_lead_days(event: Event, settings: Settings) -> float:
    """Return the days from the time to decide until TCA.

    That time is the latest start of a usual manoeuvre that no blackout interrupts, less the lead time.
    """
    satellite, before = settings.fleet.satellite_of(event), timedelta()
    if satellite.lead_hours is not None or satellite.thrust_n:
        before = _time_to_move(satellite, settings.fleet.own(event)[0])
    if satellite.lead_hours is None:
        before = max(before, timedelta(days=min(settings.decision_days, _MOST_DECISION_DAYS)))
    if event.tca and satellite.blackouts:
        before = event.tca - satellite.last_free_moment(event.tca - before, _thrust_time(satellite))
    return (before + satellite.lead).total_seconds() / SECONDS_PER_DAY


def _time_to_move(satellite: Satellite, body: SpaceObject) -> timedelta:
    """Return the time from the start of a usual manoeuvre to TCA: the thrust, then half an orbit to act."""
    if satellite.thrust_n == 0:
        return _USUAL_BRAKING if satellite.drag_area_m2 else timedelta()
    half_orbit_s = min((period_s(body) or LOW_ORBIT_S) / 2, SECONDS_PER_DAY)
    return timedelta(seconds=half_orbit_s) + _thrust_time(satellite)


def _thrust_time(satellite: Satellite) -> timedelta:
    """Return how long a usual burn takes, which is no time for an impulsive thruster."""
    if not (satellite.thrust_n and satellite.mass_kg):
        return timedelta()
    return timedelta(seconds=min(_USUAL_BURN_MPS * satellite.mass_kg / satellite.thrust_n, _LONGEST_THRUST_S))
