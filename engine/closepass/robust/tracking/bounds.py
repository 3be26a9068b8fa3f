"""What the filter reports: each bound with the evidence for it."""

import math
from dataclasses import dataclass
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
from closepass.robust.tracking.filter.posteriors import Posterior
from closepass.robust.tracking.filter.proposal import SETS
from closepass.robust.tracking.filter.solver import Solution
from closepass.robust.tracking.scenario.model import Scenario
from closepass.robust.verdict import Verdict, verdict_text

PC_FLOOR = float(f"{math.exp(LOG_PC_FLOOR):.3g}")
CONFIDENCE = 0.95
# Flag codes, of the lower bound and of the upper.
_NEGLIGIBLE = ("robust_low_negligible", "robust_high_negligible")
_DEGENERATE = ("robust_low_degenerate", "robust_high_degenerate")
_UNCONVERGED = ("robust_low_unconverged", "robust_high_unconverged")


@dataclass(frozen=True, eq=False)
class Bound:
    """One end of the interval. `pc` is None where the sample cannot support a number."""

    pc: float | None
    confidence_interval: tuple[float, float] | None
    gap: float  # how far beyond the value that it found the search could not exclude
    converged: bool
    evaluations: int
    effective_size: float
    effective_hits: float
    variance_factors: dict[str, float]
    planned_offsets: Floats  # from their predictions, in the sensor's stated sigmas
    flag: Flag | None = None

    @property
    def negligible(self) -> bool:
        return self.flag is not None and self.flag.code in _NEGLIGIBLE

    @property
    def text(self) -> str:
        if self.negligible:
            return f"<{PC_FLOOR:.0e}"
        return "unknown" if self.pc is None else pc_text(self.pc)

    def to_dict(self) -> dict[str, Any]:
        return jsonable({name: value for name, value in vars(self).items() if name != "flag"})


class Stage(NamedTuple):
    """The interval as it stood after one observation."""

    time: datetime
    observations: int
    planned: bool
    pc_low: float | None
    pc_high: float | None


@dataclass(frozen=True, eq=False, repr=False)
class TrackingBounds(Result):
    """The least and greatest Pc that a scenario's assumptions allow."""

    scenario: Scenario
    low: Bound
    high: Bound
    thresholds: Thresholds
    observations: int
    planned: int
    surrogate_order: int
    surrogate_error_sigmas: float
    posteriors: tuple[Posterior, ...]
    history: tuple[Stage, ...] = ()
    message_doubt: Flag | None = None  # of the CDM that the scenario was made from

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
    def doubts(self) -> tuple[Flag, ...]:
        """The flags that say that an end cannot be relied on."""
        return tuple(end.flag for end in (self.low, self.high) if end.flag and not end.negligible)

    @property
    def clearance(self) -> Clearance:
        return Clearance(
            self.thresholds, self.message_doubt or first_doubt(self.flags, self.thresholds.green)
        )

    @property
    def verdict(self) -> Verdict:
        return Verdict.of(*self._outer_limits, self.clearance)

    @property
    def summary(self) -> str:
        basis = count_text(self.observations, "observation") + (
            f" and {self.planned} planned" if self.planned else ""
        )
        span = (
            f"between {self.low.text} and {self.high.text}"
            if self.low.text != self.high.text
            else self.high.text
        )
        return f"{verdict_text(*self._outer_limits, self.clearance)}: with {basis}, Pc is {span}."

    @property
    def _outer_limits(self) -> tuple[float | None, float | None]:
        """A verdict must survive the sampling error, and an unconverged end gives none."""
        low, high = (
            (end.confidence_interval[side] if end.confidence_interval else end.pc) if end.converged else None
            for side, end in enumerate((self.low, self.high))
        )
        return low, high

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


def bound_of(solution: Solution, greatest: bool) -> Bound:
    end, guide = solution.high if greatest else solution.low, solution.guide
    estimates = solution.particles.estimate(end.assumptions[None])
    size, hits = float(estimates.effective_size[0]), float(estimates.effective_hits[0])
    pc, interval, flag = _reported(solution, end, greatest)
    log_factors, values = np.split(end.assumptions, [len(guide.problem.factors)])
    gap = abs(
        math.exp(min(0, end.log_pc + (end.log_gap if greatest else -end.log_gap))) - math.exp(end.log_pc)
    )
    factors = {
        name: float(f"{math.exp(log):.6g}")
        for name, log in zip(guide.problem.factors, log_factors, strict=True)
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
        values - guide.predicted_values,
        flag,
    )


def _reported(
    solution: Solution, end: Extreme, greatest: bool
) -> tuple[float | None, tuple[float, float] | None, Flag | None]:
    """The number for one end, its confidence interval, and what must be said of it.

    The interval is Student's over the independent sets of particles, with the search's gap on its outer side.
    """
    word = "upper" if greatest else "lower"
    estimates = solution.particles.estimate(end.assumptions[None])
    resolved = estimates.rest_on(FEWEST_PARTICLES)[0]
    if end.negligible and end.converged:
        # Where no collision is within reach there are no hits to count, so ask the guide for a wide margin.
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
