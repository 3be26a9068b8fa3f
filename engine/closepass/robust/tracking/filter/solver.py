"""The main loop of the robust particle filter, after Greco and Vasile's Algorithm 4.

The paper draws one sample and then searches it for the bounds. Here the two steps repeat until the sample is
adequate at both bounds, and the surrogate is accurate there.
"""

from dataclasses import dataclass, replace

import numpy as np

from closepass.common.errors import Unavailable
from closepass.common.progress import Progress, silent
from closepass.numerics.arrays import Floats
from closepass.robust.tracking.filter import proposal
from closepass.robust.tracking.filter.extremes import Extreme, ExtremeSearch
from closepass.robust.tracking.filter.linearised import LinearisedProblem
from closepass.robust.tracking.filter.particles import Particles
from closepass.robust.tracking.filter.problem import Problem
from closepass.robust.tracking.filter.unscented import Gaussians

# The largest root-mean-square error allowed to the surrogate at the bounds, in sigmas of the miss or of a
# measurement.
SURROGATE_TOLERANCE = 0.02

_ROUNDS = 3
_TANGENT_MOVES = 2
_TEST_POINTS = 4
# A sample is adequate for a bound if its effective size there, and its effective number of hits, are each at
# least this share of the particles.
_ADEQUATE_SHARE = 0.02


@dataclass(frozen=True, eq=False)
class Solution:
    """The two extremes of Pc, with the linearisation and the particles that were used to find them."""

    linearised: LinearisedProblem
    particles: Particles
    low: Extreme
    high: Extreme
    surrogate_error: float


def part_of(progress: Progress, first: float, last: float) -> Progress:
    """Return a callback that reports a step's progress as the part from `first` to `last` of the whole.

    The reported progress never goes back, even if the step is repeated.
    """
    furthest = 0.0

    def report(done: float, stage: str) -> None:
        nonlocal furthest
        furthest = max(furthest, min(done, 1.0))
        progress(first + furthest * (last - first), stage)

    return report


