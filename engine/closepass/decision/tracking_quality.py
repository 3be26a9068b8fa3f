"""NASA CARA's tests of the quality of an orbit fit, which were made for the US catalogue.

Three cases that fail in NASA's own code are false alarms, and do not fail here:

- A field that the message leaves out is "not stated".
- A force model that is better than the one required passes.
- A zero term passes if its force is rightly switched off.

Several limits depend on the object's drag. That is measured by its specific energy dissipation rate (SEDR, in
W/kg), which is divided into "drag bins".
"""

import math
from bisect import bisect_left
from collections.abc import Iterable
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from closepass.common.constants import EARTH_MU_M3_S2, EARTH_RADIUS_M, SECONDS_PER_DAY
from closepass.messages import SpaceObject, Tracking, Update


class CheckResult(StrEnum):
    """The result of one test. It is `NOT_STATED` if the message does not say enough to decide."""

    PASS = "pass"
    FAIL = "fail"
    NOT_STATED = "not_stated"


class TrackingQuality(NamedTuple):
    """The result of each test for one object."""

    span: CheckResult
    residuals: CheckResult
    weighted_rms: CheckResult
    age: CheckResult
    covariance: CheckResult
    force_model: CheckResult

    @property
    def faults(self) -> list[str]:
        """Describe in words each failure that could change a decision.

        A failure of the span or the force model is left out, because those are common.
        """
        return [words for test, words in _FAULTS.items() if getattr(self, test) == CheckResult.FAIL]

    def to_dict(self) -> dict[str, str]:
        return dict(zip(self._fields, map(str, self), strict=True))


class _Orbit(NamedTuple):
    """The properties of an orbit on which the limits depend."""

    perigee_km: float
    is_eccentric: bool
    period_s: float
    circumference_m: float  # of a circle whose radius is the semi-major axis


class _TypeLimits(NamedTuple):
    """The upper limits for one type of object: payload, rocket body or debris."""

    weighted_rms: float
    area_per_mass_m2_kg: float


_FAULTS = {
    "residuals": "too many rejected observations",
    "weighted_rms": "a poor fit",
    "age": "no recent observation",
    "covariance": "an unsound covariance",
}
_PAYLOAD, _ROCKET_BODY, _DEBRIS = _TypeLimits(1.5, 0.1), _TypeLimits(2.0, 0.2), _TypeLimits(5.0, 1.0)
_LEAST_AREA_PER_MASS_M2_KG, _LIGHT_DEBRIS_M2_KG = 0.001, 10.0
_LEAST_RESIDUALS_PERCENT = 80.0
_AGE_TESTED_WITHIN_DAYS = 3.0
_ECCENTRIC = 0.25
# The edges between drag bins, and three limits for each bin. Bin 0's greatest span depends on the period.
_DRAG_BIN_EDGES_W_KG = (1e-7, 6e-4, 1e-3, 1.5e-3, 2e-3, 3e-3, 6e-3, 9e-3, 0.015, 0.05)
_LEAST_SPAN_DAYS = (14, 3.5, 1.5, 1.5, 1.5, 1.5, 1.25, 1.25, 1.25, 1.25, 1.25)
_GREATEST_SPAN_DAYS = (math.nan, 18, 17, 15, 14, 12, 11, 10, 8, 8, 7)
_GREATEST_AGE_DAYS = (10, 10, 5, 5, 5, 5, 5, 5, 3, 3, 3)
# Pairs of a perigee height (km) and the gravity degree required up to it, by whether the orbit is eccentric.
_GRAVITY = {
    False: ((900, 36), (2000, 24), (10_000, 12), (math.inf, 8)),
    True: ((500, 36), (1000, 24), (2000, 18), (10_000, 12), (math.inf, 8)),
}
# The perigee heights at which drag (by whether the orbit is eccentric) and radiation pressure are required.
_DRAG_BELOW_KM, _RADIATION_ABOVE_KM = {False: 2000, True: 1000}, 500
_OUTCOMES = {True: CheckResult.PASS, False: CheckResult.FAIL, None: CheckResult.NOT_STATED}
_NOTHING_STATED = TrackingQuality(*[CheckResult.NOT_STATED] * len(TrackingQuality._fields))


