"""Turn a true conjunction into the updates that a provider would issue about it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import numpy as np

from closepass.common.constants import EARTH_RADIUS_M
from closepass.messages import HardBody, SpaceObject, Tracking, Update
from closepass.numerics.arrays import Floats
from closepass.probability import collision_risk
from closepass.simulation.orbit_errors import element_covariance, nested_errors, rtn_covariance
from closepass.simulation.truth import SimulatedConjunction, SimulatedObject, state_at

ORIGINATOR = "CLOSEPASS SIMULATOR"
_DAY = timedelta(days=1)
_OBSERVATION_AGE_HOURS = (0.5, 3.5)
_FIT_SPAN_DAYS, _SEDR_W_KG = 5.0, 3e-4
_PLACEHOLDER_COVARIANCE = np.diag([(10 * EARTH_RADIUS_M) ** 2] * 3 + [0.0] * 3)


@dataclass(frozen=True, slots=True)
class _Fit:
    """One orbit determination: equinoctial elements and their covariance, predicted to the true TCA."""

    elements: Floats
    covariance: Floats
    tracking: Tracking


def simulate(conjunction: SimulatedConjunction) -> tuple[Update, ...]:
    """Return the conjunction's updates, oldest first. The same conjunction always gives the same updates."""
    random = np.random.default_rng(conjunction.seed)
    created = [(conjunction.tca - days * _DAY).replace(microsecond=0) for days in conjunction.days_to_tca]
    is_fresh = [index == 0 or index not in conjunction.repeats for index in range(len(created))]
    fitted = [moment for moment, fresh in zip(created, is_fresh, strict=True) if fresh]
    bodies = conjunction.primary, conjunction.secondary
    primary_fits, secondary_fits = (
        list(_fits(body, truth, fitted, conjunction.tca, random))
        for body, truth in zip(bodies, conjunction.true_elements(), strict=True)
    )
    # A message with no new tracking repeats the latest fit.
    fit_indices = np.cumsum(is_fresh) - 1
    return tuple(
        _update(conjunction, moment, primary_fits[fit], secondary_fits[fit])
        for moment, fit in zip(created, fit_indices, strict=True)
    )


def _fits(
    body: SimulatedObject, truth: Floats, fitted: list[datetime], tca: datetime, random: np.random.Generator
) -> Iterator[_Fit]:
    """Yield one object's orbit determination for each of the times in `fitted`.

    `truth` holds its true elements at TCA. One factor from its `sigma_mixture` scales all the errors.
    """
    observed = _observation_times(fitted, random)
    covariances = [element_covariance(truth, body.accuracy, (tca - moment) / _DAY) for moment in observed]
    (sigma_factor,) = body.draw_sigma_factors(random, 1)
    errors = nested_errors(covariances, random)
    usual_count = 400 if body.object_type == "PAYLOAD" else 70
    for moment, covariance, error in zip(observed, covariances, errors, strict=True):
        tracking = Tracking(
            last_observation=moment,
            observations_used=int(random.poisson(usual_count)),
            weighted_rms=round(random.lognormal(0.0, 0.1), 3),
            residuals_accepted_percent=round(random.uniform(96.0, 100.0), 1),
            fit_span_days=_FIT_SPAN_DAYS,
            sedr_w_kg=_SEDR_W_KG,
        )
        yield _Fit(truth + sigma_factor * error, covariance, tracking)


def _observation_times(fitted: list[datetime], random: np.random.Generator) -> list[datetime]:
    """Return the time of each fit's last observation: some hours before it, and after the fit before."""
    times = []
    for index, moment in enumerate(fitted):
        age = timedelta(hours=random.uniform(*_OBSERVATION_AGE_HOURS))
        if index:
            age = min(age, (moment - fitted[index - 1]) / 2)
        times.append((moment - age).replace(microsecond=0))
    return times


def _update(
    conjunction: SimulatedConjunction, created: datetime, primary_fit: _Fit, secondary_fit: _Fit
) -> Update:
    """Return the message for two fits. Its TCA is their own closest approach, and not the true one."""
    offset_s = round(_closest_approach_s(primary_fit.elements, secondary_fit.elements), 3)
    tca = conjunction.tca + timedelta(seconds=offset_s)
    relative = state_at(secondary_fit.elements, offset_s) - state_at(primary_fit.elements, offset_s)
    miss_m, speed_mps = np.linalg.norm(relative, axis=1).tolist()
    primary, secondary = conjunction.primary, conjunction.secondary
    message_id = f"SIM_{primary.id}_{secondary.id}_{created:%Y%m%dT%H%M%S}"
    update = Update(
        source=message_id,
        primary=_described(primary, primary_fit, offset_s),
        secondary=_described(secondary, secondary_fit, offset_s),
        days_to_tca=(tca - created) / _DAY,
        created=created,
        tca=tca,
        message_id=message_id,
        originator=ORIGINATOR,
        miss_reported_m=miss_m,
        speed_reported_mps=speed_mps,
        simulated=True,
    )
    if primary.placeholder_covariance or secondary.placeholder_covariance:
        return update
    hbr = HardBody(primary.radius_m + secondary.radius_m, "simulated")
    return replace(update, pc_reported=collision_risk(update, hbr).pc_2d)


def _closest_approach_s(primary: Floats, secondary: Floats) -> float:
    """Return the seconds from the epoch of two sets of elements to their closest approach."""
    seconds = 0.0
    for _ in range(50):
        position, velocity = state_at(secondary, seconds) - state_at(primary, seconds)
        step_s = -float(position @ velocity / (velocity @ velocity))
        seconds += step_s
        if abs(step_s) < 1e-6:
            return seconds
    raise ValueError("The simulated encounter is too slow to have one clear closest approach.")


def _described(body: SimulatedObject, fit: _Fit, offset_s: float) -> SpaceObject:
    """Return what a message says of one object, `offset_s` after the true TCA."""
    position_m, velocity_mps = state_at(fit.elements, offset_s)
    if body.placeholder_covariance:
        cov_rtn = _PLACEHOLDER_COVARIANCE
    else:
        cov_rtn = rtn_covariance(fit.elements, fit.covariance, offset_s)
    return SpaceObject(
        id=body.id,
        name=body.name,
        object_type=body.object_type,
        maneuverable=body.maneuverable,
        ephemeris=body.ephemeris,
        position_m=position_m,
        velocity_mps=velocity_mps,
        cov_rtn=cov_rtn,
        covariance_is_default=body.placeholder_covariance,
        tracking=fit.tracking,
        radius_m=body.radius_m,
        mass_kg=body.mass_kg,
        contact=body.email,
        drag_error_rtn=body.drag_share * cov_rtn[1] / np.sqrt(cov_rtn[1, 1]) if body.drag_share else None,
    )
