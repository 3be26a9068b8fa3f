"""The robust particle filter: Greco and Vasile's precomputation and bound computation, in rounds."""

from dataclasses import dataclass, replace

import numpy as np

from closepass.common.errors import Unavailable
from closepass.common.progress import Progress, silent
from closepass.numerics.arrays import Floats
from closepass.robust.tracking.filter import proposal
from closepass.robust.tracking.filter.extremes import Extreme, Search
from closepass.robust.tracking.filter.guide import Guide
from closepass.robust.tracking.filter.particles import Particles
from closepass.robust.tracking.filter.problem import Problem
from closepass.robust.tracking.filter.unscented import Gaussians

# The surrogate's root-mean-square error, in sigmas of the miss or of a measurement at either bound.
SURROGATE_TOLERANCE = 0.02

_ROUNDS = 3
_TANGENT_MOVES = 2
_TEST_POINTS = 4
# A sample serves a bound if this share of it is effective there, both in all and among the hits.
_SERVING_SHARE = 0.02


@dataclass(frozen=True, eq=False)
class Solution:
    guide: Guide
    particles: Particles
    low: Extreme
    high: Extreme
    surrogate_error: float


def part_of(progress: Progress, first: float, last: float) -> Progress:
    """Reports into a part of the whole, and never goes back when a round is repeated."""
    furthest = 0.0

    def report(done: float, stage: str) -> None:
        nonlocal furthest
        furthest = max(furthest, min(done, 1.0))
        progress(first + furthest * (last - first), stage)

    return report


class Solver:
    """Solves a problem, and again with more measurements, keeping its particles while they serve."""

    def __init__(self, particles: int, seed: int) -> None:
        self._count, self._seed = particles, seed
        self._particles: Particles | None = None

    def solve(self, problem: Problem, progress: Progress = silent) -> Solution:
        while True:
            progress(0.0, "Fitting the observations")
            guide, low, high = _survey(problem, part_of(progress, 0.05, 0.1))
            error = self._surrogate_error(guide, low, high)
            if error <= SURROGATE_TOLERANCE:
                checked = np.array([low.place, high.place])
                particles, low, high = self._sample_and_search(guide, low, high, part_of(progress, 0.3, 0.95))
                if not np.allclose(checked, [low.place, high.place], rtol=0, atol=0.01):
                    error = self._surrogate_error(guide, low, high)
                if error <= SURROGATE_TOLERANCE:
                    return Solution(guide, particles, low, high, error)
            self._particles = None
            if not problem.model.refine(part_of(progress, 0.1, 0.3)):
                raise Unavailable(
                    "robust_surrogate",
                    f"Even at its highest order the orbits' polynomial errs by {error:.2g} sigma, where "
                    f"{SURROGATE_TOLERANCE} is allowed: the errors are too wide, "
                    "or the observations far outside them.",
                )

    def _sample_and_search(
        self, guide: Guide, low: Extreme, high: Extreme, progress: Progress
    ) -> tuple[Particles, Extreme, Extreme]:
        """If the search ends where the sample is thin, draw again with more particles there."""
        if self._particles:
            self._particles.catch_up(guide.problem, progress)
        lows, highs = [low.assumptions], [high.assumptions]
        particles = self._particles
        if not (particles and self._serves(particles, low, high)):
            particles = self._draw(guide, lows, highs, progress)
        for _ in range(_ROUNDS):
            low = Search(guide, particles, greatest=False).run(low, progress)
            high = Search(guide, particles, greatest=True).run(high, progress)
            if self._serves(particles, low, high):
                return particles, low, high
            lows.append(low.assumptions)
            highs.append(high.assumptions)
            particles = self._draw(guide, lows, highs, progress)
        return particles, _unconfirmed(particles, low), _unconfirmed(particles, high)

    def _draw(self, guide: Guide, lows: list[Floats], highs: list[Floats], progress: Progress) -> Particles:
        rng = np.random.default_rng([self._seed, guide.problem.measurements.stop, len(lows)])
        drawn = proposal.draw(guide, np.array(lows), np.array(highs), self._count, rng, progress)
        self._particles = Particles(guide.problem, *drawn, progress)
        return self._particles

    def _serves(self, particles: Particles, low: Extreme, high: Extreme) -> bool:
        estimates = particles.estimate(np.array([low.assumptions, high.assumptions]))
        wanted = _SERVING_SHARE * self._count
        low_served, high_served = estimates.rest_on(wanted)
        # A negligible lower bound is given as 0, and needs no particles; an upper one needs no hits.
        high_served |= high.negligible and estimates.effective_size[1] >= wanted
        return bool((low_served or low.negligible) and high_served)

    def _surrogate_error(self, guide: Guide, *ends: Extreme) -> float:
        """Against direct integration, at draws from the posteriors that give the bounds."""
        problem, rng = guide.problem, np.random.default_rng(self._seed)
        assumptions = np.array([end.assumptions for end in ends if end is ends[-1] or not end.negligible])
        free, hitting, reached = guide.components(assumptions)
        means, roots = Gaussians.joined(free, hitting.take(reached))
        assumptions = np.vstack([assumptions, assumptions[reached]])
        draws = rng.standard_normal((len(means), _TEST_POINTS, problem.dimension))
        errors = (means[:, None] + draws @ roots.swapaxes(1, 2)).reshape(-1, problem.dimension)
        assumptions = np.repeat(assumptions, _TEST_POINTS, axis=0)
        residuals, miss_m = problem.model.exact(errors, problem.measurements)

        # Far from the disc an error matters in proportion to the distance; within it, to the radius.
        slack_m = np.maximum(np.hypot(*miss_m.T) - problem.hbr_m, 0.2 * problem.hbr_m)
        metric_m2 = guide.plane(assumptions)[1] + np.nan_to_num(slack_m)[:, None, None] ** 2 * np.eye(2)
        miss_error_m = problem.model.miss_m(errors) - miss_m
        of_miss = (miss_error_m * np.linalg.solve(metric_m2, miss_error_m[..., None])[..., 0]).sum(axis=1)
        precisions = problem.split(assumptions)[0][:, problem.measurement_factors]
        of_residuals = (problem.model.residuals(errors, problem.measurements) - residuals) ** 2 * precisions
        mean_squares = [of_miss.mean(), of_residuals.sum() / max(1, of_residuals.size)]
        return float(np.sqrt(np.nan_to_num(mean_squares, nan=np.inf, posinf=np.inf).max()))


def _survey(problem: Problem, progress: Progress) -> tuple[Guide, Extreme, Extreme]:
    """Where the bounds seem to lie, before any particle is drawn."""
    guide = Guide(problem)
    high = Search(guide, None, greatest=True).run(None, progress)
    # Planned values can put the collision far from where the guide began.
    for _ in range(_TANGENT_MOVES if problem.planned else 0):
        guide = guide.moved_to(high.assumptions)
        high = Search(guide, None, greatest=True).run(None, progress)
    return guide, Search(guide, None, greatest=False).run(None, progress), high


def _unconfirmed(particles: Particles, end: Extreme) -> Extreme:
    """The rounds ran out. The end counts as converged only if the last sample bears out its value."""
    estimates = particles.estimate(end.assumptions[None])
    surprise = abs(estimates.log_pc[0] - end.log_pc)
    if end.negligible or surprise <= 2 * estimates.log_pc_error[0]:
        return end
    return replace(end, log_gap=end.log_gap + surprise, converged=False)
