"""The search over the assumptions for the least or the greatest Pc.

The search works on *places*. A place holds the free variance factors, scaled to [0, 1], followed by the
planned values, scaled to [-1, 1]. It maximises a *score* that is made from ln Pc.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize

from closepass.common.constants import LOG10_PC_FLOOR
from closepass.common.progress import Progress
from closepass.numerics.arrays import Floats
from closepass.robust.tracking.filter.branch_and_bound import maximise
from closepass.robust.tracking.filter.linearised import LinearisedProblem
from closepass.robust.tracking.filter.particles import Particles
from closepass.robust.tracking.filter.proposal import spread_points

LOG_PC_FLOOR = LOG10_PC_FLOOR * math.log(10)
TOLERANCE = 0.01  # on ln Pc
# An estimate is not used if it has fewer effective particles, or fewer effective hits, than this.
FEWEST_PARTICLES = 100
MOST_EVALUATIONS = 20_000

# The search without particles only decides where to draw them, so it need not converge.
_SURVEY_EVALUATIONS = 1500
_BAND_ERRORS = 4.0  # the half-width of the particles' error band, in standard errors
_START_POINTS = 128
_LOCAL_SEARCH_STEPS = 25
# The score is -ln(offset - ln Pc), with the opposite sign for the least Pc. It is nearly linear in the log
# factors both where Pc is diluted and in the tails, where ln Pc itself falls exponentially.
_SCORE_OFFSET = 5.0


@dataclass(frozen=True, eq=False)
class Extreme:
    """The least or the greatest Pc that a search found, and the assumptions that give it."""

    place: Floats  # the free factors in [0, 1], then the planned values in [-1, 1]
    assumptions: Floats
    log_pc: float
    log_gap: float  # how much further ln Pc could go in the parts of the box that were not excluded
    converged: bool
    evaluations: int

    @property
    def negligible(self) -> bool:
        return self.log_pc < LOG_PC_FLOOR


class ExtremeSearch:
    """One search for the least or the greatest Pc.

    The objective is the Pc of the linearised problem, clipped to the particles' error band wherever there are
    enough particles. The search thus follows the particles where the linearisation is wrong, but does not
    follow their sampling noise to a false extreme.
    """

    def __init__(self, linearised: LinearisedProblem, particles: Particles | None, greatest: bool) -> None:
        self._linearised, self._particles, self._greatest = linearised, particles, greatest
        self._sign = 1.0 if greatest else -1.0
        self._free = len(linearised.problem.free)

    def run(self, earlier: Extreme | None, progress: Progress) -> Extreme:
        """Return the extreme, found by branch and bound with a local search before it and after it.

        The first local search starts from an `earlier` result, if there is one.
        """
        starts = spread_points(self._free, _START_POINTS)
        if earlier:
            guess = earlier.place
        else:
            guess = self._with_planned_values(starts)[self._score_by_factors(starts)[0].argmax()]
        refined = self._local_search(guess)
        budget = MOST_EVALUATIONS if self._particles else _SURVEY_EVALUATIONS
        starts = np.vstack([starts, refined[: self._free]])
        found = maximise(self._score_by_factors, starts, self._worth_seeking, budget, progress)
        places = np.array([refined, self._local_search(self._with_planned_values(found.point[None])[0])])
        scores = self._score(places)[0]
        place, log_pc = places[scores.argmax()], self._log_pc(scores.max())
        settled = self._worth_seeking(scores.max()) == math.inf
        reach = min(0.0, self._log_pc(max(found.bound, scores.max())))
        gap = -log_pc if settled and self._greatest else round(abs(reach - log_pc), 8)
        converged = found.converged or settled
        return Extreme(place, self._assumptions(place[None])[0], log_pc, gap, converged, found.evaluations)

    def _log_pc(self, score: float) -> float:
        """Convert a score back to ln Pc."""
        return _SCORE_OFFSET - math.exp(min(-self._sign * score, 50.0))

    def _worth_seeking(self, best: float) -> float:
        """Return the score that would improve on `best` by the tolerance, or infinity if none is of use."""
        log_pc = self._log_pc(best)
        wanted = max(log_pc + TOLERANCE, LOG_PC_FLOOR) if self._greatest else log_pc - TOLERANCE
        if wanted >= 0 or (not self._greatest and log_pc < LOG_PC_FLOOR):
            return math.inf
        return -self._sign * math.log(_SCORE_OFFSET - wanted)

    def _with_planned_values(self, unit: Floats) -> Floats:
        """Complete each row of scaled factors to a place, with the planned values that make Pc extreme."""
        values = self._linearised.extreme_values(self._linearised.problem.log_factors(unit), self._greatest)
        return np.hstack([unit, values])

    def _assumptions(self, places: Floats) -> Floats:
        unit, values = np.hsplit(places, [self._free])
        return self._linearised.assumptions(self._linearised.problem.log_factors(unit), values)

    def _score_by_factors(self, unit: Floats) -> tuple[Floats, Floats]:
        """Return the scores and their gradients as functions of the scaled factors alone.

        The planned values are at their optimum for each row, so they add nothing to the gradient.
        """
        scores, gradients = self._score(self._with_planned_values(unit))
        return scores, gradients[:, : self._free]

    def _score(self, places: Floats) -> tuple[Floats, Floats]:
        """Return the score at each place, and its gradient."""
        problem, assumptions = self._linearised.problem, self._assumptions(places)
        log_pc, gradient = self._linearised.log_pc(assumptions)
        if self._particles:
            sampled = self._particles.estimate(assumptions)
            rows = np.flatnonzero(sampled.rest_on(FEWEST_PARTICLES))
            centre, band = sampled.log_pc[rows], _BAND_ERRORS * sampled.log_pc_error[rows]
            overruled = rows[np.abs(log_pc[rows] - centre) > band]
            log_pc[rows] = log_pc[rows].clip(centre - band, centre + band)
            gradient[overruled] = sampled.gradient[overruled]
        by_factor, by_value = np.hsplit(gradient, [len(problem.factors)])
        by_unit = (by_factor * np.diff(problem.log_limits, axis=0))[:, problem.free]
        by_place = np.hstack([by_unit, by_value @ self._linearised.value_axes])
        return -self._sign * np.log(_SCORE_OFFSET - log_pc), self._sign * by_place / (_SCORE_OFFSET - log_pc)[
            :, None
        ]

    def _local_search(self, place: Floats) -> Floats:
        """Return a better place nearby, from a few steps of L-BFGS-B in the factors and planned values."""

        def cost(trial: Floats) -> tuple[float, Floats]:
            scores, gradients = self._score(trial[None])
            return -scores[0], -gradients[0]

        if not len(place):
            return place
        limits = [(0.0, 1.0)] * self._free + [(-1.0, 1.0)] * (len(place) - self._free)
        climbed = minimize(
            cost, place, jac=True, method="L-BFGS-B", bounds=limits, options={"maxfun": _LOCAL_SEARCH_STEPS}
        )
        return climbed.x