def tracking_quality(body: SpaceObject, update: Update) -> TrackingQuality:
    """Run every test on `body`, which is one of the update's two objects."""
    tracking = body.tracking
    if body.position_m is None and tracking == Tracking():
        return _NOTHING_STATED
    orbit, limits, sedr = _orbit(body), _limits(body.object_type, body.name), tracking.sedr_w_kg
    # If the drag is not stated, every bin is tried, and a test is decided only if they all agree.
    bins = range(len(_LEAST_SPAN_DAYS)) if sedr is None else [bisect_left(_DRAG_BIN_EDGES_W_KG, abs(sedr))]
    # For an operator's ephemeris, providers fill the fit's fields with zeros, which mean "not stated".
    span, rms, accepted = tracking.fit_span_days, tracking.weighted_rms, tracking.residuals_accepted_percent
    if body.ephemeris and not accepted:
        accepted = None
    return TrackingQuality(
        span=_unanimous(_span_suits(span, each, orbit) for each in bins) if span else CheckResult.NOT_STATED,
        residuals=_outcome(None if accepted is None else accepted >= _LEAST_RESIDUALS_PERCENT),
        weighted_rms=_outcome(rms < limits.weighted_rms if rms else None),
        age=_age(tracking, update, bins),
        covariance=_outcome(_covariance_is_sound(body, orbit)),
        force_model=_force_model(tracking, orbit, limits, max(bins)) if orbit else CheckResult.NOT_STATED,
    )


def period_s(body: SpaceObject) -> float | None:
    """Return the object's orbital period, or None if it has no state or its orbit is not closed."""
    orbit = _orbit(body)
    return orbit.period_s if orbit else None


def _outcome(passed: bool | None) -> CheckResult:
    return _OUTCOMES[passed]


def _unanimous(answers: Iterable[bool | None]) -> CheckResult:
    """Return the result on which all the answers agree, or `NOT_STATED` if they differ."""
    different = set(answers)
    return _outcome(different.pop() if len(different) == 1 else None)


def _orbit(body: SpaceObject) -> _Orbit | None:
    """Return the object's osculating orbit, or None if it has no state or its orbit is not closed."""
    if body.position_m is None or body.velocity_mps is None:
        return None
    (x, y, z), (u, v, w) = body.position_m.tolist(), body.velocity_mps.tolist()
    radius_m, speed_mps = math.hypot(x, y, z), math.hypot(u, v, w)
    inverse_axis = 2 / radius_m - speed_mps * speed_mps / EARTH_MU_M3_S2 if radius_m > 1 else 0.0
    if not inverse_axis > 1e-12:
        return None
    axis_m, momentum = 1 / inverse_axis, math.hypot(y * w - z * v, z * u - x * w, x * v - y * u)
    eccentricity = math.sqrt(max(1 - momentum**2 / (EARTH_MU_M3_S2 * axis_m), 0.0))
    return _Orbit(
        (axis_m * (1 - eccentricity) - EARTH_RADIUS_M) / 1000,
        eccentricity > _ECCENTRIC,
        math.tau * math.sqrt(axis_m**3 / EARTH_MU_M3_S2),
        math.tau * axis_m,
    )


@lru_cache(maxsize=4096)
def _limits(object_type: str | None, name: str) -> _TypeLimits:
    """Return the limits for an object's type, as stated or as its catalogue name shows ("DEB", "R/B").

    An object that is marked as unidentified counts as debris, and one with no mark at all as a payload.
    """
    stated = (object_type or "").upper()
    if "PAYLOAD" in stated:
        return _PAYLOAD
    words = {*stated.replace("_", " ").split(), *name.upper().replace("(", " ").split()}
    if words & {"DEBRIS", "DEB"}:
        return _DEBRIS
    if words & {"ROCKET", "R/B"}:
        return _ROCKET_BODY
    return _DEBRIS if words & {"UNKNOWN", "OTHER", "TBA"} else _PAYLOAD


