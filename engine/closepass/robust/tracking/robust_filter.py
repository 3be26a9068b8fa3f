"""Runs the particle filter on a scenario, either with all its observations or in stages as they arrive."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import timedelta

import numpy as np

from closepass.common.errors import Unavailable
from closepass.common.progress import Progress, silent
from closepass.results.levels import DEFAULT_THRESHOLDS, Thresholds
from closepass.robust.tracking.bounds import Stage, TrackingBounds, bound_of, doubts_of
from closepass.robust.tracking.filter.posteriors import posteriors_of
from closepass.robust.tracking.filter.solver import Solution, Solver, part_of
from closepass.robust.tracking.scenario.model import Measurement, Scenario, count_observations
from closepass.robust.tracking.scenario.orbit_model import OrbitModel

_PASS_GAP = timedelta(minutes=20)  # a longer gap between two measurements starts a new pass
_EARLY_STAGES, _LATE_STAGES = 4, 3


class RobustFilter:
    """The filter for one scenario. It starts with no measurements, and `observe` adds them.

    The integrated orbits, the surrogate and the particles are reused from one call of `solve` to the next.
    """

    def __init__(self, scenario: Scenario, progress: Progress = silent) -> None:
        self.model = OrbitModel(scenario, progress)
        self._solver = Solver(scenario.particles, scenario.seed)

    def observe(self, measurements: Iterable[Measurement]) -> None:
        """Add measurements. Planned ones must be added after all those that were made."""
        self.model.add(measurements)

    def solve(self, progress: Progress = silent) -> Solution:
        """Find both bounds, given the measurements added so far."""
        return self._solver.solve(self.model.problem(), progress)

    def report(self, solution: Solution, thresholds: Thresholds = DEFAULT_THRESHOLDS) -> TrackingBounds:
        """Turn the latest solution into the result that the analyst sees."""
        measurements = self.model.measurements
        low, high = bound_of(solution, greatest=False), bound_of(solution, greatest=True)
        return TrackingBounds(
            self.model.scenario,
            low,
            high,
            thresholds,
            doubts_of(low, high),
            count_observations(each for each in measurements if each.value is not None),
            count_observations(each for each in measurements if each.value is None),
            self.model.order,
            solution.surrogate_error,
            posteriors_of(solution),
        )


def tracking_bounds(
    scenario: Scenario,
    thresholds: Thresholds = DEFAULT_THRESHOLDS,
    *,
    history: bool = False,
    progress: Progress = silent,
) -> TrackingBounds:
    """Return the least and the greatest Pc that a scenario's assumptions allow.

    With `history`, the result also holds the bounds as they stood at up to six earlier stages. Raises
    `Unavailable` if the filter cannot handle the scenario with all its measurements.
    """
    measurements = sorted(scenario.measurements, key=lambda each: (each.value is None, each.time))
    counts = _stage_counts(measurements) if history else [len(measurements)]
    tracker = RobustFilter(scenario, part_of(progress, 0.0, 0.1))
    stages = []
    for index, count in enumerate(counts):
        tracker.observe(measurements[len(tracker.model.measurements) : count])
        if count:
            latest = measurements[count - 1]
            time, planned = latest.time, latest.value is None
        else:
            time, planned = min([scenario.secondary.epoch, *(each.time for each in measurements)]), False
        stage = Stage(time, count_observations(measurements[:count]), planned, None, None)
        share = part_of(progress, 0.1 + 0.9 * index / len(counts), 0.1 + 0.9 * (index + 1) / len(counts))
        try:
            bounds = tracker.report(tracker.solve(share), thresholds)
        except Unavailable:
            if count == len(measurements):
                raise
            stages.append(stage)
        else:
            stages.append(stage._replace(pc_low=bounds.pc_low, pc_high=bounds.pc_high))
    return replace(bounds, history=tuple(stages) if history else ())


def _stage_counts(measurements: list[Measurement]) -> list[int]:
    """Return the number of measurements in each stage of the history.

    The first stage has none, and every other ends with a pass. The last three are always included, and the
    earlier ones are spread evenly.
    """
    ends = [
        count
        for count in range(1, len(measurements))
        if abs(measurements[count].time - measurements[count - 1].time) > _PASS_GAP
    ]
    ends = sorted({0, *ends, len(measurements)})
    early = np.linspace(0, max(0, len(ends) - _LATE_STAGES), _EARLY_STAGES, endpoint=False).astype(int)
    return sorted({*(ends[index] for index in early), *ends[-_LATE_STAGES:]})
