"""The interval and margins for one CDM, against the headline: `python -m benchmarks.robust_interval`."""

import sys
import time

import numpy as np

from benchmarks.harness import print_table, reference_data
from closepass.common.errors import Unavailable
from closepass.fleet import hard_body
from closepass.messages import load
from closepass.probability import collision_risk
from closepass.results.levels import DEFAULT_THRESHOLDS
from closepass.robust import robust_interval
from closepass.simulation.population import random_conjunctions
from closepass.simulation.updates import simulate
from tests.probability.regimes import REGIMES, regime_conjunction
from tests.robust.against_headline import escape, margin_errors, missed_changes


def groups(count):
    ordinary = [simulate(each)[-1] for each in random_conjunctions(10 * count)]
    nasa = [event.latest for event in load(reference_data() / "nasa" / "conjunctions").events]
    for name, updates in (("simulated low orbits", ordinary), ("NASA's 39", nasa)):
        yield name, [(update, hard_body(update)) for update in updates]
    for name in REGIMES:
        yield name, [regime_conjunction(seed, name, 6.0 if seed % 2 else None) for seed in range(count)]


def measure(name, cases):
    rng, intervals, seconds = np.random.default_rng(0), [], []
    for update, body in cases:
        risk = collision_risk(update, body)
        start = time.process_time()
        try:
            intervals.append(robust_interval(update, risk, DEFAULT_THRESHOLDS))
        except Unavailable:
            continue
        seconds.append(time.process_time() - start)
    return (
        name,
        len(intervals),
        sum(each.plane_holds for each in intervals),
        sum("robust_margins_incomplete" in each.to_dict()["flags"] for each in intervals),
        f"{1e3 * np.median(seconds):.2f}",
        f"{1e3 * np.mean(seconds[1:]):.2f}",
        f"{max(0, *(escape(each, rng, points=24) for each in intervals)):.2%}",
        f"{max(error for each in intervals for error in (0, *margin_errors(each))):.2%}",
        sum(bool(missed_changes(each, rng, points=3)) for each in intervals),
    )


if __name__ == "__main__":
    header = (
        "events",
        "count",
        "one plane holds",
        "a gap in Pc",
        "median (ms)",
        "mean (ms)",
        "farthest outside the interval",
        "farthest margin from its threshold",
        "changes missed",
    )
    print_table(header, [measure(*group) for group in groups(int(sys.argv[1]) if sys.argv[1:] else 40)])
