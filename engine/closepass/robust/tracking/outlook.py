"""The tracking outlook, which estimates whether more tracking would settle an event.

A CDM is turned into a scenario whose epoch is its TCA. The filter then runs on it with observations that are
planned but not yet made.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from closepass.common.errors import InputError, Unavailable
from closepass.common.progress import Progress, silent
from closepass.flags import Flag
from closepass.messages import SpaceObject, Update
from closepass.numerics.arrays import Floats
from closepass.orbits.perturbed import Dynamics
from closepass.probability import pc_2d
from closepass.probability.covariance import error_root, has_velocity_errors
from closepass.results import Result, jsonable
from closepass.results.reassurance import SafeWording
from closepass.results.wording import pc_text, percent_text
from closepass.robust.interval import RobustInterval
from closepass.robust.plane import Range
from closepass.robust.tracking.bounds import PC_FLOOR, TrackingBounds
from closepass.robust.tracking.filter.linearised import LinearisedProblem
from closepass.robust.tracking.filter.solver import part_of
from closepass.robust.tracking.robust_filter import RobustFilter
from closepass.robust.tracking.scenario.model import (
    DEFAULT_PARTICLES,
    MOST_PLANNED,
    ROLES,
    Measurement,
    PlannedValues,
    Scenario,
    Sensor,
    TrackedObject,
)
from closepass.robust.tracking.scenario.observation_file import LONGEST_SPAN
from closepass.robust.verdict import RED_THROUGHOUT, Verdict

OUTCOMES = 400
_GRID_POINTS = 13
_PLANNED_VALUES = PlannedValues(3.0, of_prediction=True)
_SENSOR = Sensor("planned", variance_range=(1.0, 1.0))
# Before any tracking, the filter must reproduce the robust interval's upper end to within this, in ln Pc.
_AGREEMENT = 0.3
_MOST, _NEARLY_ALL = 0.75, 0.99  # shares of the outcomes

_OPTIMISTIC = Flag(
    "outlook_optimistic",
    "Assumed: each observation fixes the position as well as stated, "
    "and no new drag error or manoeuvre follows "
    "it. Real tracking will help less.",
)


@dataclass(frozen=True, eq=False, repr=False)
class TrackingOutlook(Result):
    """How the robust interval could change with the planned tracking.

    An outcome is the interval after one simulated set of observations, stored as a row (pc_low, pc_high).
    """

    now: RobustInterval  # before any more tracking
    reach: TrackingBounds  # the bounds over all values of the observations within 3 sigma of their prediction
    outcomes: Floats  # simulated with the stated covariances taken as true
    outcomes_if_colliding: Floats  # the same, given that the objects collide
    flags: tuple[Flag, ...]

    def shares(self, *, colliding: bool = False) -> dict[Verdict, float]:
        """Return the share of the simulated outcomes that ends in each verdict."""
        rows = self.outcomes_if_colliding if colliding else self.outcomes
        verdicts = [Verdict.of(low, high, self.now.clearance) for low, high in rows.tolist()]
        return {verdict: verdicts.count(verdict) / len(verdicts) for verdict in Verdict}

    @property
    def endings(self) -> dict[Verdict, str]:
        """The words for each verdict. Safe is included only if at least one outcome may be called safe."""
        lowest = min(self.outcomes[:, 1].min(), self.outcomes_if_colliding[:, 1].min())
        safe = self.now.clearance.say(SafeWording.SAFE, float(lowest))
        others = {Verdict.RED: RED_THROUGHOUT, Verdict.UNDECIDED: "Undecided"}
        return {Verdict.SAFE: safe, **others} if safe else others

    @property
    def summary(self) -> str:
        shares = self.shares()
        (first, words), *rest = self.endings.items()
        others = ", ".join(f"{percent_text(shares[end])} {end}" for end, _ in rest)
        odds = f"{percent_text(shares[first])} of outcomes are {words.lower()}, {others}"
        return f"{self._opening(shares)}: {odds}."

    def _opening(self, shares: dict[Verdict, float]) -> str:
        """Return the first part of the summary, which says what waiting is likely to achieve.

        Today's verdict holds only for today's covariances, so the outcomes decide whether it will last.
        """
        now, clearance = self.now.verdict, self.now.clearance
        if now is Verdict.RED:
            if shares[now] > _MOST:
                return "It will probably stay red"
            return "Red now, but tracking could change that"
        if not clearance.allows(0.0):
            return "The message is in doubt, so no simulated tracking can clear it"
        if now is Verdict.SAFE:
            worst = max(self.now.pc_high, float(np.quantile(self.outcomes[:, 1], _NEARLY_ALL)))
            return clearance.say(SafeWording.SETTLED, worst) or "Tracking could reopen it"
        if shares[now] > _MOST:
            return "Waiting is unlikely to settle it"
        return "Waiting could settle it" if shares[now] > 1 - _MOST else "Waiting should settle it"

    def to_dict(self) -> dict[str, Any]:
        return jsonable(
            {
                "now": self.now,
                "reach": self.reach,
                "shares": {verdict.value: share for verdict, share in self.shares().items()},
                "shares_if_colliding": {
                    verdict.value: share for verdict, share in self.shares(colliding=True).items()
                },
                "flags": self.flags,
            }
        )


def tracking_outlook(
    update: Update,
    now: RobustInterval,
    hours_to_tca: Sequence[float],
    accuracy_m: float,
    *,
    tracked: Sequence[str] = ROLES,
    particles: int = DEFAULT_PARTICLES,
    seed: int = 0,
    progress: Progress = silent,
) -> TrackingOutlook:
    """Estimate how an update's robust interval, `now`, would change with more tracking.

    The position of each `tracked` object is taken to be measured at each of `hours_to_tca`. `accuracy_m` is
    the sigma of that measurement in each direction. Raises `InputError` for an invalid plan, and
    `Unavailable` if the update cannot be simulated.
    """
    scenario = replace(scenario_of(update, now), particles=particles, seed=seed)
    _check_plan(update, hours_to_tca, accuracy_m, tracked)
    times = [
        scenario.primary.epoch - timedelta(hours=hours) for hours in sorted(set(hours_to_tca), reverse=True)
    ]
    fixes = [
        each for role in dict.fromkeys(tracked) for each in _position_fixes(scenario, role, times, accuracy_m)
    ]
    tracker = RobustFilter(replace(scenario, measurements=tuple(fixes)))
    underestimate = _underestimate_factor(LinearisedProblem(tracker.model.problem()), now)
    tracker.observe(fixes)
    solution = tracker.solve(part_of(progress, 0.05, 0.95))
    reach = tracker.report(solution, now.thresholds)
    flags = (_OPTIMISTIC, *now.flags, *reach.doubts)
    if now.clearance.doubt:
        reach = reach.with_doubt(now.clearance.doubt)
    rng = np.random.default_rng(seed)
    likely, colliding = (
        np.minimum(_outcomes(solution.linearised, rng, given) * [1.0, underestimate], 1.0)
        for given in (False, True)
    )
    return TrackingOutlook(now, reach, likely, colliding, flags)


def usual_hours(update: Update) -> list[float]:
    """Return a default plan: three tracking times, in hours before TCA, spread over the time left."""
    hours_left = 24 * min(update.days_to_tca, LONGEST_SPAN.days)
    return [float(f"{share * hours_left:.2g}") for share in (0.75, 0.5, 0.25)]


def scenario_of(update: Update, now: RobustInterval) -> Scenario:
    """Convert a CDM to a scenario whose epoch is its TCA.

    Raises `Unavailable` unless the CDM was made before TCA, and has a conjunction plane and both objects'
    states and velocity covariances.
    """
    encounter = now.encounter
    if encounter is None:
        raise Unavailable(
            "robust_slow_encounter", "This encounter is too slow or long for tracking to be simulated."
        )

    if update.days_to_tca <= 0:
        raise Unavailable("outlook_too_late", "This message came after TCA, so there is nothing to wait for.")

    def body(described: SpaceObject, variance_range: Range) -> TrackedObject:
        position_m, velocity_mps, cov = described.position_m, described.velocity_mps, described.cov_rtn
        if (
            update.tca is None
            or position_m is None
            or velocity_mps is None
            or cov is None
            or not has_velocity_errors(cov)
        ):
            raise Unavailable(
                "outlook_no_velocity_covariance",
                f"The message has no velocity covariance for {described.name}, so "
                "it cannot say what tracking would add.",
            )
        state = np.concatenate([position_m, velocity_mps])
        return TrackedObject(
            described.name, update.tca, state, error_root(cov, state, encounter.hbr_m)[0], variance_range
        )

    primary, secondary = map(body, (update.primary, update.secondary), now.variance_ranges)
    # A plane reproduces this update's Pc, so the objects meet only once. No least speed is needed.
    tca = primary.epoch + timedelta(seconds=encounter.offset_s)
    name = f"{primary.name} and {secondary.name}"
    return Scenario(
        name,
        tca,
        encounter.hbr_m,
        primary,
        secondary,
        (),
        _PLANNED_VALUES,
        simulated=update.simulated,
        slowest_mps=0.0,
    )


def _check_plan(
    update: Update, hours_to_tca: Sequence[float], accuracy_m: float, tracked: Sequence[str]
) -> None:
    """Raise `InputError` if the tracked objects, the times or the accuracy are out of range."""
    if not tracked or not set(tracked) <= set(ROLES):
        raise InputError("Track the primary, the secondary or both.")
    most = MOST_PLANNED // (3 * len(set(tracked)))
    if not 1 <= len(set(hours_to_tca)) <= most:
        raise InputError(f"Give from 1 to {most} tracking times.")
    hours_left = 24 * min(update.days_to_tca, LONGEST_SPAN.days)
    for hours in hours_to_tca:
        if not 0 <= hours <= hours_left:
            raise InputError(
                f"Tracking {hours:g} h before TCA is not between this message "
                f"({hours_left:.1f} h before TCA) and TCA."
            )
    if not 0.1 <= accuracy_m <= 1e5:
        raise InputError(f"The accuracy must be from 0.1 to 100,000 m, not {accuracy_m:g}.")


def _position_fixes(
    scenario: Scenario, role: str, times: list[datetime], accuracy_m: float
) -> list[Measurement]:
    """Return planned measurements that fix one object's position at each of the times.

    No ground station is known, so each fix is two angles and a range from the Earth's centre. Their sigmas
    are chosen so that each is worth `accuracy_m` in position.
    """
    body = scenario.bodies[ROLES.index(role)]
    seconds = [(time - body.epoch).total_seconds() for time in times]
    fixes = []
    for time, state in zip(times, Dynamics(body.epoch).propagate(body.state, 0.0, seconds)[0], strict=True):
        metres_per_unit = {
            "right_ascension": math.hypot(*state[:2]),
            "declination": math.hypot(*state[:3]),
            "range": 1.0,
        }
        fixes += [
            Measurement(time, role, _SENSOR, quantity, accuracy_m / metres)
            for quantity, metres in metres_per_unit.items()
        ]
    return fixes


def _underestimate_factor(untracked: LinearisedProblem, now: RobustInterval) -> float:
    """Return the factor, 1 or more, by which the filter's upper Pc is too low before any tracking.

    The robust interval uses two-body orbits and the filter uses perturbed ones. Raises `Unavailable` if their
    results differ so much that they do not describe the same encounter.
    """
    factors = now.variance_factors_high
    filter_pc = max(math.exp(untracked.log_pc(np.log([factors]))[0][0]), PC_FLOOR)
    interval_pc = max(now.pc_high, PC_FLOOR)
    if not abs(math.log(filter_pc / interval_pc)) <= _AGREEMENT:
        raise Unavailable(
            "outlook_disagrees",
            f"Before any tracking the filter's upper Pc is {pc_text(filter_pc)} "
            f"and the message's is {pc_text(interval_pc)}: "
            "this encounter is too slow or too curved for it.",
        )
    return max(interval_pc / filter_pc, 1.0)


def _outcomes(linearised: LinearisedProblem, rng: np.random.Generator, colliding: bool) -> Floats:
    """Simulate the observations, and return the least and greatest Pc over a grid of factors for each run."""
    problem = linearised.problem
    unit = np.array([*np.ndindex(*[_GRID_POINTS] * len(problem.free))]) / (_GRID_POINTS - 1)
    miss_m, response_m, cov_m2 = linearised.response(problem.log_factors(unit))
    offsets = linearised.simulated_values(OUTCOMES, rng, colliding) - linearised.predicted_values
    pc = pc_2d(miss_m + np.einsum("kip,op->oki", response_m, offsets), cov_m2, problem.hbr_m)
    return np.column_stack([pc.min(axis=1), pc.max(axis=1)])