class Solver:
    """Finds the bounds of a problem, and can find them again after measurements have been added to it.

    The particles are reused for as long as they remain adequate.
    """

    def __init__(self, particles: int, seed: int) -> None:
        self._count, self._seed = particles, seed
        self._particles: Particles | None = None

    def solve(self, problem: Problem, progress: Progress = silent) -> Solution:
        """Find both bounds. The surrogate's order is raised until it is accurate enough at them."""
        while True:
            progress(0.0, "Fitting the observations")
            linearised, low, high = _survey(problem, part_of(progress, 0.05, 0.1))
            error = self._surrogate_error(linearised, low, high)
            if error <= SURROGATE_TOLERANCE:
                checked = np.array([low.place, high.place])
                particles, low, high = self._sample_and_search(
                    linearised, low, high, part_of(progress, 0.3, 0.95)
                )
                if not np.allclose(checked, [low.place, high.place], rtol=0, atol=0.01):
                    error = self._surrogate_error(linearised, low, high)
                if error <= SURROGATE_TOLERANCE:
                    return Solution(linearised, particles, low, high, error)
            self._particles = None
            if not problem.model.refine(part_of(progress, 0.1, 0.3)):
                raise Unavailable(
                    "robust_surrogate",
                    f"Even at its highest order the orbits' polynomial errs by {error:.2g} sigma, where "
                    f"{SURROGATE_TOLERANCE} is allowed: the errors are too wide, "
                    "or the observations far outside them.",
                )

    def _sample_and_search(
        self, linearised: LinearisedProblem, low: Extreme, high: Extreme, progress: Progress
    ) -> tuple[Particles, Extreme, Extreme]:
        """Search for both bounds. If the sample is thin where a search ends, draw more there and repeat."""
        if self._particles:
            self._particles.add_measurements(linearised.problem, progress)
        lows, highs = [low.assumptions], [high.assumptions]
        particles = self._particles
        if not (particles and self._is_adequate(particles, low, high)):
            particles = self._draw(linearised, lows, highs, progress)
        for _ in range(_ROUNDS):
            low = ExtremeSearch(linearised, particles, greatest=False).run(low, progress)
            high = ExtremeSearch(linearised, particles, greatest=True).run(high, progress)
            if self._is_adequate(particles, low, high):
                return particles, low, high
            lows.append(low.assumptions)
            highs.append(high.assumptions)
            particles = self._draw(linearised, lows, highs, progress)
        return particles, _checked_against_sample(particles, low), _checked_against_sample(particles, high)

    def _draw(
        self, linearised: LinearisedProblem, lows: list[Floats], highs: list[Floats], progress: Progress
    ) -> Particles:
        rng = np.random.default_rng([self._seed, linearised.problem.measurements.stop, len(lows)])
        drawn = proposal.draw(linearised, np.array(lows), np.array(highs), self._count, rng, progress)
        self._particles = Particles(linearised.problem, *drawn, progress)
        return self._particles

    def _is_adequate(self, particles: Particles, low: Extreme, high: Extreme) -> bool:
        """Whether the sample has enough effective particles and hits at both bounds."""
        estimates = particles.estimate(np.array([low.assumptions, high.assumptions]))
        wanted = _ADEQUATE_SHARE * self._count
        low_ok, high_ok = estimates.rest_on(wanted)
        # A negligible lower bound is reported as 0, so it needs no particles. A negligible upper bound needs
        # particles, but no hits.
        high_ok |= high.negligible and estimates.effective_size[1] >= wanted
        return bool((low_ok or low.negligible) and high_ok)

    def _surrogate_error(self, linearised: LinearisedProblem, low: Extreme, high: Extreme) -> float:
        """Return the surrogate's error in sigmas, measured against direct integration.

        The test points are drawn from the posteriors that give the bounds.
        """
        problem, rng = linearised.problem, np.random.default_rng(self._seed)
        ends = [high] if low.negligible else [low, high]
        assumptions = np.array([end.assumptions for end in ends])
        free, hitting, reached = linearised.components(assumptions)
        means, roots = Gaussians.joined(free, hitting.take(reached))
        assumptions = np.vstack([assumptions, assumptions[reached]])
        draws = rng.standard_normal((len(means), _TEST_POINTS, problem.dimension))
        errors = (means[:, None] + draws @ roots.swapaxes(1, 2)).reshape(-1, problem.dimension)
        assumptions = np.repeat(assumptions, _TEST_POINTS, axis=0)
        residuals, miss_m = problem.model.exact(errors, problem.measurements)

        # Far from the disc, an error is judged against the distance to it. Near or inside it, an error is
        # judged against the radius.
        slack_m = np.maximum(np.hypot(*miss_m.T) - problem.hbr_m, 0.2 * problem.hbr_m)
        metric_m2 = linearised.plane(assumptions)[1] + np.nan_to_num(slack_m)[:, None, None] ** 2 * np.eye(2)
        miss_error_m = problem.model.miss_m(errors) - miss_m
        of_miss = (miss_error_m * np.linalg.solve(metric_m2, miss_error_m[..., None])[..., 0]).sum(axis=1)
        precisions = problem.split(assumptions)[0][:, problem.measurement_factors]
        of_residuals = (problem.model.residuals(errors, problem.measurements) - residuals) ** 2 * precisions
        mean_squares = [of_miss.mean(), of_residuals.sum() / max(1, of_residuals.size)]
        return float(np.sqrt(np.nan_to_num(mean_squares, nan=np.inf, posinf=np.inf).max()))


def _survey(problem: Problem, progress: Progress) -> tuple[LinearisedProblem, Extreme, Extreme]:
    """Linearise the problem, and find roughly where the two bounds lie before any particle is drawn."""
    linearised = LinearisedProblem(problem)
    high = ExtremeSearch(linearised, None, greatest=True).run(None, progress)
    # Planned values can move the likeliest collision far from the first point of linearisation.
    for _ in range(_TANGENT_MOVES if problem.planned else 0):
        linearised = linearised.moved_to(high.assumptions)
        high = ExtremeSearch(linearised, None, greatest=True).run(None, progress)
    return linearised, ExtremeSearch(linearised, None, greatest=False).run(None, progress), high


def _checked_against_sample(particles: Particles, end: Extreme) -> Extreme:
    """Return `end`, marked as unconverged unless the last sample confirms its value.

    This is for when the rounds run out, since the last sample was then drawn after the last search.
    """
    estimates = particles.estimate(end.assumptions[None])
    surprise = abs(estimates.log_pc[0] - end.log_pc)
    if end.negligible or surprise <= 2 * estimates.log_pc_error[0]:
        return end
    return replace(end, log_gap=end.log_gap + surprise, converged=False)
