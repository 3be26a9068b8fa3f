"""The result of the particle filter: the two bounds on Pc, each with the evidence that supports it."""

import math
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

from closepass.flags import Flag, first_doubt
from closepass.numerics.arrays import Floats
from closepass.results import Result, jsonable
from closepass.results.levels import Thresholds
from closepass.results.reassurance import Clearance
from closepass.results.wording import count_text, pc_text
from closepass.robust.tracking.filter.extremes import FEWEST_PARTICLES, LOG_PC_FLOOR, Extreme
from closepass.robust.tracking.filter.posteriors import FilterPosterior
from closepass.robust.tracking.filter.proposal import SETS
from closepass.robust.tracking.filter.solver import Solution
from closepass.robust.tracking.scenario.model import Scenario
from closepass.robust.verdict import Verdict, verdict_text

PC_FLOOR = float(f"{math.exp(LOG_PC_FLOOR):.3g}")
CONFIDENCE = 0.95
# Each pair has the flag code for the lower bound and then for the upper, so `greatest` can index it.
_NEGLIGIBLE = ("robust_low_negligible", "robust_high_negligible")
_DEGENERATE = ("robust_low_degenerate", "robust_high_degenerate")
_UNCONVERGED = ("robust_low_unconverged", "robust_high_unconverged")


@dataclass(frozen=True, eq=False)
class Bound:
    """The lower or the upper bound on Pc. `pc` is None if too few particles support a number."""

    pc: float | None
    confidence_interval: tuple[float, float] | None
    gap: float  # how far beyond the Pc that the search found the true extreme could still lie
    converged: bool
    evaluations: int
    effective_size: float  # the effective sample size at this bound
    effective_hits: float  # the effective sample size among the particles that collide
    variance_factors: dict[str, float]  # the factors that give this bound, by name
    planned_offsets: Floats  # each planned value minus its prediction, in the sensor's stated sigmas
    flag: Flag | None = None

    @property
    def negligible(self) -> bool:
        """Whether the bound is below `PC_FLOOR`, where the search stops."""
        return self.flag is not None and self.flag.code in _NEGLIGIBLE

    @property
    def text(self) -> str:
        if self.negligible:
            return f"<{PC_FLOOR:.0e}"
        return "unknown" if self.pc is None else pc_text(self.pc)

    def to_dict(self) -> dict[str, Any]:
        return jsonable({name: value for name, value in vars(self).items() if name != "flag"})


class Stage(NamedTuple):
    """The bounds as they stood after the observations up to `time`. A bound that is not known is None."""

    time: datetime
    observations: int
    planned: bool  # whether the latest of those observations is only planned
    pc_low: float | None
    pc_high: float | None


@dataclass(frozen=True, eq=False, repr=False)
class TrackingBounds(Result):
    """The least and the greatest Pc that a scenario's assumptions allow.

    `doubts` holds every reason not to rely on the bounds: first the doubt of the CDM, if the scenario was
    made from one that is in doubt, and then the bounds' own, from `doubts_of`.
    """

    scenario: Scenario
    low: Bound
    high: Bound
    thresholds: Thresholds
    doubts: tuple[Flag, ...]
    observations: int
    planned: int
    surrogate_order: int
    surrogate_error_sigmas: float
    posteriors: tuple[FilterPosterior, ...]
    history: tuple[Stage, ...] = ()

    def with_doubt(self, doubt: Flag) -> "TrackingBounds":
        """Return the same bounds with one more reason not to rely on them, placed first."""
        return replace(self, doubts=(doubt, *self.doubts))

    @property
    def pc_low(self) -> float | None:
        return self.low.pc

    @property
    def pc_high(self) -> float | None:
        return self.high.pc

    @property
    def flags(self) -> tuple[Flag, ...]:
        return tuple(end.flag for end in (self.low, self.high) if end.flag)

    @property
    def clearance(self) -> Clearance:
        return Clearance(self.thresholds, first_doubt(self.doubts, self.thresholds.green))

    @property
    def verdict(self) -> Verdict:
        return Verdict.of(*self._outer_limits, self.clearance)

    @property
    def summary(self) -> str:
        basis = count_text(self.observations, "observation")
        if self.planned:
            basis += f" and {self.planned} planned"
        low, high = self.low.text, self.high.text
        span = high if low == high else f"between {low} and {high}"
        return f"{verdict_text(*self._outer_limits, self.clearance)}: with {basis}, Pc is {span}."

    @property
    def _outer_limits(self) -> tuple[float | None, float | None]:
        """The values on which the verdict rests: the outer end of each bound's confidence interval.

        A verdict must hold despite the sampling error. A bound whose search did not converge gives None.
        """

        def outer(bound: Bound, side: int) -> float | None:
            if not bound.converged:
                return None
            return bound.confidence_interval[side] if bound.confidence_interval else bound.pc

        return outer(self.low, 0), outer(self.high, 1)

    def to_dict(self) -> dict[str, Any]:
        scenario = self.scenario
        return jsonable(
            {
                "schema": 1,
                "name": scenario.name,
                "simulated": scenario.simulated,
                "tca": scenario.tca,
                "hbr_m": scenario.hbr_m,
                "pc_low": self.pc_low,
                "pc_high": self.pc_high,
                "verdict": self.verdict,
                "low": self.low.to_dict(),
                "high": self.high.to_dict(),
                "observations": self.observations,
                "planned": self.planned,
                "particles": scenario.particles,
                "seed": scenario.seed,
                "surrogate": {"order": self.surrogate_order, "error_sigmas": self.surrogate_error_sigmas},
                "history": [stage._asdict() for stage in self.history],
                "flags": self.flags,
            }
        )


