"""The search of the assumptions for the least or the greatest Pc."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize

from closepass.common.constants import LOG10_PC_FLOOR
from closepass.common.progress import Progress
from closepass.numerics.arrays import Floats
from closepass.robust.tracking.filter.branch_and_bound import maximise
from closepass.robust.tracking.filter.guide import Guide
from closepass.robust.tracking.filter.particles import Particles
from closepass.robust.tracking.filter.proposal import spread_points

LOG_PC_FLOOR = LOG10_PC_FLOOR * math.log(10)
TOLERANCE = 0.01  # on ln Pc
# With fewer effective particles, or hits, a sample says nothing.
FEWEST_PARTICLES = 100
MOST_EVALUATIONS = 20_000

# The guide's own search only places the particles, so it need not converge.
_SURVEY_EVALUATIONS = 1500
_BAND_ERRORS = 4.0
_START_POINTS = 128
_POLISH_STEPS = 25
# The search is on -ln(knee - ln Pc), which is nearly linear in the log factors both where Pc is diluted and
# in the tails, where ln Pc itself falls exponentially.
_KNEE = 5.0


@dataclass(frozen=True, eq=False)
class Extreme:
    place: Floats  # the free factors in [0, 1], then the planned values in [-1, 1]
    assumptions: Floats
    log_pc: float
    log_gap: float  # how much further ln Pc might go, in the simplices that were left
    converged: bool
    evaluations: int

    @property
    def negligible(self) -> bool:
        return self.log_pc < LOG_PC_FLOOR


class Search:
    """The objective is the guide's Pc, held within the particles' error band wherever they have one.

    So it follows the particles where the guide is wrong, but does not chase their noise to a false extreme.
    """

    def __init__(self, guide: Guide, particles: Particles | None, greatest: bool) -> None:
        self._guide, self._particles, self._greatest = guide, particles, greatest
        self._sign = 1.0 if greatest else -1.0
        self._free = len(guide.problem.free)

    def run(self, earlier: Extreme | None, progress: Progress) -> Extreme:
        starts = spread_points(self._free, _START_POINTS)
        guess = earlier.place if earlier else self._placed(starts)[self._by_factors(starts)[0].argmax()]
        polished = self._polish(guess)
        budget = MOST_EVALUATIONS if self._particles else _SURVEY_EVALUATIONS
        starts = np.vstack([starts, polished[: self._free]])
        found = maximise(self._by_factors, starts, self._worth_seeking, budget, progress)
        places = np.array([polished, self._polish(self._placed(found.point[None])[0])])
        scores = self._score(places)[0]
        place, log_pc = places[scores.argmax()], self._log_pc(scores.max())
        settled = self._worth_seeking(scores.max()) == math.inf
        reach = min(0.0, self._log_pc(max(found.bound, scores.max())))
        gap = -log_pc if settled and self._greatest else round(abs(reach - log_pc), 8)
        converged = found.converged or settled
        return Extreme(place, self._assumptions(place[None])[0], log_pc, gap, converged, found.evaluations)

    def _log_pc(self, score: float) -> float:
        return _KNEE - math.exp(min(-self._sign * score, 50.0))

    def _worth_seeking(self, best: float) -> float:
        log_pc = self._log_pc(best)
        wanted = max(log_pc + TOLERANCE, LOG_PC_FLOOR) if self._greatest else log_pc - TOLERANCE
        if wanted >= 0 or (not self._greatest and log_pc < LOG_PC_FLOOR):
            return math.inf
        return -self._sign * math.log(_KNEE - wanted)

    def _placed(self, unit: Floats) -> Floats:
        values = self._guide.extreme_values(self._guide.problem.log_factors(unit), self._greatest)
        return np.hstack([unit, values])

    def _assumptions(self, places: Floats) -> Floats:
        unit, values = np.hsplit(places, [self._free])
        return self._guide.assumptions(self._guide.problem.log_factors(unit), values)

    def _by_factors(self, unit: Floats) -> tuple[Floats, Floats]:
        """The planned values are at their optimum, so they add nothing to the gradient."""
        scores, gradients = self._score(self._placed(unit))
        return scores, gradients[:, : self._free]

    def _score(self, places: Floats) -> tuple[Floats, Floats]:
        problem, assumptions = self._guide.problem, self._assumptions(places)
        log_pc, gradient = self._guide.log_pc(assumptions)
        if self._particles:
            sampled = self._particles.estimate(assumptions)
            rows = np.flatnonzero(sampled.rest_on(FEWEST_PARTICLES))
            centre, band = sampled.log_pc[rows], _BAND_ERRORS * sampled.log_pc_error[rows]
            overruled = rows[np.abs(log_pc[rows] - centre) > band]
            log_pc[rows] = log_pc[rows].clip(centre - band, centre + band)
            gradient[overruled] = sampled.gradient[overruled]
        by_factor, by_value = np.hsplit(gradient, [len(problem.factors)])
        by_unit = (by_factor * np.diff(problem.log_limits, axis=0))[:, problem.free]
        by_place = np.hstack([by_unit, by_value @ self._guide.value_axes])
        return -self._sign * np.log(_KNEE - log_pc), self._sign * by_place / (_KNEE - log_pc)[:, None]

    def _polish(self, place: Floats) -> Floats:
        """Climb in every dimension, planned values included."""

        def cost(trial: Floats) -> tuple[float, Floats]:
            scores, gradients = self._score(trial[None])
            return -scores[0], -gradients[0]

        if not len(place):
            return place
        limits = [(0.0, 1.0)] * self._free + [(-1.0, 1.0)] * (len(place) - self._free)
        climbed = minimize(
            cost, place, jac=True, method="L-BFGS-B", bounds=limits, options={"maxfun": _POLISH_STEPS}
        )
        return climbed.x