def _span_suits(span_days: float, drag_bin: int, orbit: _Orbit | None) -> bool | None:
    """Whether the fit's span is within the limits of a drag bin, or None if that needs a missing orbit.

    Bin 0, and bin 1 for an eccentric orbit, have an upper limit that grows with the period, from 14 to 30
    days.
    """
    if drag_bin > 1 or (drag_bin == 1 and not (orbit and orbit.is_eccentric)):
        return _LEAST_SPAN_DAYS[drag_bin] < span_days < _GREATEST_SPAN_DAYS[drag_bin]
    if orbit is None:
        return None
    return _LEAST_SPAN_DAYS[0] < span_days < min(max(14.009 + 0.0098 * orbit.period_s / 60, 14), 30)


def _age(tracking: Tracking, update: Update, bins: Iterable[int]) -> CheckResult:
    """Test the time from the last observation to TCA. This can fail only within three days of TCA.

    The stated time is often the end of a window, so the true age may be greater, but not less.
    """
    if tracking.last_observation is None or update.tca is None:
        return CheckResult.NOT_STATED
    age_days = (update.tca - tracking.last_observation).total_seconds() / SECONDS_PER_DAY
    outcome = _unanimous(age_days <= _GREATEST_AGE_DAYS[each] for each in bins)
    is_early = update.days_to_tca > _AGE_TESTED_WITHIN_DAYS
    return CheckResult.NOT_STATED if outcome is CheckResult.FAIL and is_early else outcome


def _covariance_is_sound(body: SpaceObject, orbit: _Orbit | None) -> bool | None:
    """Whether the position covariance is usable, or None if there is none.

    It must not be a placeholder, it must be positive definite, and its in-track sigma must be under an eighth
    of the orbit.
    """
    if body.covariance_is_default:
        return False
    if body.cov_rtn is None:
        return None
    (rr, _, _), (rt, tt, _), (rn, tn, nn) = body.cov_rtn[:3, :3].tolist()
    # Sylvester's criterion: the three leading minors must be positive.
    minor = rr * tt - rt * rt
    is_definite = rr > 0 and minor > 0 and nn * minor - rr * tn * tn + 2 * rt * tn * rn - tt * rn * rn > 0
    return is_definite and (orbit is None or math.sqrt(tt) < orbit.circumference_m / 8)


def _force_model(tracking: Tracking, orbit: _Orbit, limits: _TypeLimits, drag_bin: int) -> CheckResult:
    """Test that the fit models each force that its perigee calls for, with plausible area-to-mass terms.

    Only what the message states is tested.
    """
    degree = next(degree for km, degree in _GRAVITY[orbit.is_eccentric] if orbit.perigee_km <= km)
    tests = [
        None if tracking.gravity_degree is None else tracking.gravity_degree >= degree,
        tracking.models_sun_and_moon,
        tracking.models_tides,
    ]
    if orbit.perigee_km < _DRAG_BELOW_KM[orbit.is_eccentric]:
        most = _LIGHT_DEBRIS_M2_KG if limits is _DEBRIS and drag_bin >= 2 else limits.area_per_mass_m2_kg
        tests += [tracking.models_drag, _is_plausible(tracking.drag_area_per_mass_m2_kg, most)]
    if orbit.perigee_km > _RADIATION_ABOVE_KM:
        term = tracking.radiation_area_per_mass_m2_kg
        tests += [tracking.models_radiation, _is_plausible(term, limits.area_per_mass_m2_kg)]
    stated = [test for test in tests if test is not None]
    return _outcome(all(stated) if stated else None)


def _is_plausible(area_per_mass: float | None, most: float) -> bool | None:
    return None if area_per_mass is None else _LEAST_AREA_PER_MASS_M2_KG <= area_per_mass <= most
