"""Checks of a robust result by the headline alone, for the tests and the benchmark."""

import itertools

import numpy as np

from closepass.robust.margins import SCALED
from closepass.robust.plane import NEGLIGIBLE_PC


def escape(interval, rng, points):
    """How far outside the interval ln Pc gets, at the corners and at random points."""
    lows, highs = np.array(interval.variance_ranges).T
    unit = np.vstack([list(itertools.product((0, 1), repeat=2)), rng.random((points, 2))])
    pcs = interval.risk.rescaled_many(lows * (highs / lows) ** unit) + NEGLIGIBLE_PC
    above, below = pcs / (interval.pc_high + NEGLIGIBLE_PC), (interval.pc_low + NEGLIGIBLE_PC) / pcs
    return float(np.nanmax(np.log([above, below])))


def margin_errors(interval):
    """For each margin, how far ln Pc lands from its threshold."""
    return [
        abs(np.log(interval.risk.rescaled(*factor ** np.array(powers)) / threshold))
        for name, powers in SCALED.items()
        for factor, threshold in interval.crossings(name)
    ]


def missed_changes(interval, rng, points):
    """Random factors short of a margin at which Pc has plainly another colour."""
    level, risk, missed = interval.thresholds.level, interval.risk, []
    for name, margin in interval.margins.by_name().items():
        for limit in (margin.smaller or 1 / 20, margin.larger or 20):
            factors = limit ** rng.random(points)
            for factor, pc in zip(factors, risk.rescaled_many(factors[:, None] ** SCALED[name]), strict=True):
                if pc >= 0 and level(risk.pc) not in (level(1.01 * pc), level(pc / 1.01)):
                    missed.append((name, factor))
    return missed