def doubts_of(*bounds: Bound) -> tuple[Flag, ...]:
    """Return the flags that say that a bound is unreliable. A negligible bound is flagged, but reliable."""
    return tuple(bound.flag for bound in bounds if bound.flag and not bound.negligible)


def bound_of(solution: Solution, greatest: bool) -> Bound:
    """Return the solution's upper bound if `greatest` is true, or else its lower bound."""
    end = solution.high if greatest else solution.low
    linearised = solution.linearised
    estimates = solution.particles.estimate(end.assumptions[None])
    size, hits = float(estimates.effective_size[0]), float(estimates.effective_hits[0])
    pc, interval, flag = _reported(solution, end, greatest)
    log_factors, values = np.split(end.assumptions, [len(linearised.problem.factors)])
    furthest_log_pc = end.log_pc + end.log_gap if greatest else end.log_pc - end.log_gap
    gap = abs(math.exp(min(0, furthest_log_pc)) - math.exp(end.log_pc))
    factors = {
        name: float(f"{math.exp(log):.6g}")
        for name, log in zip(linearised.problem.factors, log_factors, strict=True)
    }
    return Bound(
        pc,
        interval,
        gap,
        end.converged,
        end.evaluations,
        size,
        hits,
        factors,
        values - linearised.predicted_values,
        flag,
    )


def _reported(
    solution: Solution, end: Extreme, greatest: bool
) -> tuple[float | None, tuple[float, float] | None, Flag | None]:
    """Return the Pc to report for one bound, its confidence interval, and a flag if one is needed.

    The interval is Student's t interval over the independent sets of particles. Its outer end is widened by
    the gap that the search left.
    """
    word = "upper" if greatest else "lower"
    estimates = solution.particles.estimate(end.assumptions[None])
    resolved = estimates.rest_on(FEWEST_PARTICLES)[0]
    if end.negligible and end.converged:
        # If no collision is within reach, there are no hits to count. The search's own value is then
        # accepted, but only if it is far below the floor.
        unreachable = end.log_pc < 2 * LOG_PC_FLOOR and estimates.effective_size[0] >= FEWEST_PARTICLES
        if not greatest or ((resolved or unreachable) and estimates.log_pc[0] < LOG_PC_FLOOR):
            given = PC_FLOOR if greatest else 0.0
            text = (
                f"The {word} bound is below {PC_FLOOR:g}, where the search stops, and is given as {given:g}."
            )
            return given, None, Flag(_NEGLIGIBLE[greatest], text)
    if not resolved:
        text = (
            f"No {word} bound is given: it rests on "
            f"{estimates.effective_size[0]:.0f} effective particles and "
            f"{estimates.effective_hits[0]:.0f} effective hits, and each must "
            f"reach {FEWEST_PARTICLES}. Use more particles."
        )
        return None, None, Flag(_DEGENERATE[greatest], text)
    pc = math.exp(estimates.log_pc[0])
    scatter = solution.particles.pc_by_set(end.assumptions).std(ddof=1)
    margin = stats.t.ppf((1 + CONFIDENCE) / 2, SETS - 1) * scatter / math.sqrt(SETS)
    stretch = math.exp(min(end.log_gap, 700.0))
    outer = (1.0, stretch) if greatest else (1 / stretch, 1.0)
    interval = max(0.0, (pc - margin) * outer[0]), min(1.0, (pc + margin) * outer[1])
    if end.converged:
        return pc, interval, None
    text = (
        f"The search for the {word} bound did not converge. It found {pc_text(pc)}; the "
        "figure given is as far as it could not exclude."
    )
    return interval[greatest], interval, Flag(_UNCONVERGED[greatest], text)
