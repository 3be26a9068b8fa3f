"""Bounds for a scenario, at its end or as its observations arrive."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import timedelta

import numpy as np

from closepass.common.errors import Unavailable
from closepass.common.progress import Progress, silent
from closepass.results.levels import DEFAULT_THRESHOLDS, Thresholds
from closepass.robust.tracking.bounds import Stage, TrackingBounds, bound_of
from closepass.robust.tracking.filter.posteriors import posteriors_of
from closepass.robust.tracking.filter.solver import Solution, Solver, part_of
from closepass.robust.tracking.scenario.model import Measurement, Scenario, count_observations
from closepass.robust.tracking.scenario.orbit_model import OrbitModel

_PASS_GAP = timedelta(minutes=20)
_EARLY_STAGES, _LATE_STAGES = 4, 3


class RobustFilter:
    """Starts from a scenario's objects with no observation. Orbits, surrogate and particles are kept."""

    def __init__(self, scenario: Scenario, progress: Progress = silent) -> None:
        self.model = OrbitModel(scenario, progress)
        self._solver = Solver(scenario.particles, scenario.seed)

    def observe(self, measurements: Iterable[Measurement]) -> None:
        """Planned measurements must come after all that were made."""
        self.model.add(measurements)

    def solve(self, progress: Progress = silent) -> Solution:
        return self._solver.solve(self.model.problem(), progress)

    def report(self, solution: Solution, thresholds: Thresholds = DEFAULT_THRESHOLDS) -> TrackingBounds:
        measurements = self.model.measurements
        return TrackingBounds(
            self.model.scenario,
            bound_of(solution, greatest=False),
            bound_of(solution, greatest=True),
            thresholds,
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
    """Bound Pc over a scenario's assumptions. With `history`, also after several of its earlier passes."""
    measurements = sorted(scenario.measurements, key=lambda each: (each.value is None, each.time))
    counts = _stage_counts(measurements) if history else [len(measurements)]
    tracker = RobustFilter(scenario, part_of(progress, 0.0, 0.1))
    stages = []
    for index, count in enumerate(counts):
        tracker.observe(measurements[len(tracker.model.measurements) : count])
        latest = measurements[count - 1] if count else None
        time = (
            latest.time if latest else min([scenario.secondary.epoch, *(each.time for each in measurements)])
        )
        stage = Stage(
            time, count_observations(measurements[:count]), bool(latest and latest.value is None), None, None
        )
        share = part_of(progress, *(0.1 + 0.9 * done / len(counts) for done in (index, index + 1)))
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
    """How many measurements each stage has: none, then after a few passes, the last ones always."""
    ends = [
        count
        for count in range(1, len(measurements))
        if abs(measurements[count].time - measurements[count - 1].time) > _PASS_GAP
    ]
    ends = sorted({0, *ends, len(measurements)})
    early = np.linspace(0, max(0, len(ends) - _LATE_STAGES), _EARLY_STAGES, endpoint=False).astype(int)
    return sorted({*(ends[index] for index in early), *ends[-_LATE_STAGES:]})
