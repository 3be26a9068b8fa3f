import subprocess
import sys
from types import SimpleNamespace

import numpy as np
import pytest

from closepass.errors import InputError
from closepass.flags import Flag
from closepass.levels import DEFAULT_THRESHOLDS
from closepass.messages import HardBody
from closepass.probability import Encounter, Risk, pc_2d
from closepass.robust import Verdict, robust_interval
from closepass.robust.interval import scaled_cov_m2


def interval_of(miss_m, primary_root, secondary_root, hbr_m, headline=None, distrust=None, **ranges):
    gains = [np.pad(np.array(root, float), ((0, 0), (0, 4))) for root in (primary_root, secondary_root)]
    plane = Encounter(np.array(miss_m, float), *gains, hbr_m, np.eye(3)[:2], 1e4)
    risk = Risk(
        headline or plane.pc,
        None,
        "",
        HardBody(hbr_m, ""),
        encounter=plane,
        conjunction=object(),
        distrust=distrust,
    )
    return robust_interval(SimpleNamespace(source="test"), risk, DEFAULT_THRESHOLDS, **ranges)


def random_root(rng):
    angle = rng.uniform(0, np.pi)
    turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    return turn * 10 ** rng.uniform(0, 3.5, 2)


@pytest.mark.parametrize("seed", range(25))
def test_the_interval_matches_a_dense_grid_and_is_attained(seed):
    rng = np.random.default_rng(seed)
    roots = random_root(rng), random_root(rng)
    miss_m = (roots[0] @ rng.normal(size=2) + roots[1] @ rng.normal(size=2)) * 10 ** rng.uniform(-1, 0.7)
    interval = interval_of(miss_m, *roots, rng.uniform(2, 40))
    grid = interval.surface(151)[2]
    assert grid.max() * (1 - 1e-5) <= interval.pc_high <= grid.max() * 1.003
    assert interval.pc_low == pytest.approx(grid.min(), rel=1e-3, abs=1e-300)
    for pc, factors in [
        (interval.pc_low, interval.variance_factors_low),
        (interval.pc_high, interval.variance_factors_high),
    ]:
        there = pc_2d(miss_m, scaled_cov_m2(interval.encounter, *factors), interval.encounter.hbr_m)
        assert pc == pytest.approx(there, rel=1e-6, abs=1e-300)
        assert all(1 / 25.0001 < factor < 25.0001 for factor in factors)


def test_a_small_disc_peaks_inside_the_box_at_the_known_maximum():
    interval = interval_of([600, 0], 100 * np.eye(2), 200 * np.eye(2), 1.0)
    assert interval.pc_high == pytest.approx(1 / (np.e * 600**2), rel=1e-4)


def test_the_peak_is_found_where_most_of_the_box_underflows():
    interval = interval_of([13_000, 0], 100 * np.eye(2), np.eye(2), 10.0)
    assert interval.pc_low == 0
    assert interval.pc_high == pytest.approx(interval.surface(2)[2].max(), rel=1e-9, abs=0)
    assert interval.pc_high > 0


def test_a_headline_from_a_finer_method_is_inside_only_when_the_ranges_hold_one():
    geometry = [0, 0], 100 * np.eye(2), 100 * np.eye(2), 10.0
    fixed = {"primary_variance_range": (1, 1), "secondary_variance_range": (1, 1)}
    assert interval_of(*geometry, headline=2.6e-3, **fixed).pc_high == 2.6e-3
    assert interval_of(*geometry, headline=2.6e-3, primary_variance_range=(4, 9)).pc_high < 2e-3


@pytest.mark.parametrize(
    ("miss_m", "verdict", "words"),
    [
        (0, Verdict.RED, "Red under every assumption"),
        (300, Verdict.UNDECIDED, "Undecided:"),
        (1400, Verdict.UNDECIDED, "never red"),
        (9000, Verdict.SAFE, "Safe under every assumption"),
    ],
)
def test_the_outcome_is_said_plainly(miss_m, verdict, words):
    interval = interval_of([miss_m, 0], 50 * np.eye(2), 50 * np.eye(2), 20.0)
    assert interval.to_dict()["verdict"] == verdict
    assert words in interval.summary
    assert len(interval.summary) <= 140


def test_a_doubtful_message_is_never_called_safe():
    interval = interval_of([9000, 0], 50 * np.eye(2), 50 * np.eye(2), 20.0, distrust=Flag("may_be_cut", ""))
    assert interval.verdict is Verdict.UNDECIDED
    assert interval.summary.startswith("Undecided:")


@pytest.mark.parametrize("limits", [(0, 1), (4, 2), (1, np.inf), (np.nan, 1)])
def test_a_range_that_makes_no_sense_is_refused(limits):
    with pytest.raises(InputError, match="secondary's variance range"):
        interval_of([0, 0], np.eye(2), np.eye(2), 1.0, secondary_variance_range=limits)


def test_the_interval_does_not_import_the_filter():
    code = "import sys, closepass.robust; sys.exit('closepass.robust.tracking' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
