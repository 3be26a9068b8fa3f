from types import SimpleNamespace

import numpy as np
import pytest

from closepass.probability import pc_2d
from closepass.robust.crossing import Crossing, first_change, first_changes_in_plane
from closepass.robust.direct import PcEvaluator, search_box
from closepass.robust.plane import Plane, plane_pc
from closepass.robust.rays import plane_extreme

BOX = (1 / 25, 25.0), (1 / 25, 25.0)


def plane_of(miss_m, primary_m2, secondary_m2, hbr_m):
    spreads = [tuple(map(float, cov.ravel()[[0, 1, 3]])) for cov in (primary_m2, secondary_m2)]
    return Plane(tuple(map(float, miss_m)), *spreads, float(hbr_m))


def random_case(seed):
    """A plane, and its Pc for arrays of factors by the batch integrator."""
    rng = np.random.default_rng(seed)
    turns = [[[np.cos(a), -np.sin(a)], [np.sin(a), np.cos(a)]] for a in rng.uniform(0, np.pi, 2)]
    roots = np.array(turns) * 10 ** rng.uniform(0, 3.5, (2, 1, 2))
    miss_m = np.einsum("oij,oj->i", roots, rng.normal(size=(2, 2))) * 10 ** rng.uniform(-1, 0.7)
    covs, hbr_m = roots @ roots.transpose(0, 2, 1), rng.uniform(2, 40)

    def pcs(primary, secondary):
        return pc_2d(
            miss_m, np.multiply.outer(primary, covs[0]) + np.multiply.outer(secondary, covs[1]), hbr_m
        )

    return plane_of(miss_m, *covs, hbr_m), pcs


@pytest.mark.parametrize("seed", range(40))
def test_the_extremes_match_a_dense_grid_and_are_attained(seed):
    plane, pcs = random_case(seed)
    box = BOX if seed % 2 else ((0.5, 9.0), (0.01, 2.0))
    primary, secondary = (np.geomspace(*limits, 101) for limits in box)
    grid = pcs(primary, secondary[:, None])
    least, greatest = (plane_extreme(plane, *box, sign) for sign in (-1.0, 1.0))
    assert grid.max() * (1 - 1e-4) <= greatest.pc <= grid.max() * 1.003
    assert least.pc == pytest.approx(grid.min(), rel=1e-3, abs=1e-300)
    for end in (least, greatest):
        assert end.pc == pytest.approx(pcs(end.primary, end.secondary), rel=1e-6, abs=1e-300)
        assert all(low / 1.0001 < at < high * 1.0001 for at, (low, high) in zip(end[1:], box, strict=True))


@pytest.mark.parametrize("seed", [*range(30), 781, 795, 840, 1078])
def test_the_search_that_needs_no_plane_finds_a_planes_extremes_within_its_allowance(seed):
    """The last four have a narrow ridge or a second peak."""
    plane, pcs = random_case(seed)
    evaluator = PcEvaluator(
        SimpleNamespace(window_s=None, rescaled_many=lambda pairs: pcs(*np.transpose(pairs)))
    )
    search_box(evaluator, BOX)
    found = [min(evaluator.pcs.values()), max(evaluator.pcs.values())]
    assert found == pytest.approx(
        [plane_extreme(plane, *BOX, sign).pc for sign in (-1.0, 1.0)], rel=0.005, abs=1e-25
    )
    assert len(evaluator.pcs) < 120


def test_a_small_disc_peaks_inside_the_box_at_the_known_maximum():
    plane = plane_of([600, 0], 100**2 * np.eye(2), 200**2 * np.eye(2), 1.0)
    assert plane_extreme(plane, *BOX, 1.0).pc == pytest.approx(1 / (np.e * 600**2), rel=1e-4)


def test_the_peak_is_found_where_most_of_the_box_underflows():
    plane = plane_of([13_000, 0], 100**2 * np.eye(2), np.eye(2), 10.0)
    assert plane_extreme(plane, *BOX, -1.0).pc == 0
    assert (
        0 < plane_extreme(plane, *BOX, 1.0).pc == pytest.approx(plane_pc(plane, 25.0, 25.0), rel=1e-9, abs=0)
    )


@pytest.mark.parametrize("seed", range(40))
def test_the_first_change_is_that_of_a_dense_scan_even_at_a_peak_that_barely_crosses(seed):
    plane, pcs = random_case(seed)
    xs = np.linspace(0, np.log(20), 3001)
    for line in [(2.0, 2.0), (-2.0, -2.0), (2.0, 0.0), (-2.0, 0.0), (0.0, 2.0), (0.0, -2.0)]:
        logs = np.log(pcs(np.exp(line[0] * xs), np.exp(line[1] * xs)) + 1e-300)
        stated = plane_pc(plane, 1.0, 1.0)
        grazing = max(logs.max() - 0.005, logs[0] + 0.01)
        for band in [(logs[0] - 2, logs[0] + 1), (-np.inf, grazing)]:
            (outside,) = np.nonzero((logs < band[0]) | (logs > band[1]))
            compiled = Crossing(*first_changes_in_plane(plane, np.array([line]), stated, band)[0])
            assert bool(compiled.change) == bool(len(outside))
            assert compiled.x == pytest.approx(xs[outside[0]] if len(outside) else xs[-1], abs=1.1e-3)
            plain = first_change(lambda *at: plane_pc(plane, *at), line, stated, band, 1e-6)
            assert plain == pytest.approx(compiled)
