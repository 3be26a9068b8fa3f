import numpy as np
import pytest

from closepass.probability import pc_2d
from closepass.robust.tracking.filter.branch_and_bound import maximise
from closepass.robust.tracking.filter.planned import greatest_pc_values, least_pc_values
from closepass.robust.tracking.scenario.sparse_grid import SparseGrid
from tests.robust.toy_problems import grid


def hills(seed, dimension):
    rng = np.random.default_rng(seed)
    centres, heights = rng.uniform(-0.1, 1.1, (6, dimension)), rng.uniform(0.5, 1, 6)
    widths = rng.uniform(0.08, 0.2, (6, dimension)) * dimension**0.5

    def objective(points):
        offsets = (points[:, None] - centres) / widths
        each = heights * np.exp(-0.5 * (offsets**2).sum(axis=2))
        return each.sum(axis=1), -(each[..., None] * offsets / widths).sum(axis=1)

    return objective


@pytest.mark.parametrize(("dimension", "points"), [(1, 1001), (2, 201), (4, 17)])
@pytest.mark.parametrize("seed", range(5))
def test_branch_and_bound_finds_the_highest_of_several_hills(seed, dimension, points):
    objective = hills(seed, dimension)
    highest = objective(grid([(0, 1)] * dimension, points))[0].max()
    found = maximise(objective, np.zeros((1, dimension)), lambda best: best + 0.005, 20_000)
    assert found.converged
    assert found.value >= highest - 0.005
    assert highest <= found.bound <= found.value + 0.005
    assert objective(found.point[None])[0][0] == found.value


def test_a_search_cut_short_says_so_and_still_bounds_the_maximum():
    objective = hills(0, 4)
    found = maximise(objective, np.zeros((1, 4)), lambda best: best + 1e-6, most_evaluations=1)
    assert not found.converged
    assert found.bound > objective(grid([(0, 1)] * 4, 17))[0].max() > found.value


@pytest.mark.parametrize("values", [1, 2, 3])
def test_the_extreme_planned_values_beat_a_dense_grid(values):
    rng = np.random.default_rng(values)
    miss_m, shifts_m = rng.normal(0, 60, (60, 2)), rng.normal(0, 30, (60, 2, values))
    roots = rng.normal(size=(60, 2, 2)) * [[30], [8]]
    cov_m2 = roots @ roots.swapaxes(1, 2) + 9 * np.eye(2)

    def pc(chosen):
        return pc_2d(miss_m[:, None] + chosen @ shifts_m.swapaxes(1, 2), cov_m2[:, None], 15.0)

    dense = pc(grid([(-1, 1)] * values, 11))
    greatest, least = (pick(miss_m, shifts_m, cov_m2, 15.0) for pick in (greatest_pc_values, least_pc_values))
    assert np.abs([greatest, least]).max() <= 1 + 1e-12
    assert (pc(greatest[:, None])[:, 0] >= dense.max(axis=1) * (1 - 1e-4)).all()
    assert pc(least[:, None])[:, 0] == pytest.approx(dense.min(axis=1), rel=1e-9, abs=1e-300)


def test_a_sparse_grid_is_exact_for_its_polynomials_and_nested():
    def polynomial(points):
        lead, second, *_, last = points.T
        return (lead**6 - 2 * lead**3 * second + second * last + 4)[:, None]

    low, high = SparseGrid(6, 2), SparseGrid(6, 3)
    points = np.random.default_rng(0).standard_normal((50, 6))
    assert low.evaluate(low.fit(polynomial(low.nodes)), points) == pytest.approx(polynomial(points))
    assert np.array_equal(high.nodes[: len(low.nodes)], low.nodes)
