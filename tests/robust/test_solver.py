from dataclasses import replace

import numpy as np
import pytest

from closepass.common.errors import Cancelled, Unavailable
from closepass.results.levels import DEFAULT_THRESHOLDS
from closepass.robust import Verdict
from closepass.robust.tracking import TrackingBounds
from closepass.robust.tracking.bounds import bound_of, doubts_of
from closepass.robust.tracking.filter import extremes
from closepass.robust.tracking.filter.posteriors import posteriors_of
from closepass.robust.tracking.filter.solver import Solver
from tests.robust.toy_problems import LinearModel, grid, kalman_pc, problem_of


def solved(problem, particles=30_000, seed=0):
    solution = Solver(particles, seed).solve(problem)
    return solution, bound_of(solution, greatest=False), bound_of(solution, greatest=True)


def verdict_of(low, high):
    return TrackingBounds(None, low, high, DEFAULT_THRESHOLDS, doubts_of(low, high), 0, 0, 2, 0.0, ()).verdict


@pytest.mark.parametrize(("count", "points"), [(0, 101), (6, 13)], ids=["2 factors", "4 factors"])
@pytest.mark.parametrize("seed", range(3))
def test_linear_gaussian_bounds_match_the_closed_form_on_a_dense_grid(count, points, seed):
    problem = problem_of(LinearModel(seed, count), count)
    exact = kalman_pc(problem, np.exp(grid(problem.log_limits.T, points)))
    solution, low, high = solved(problem)
    assert low.converged
    assert high.converged
    assert np.exp(solution.high.log_pc) == pytest.approx(exact.max(), rel=0.01)
    assert high.pc == pytest.approx(exact.max(), rel=0.04)
    assert low.pc == pytest.approx(exact.min(), rel=0.06, abs=1e-10)
    assert kalman_pc(problem, np.array([list(high.variance_factors.values())])) >= 0.99 * exact.max()


def test_bounds_over_planned_values_match_the_closed_form():
    model = LinearModel(4, 5)
    model.stated_miss_m *= 5
    problem = problem_of(model, 5, (0.5, 2), planned=3)
    solution, low, high = solved(problem)
    places = grid([*problem.log_limits.T, *[(-1, 1)] * 3], 4)
    exact = kalman_pc(problem, np.exp(places[:, :4]), solution.linearised.predicted_values + places[:, 4:])
    assert high.pc == pytest.approx(exact.max(), rel=0.05)
    assert low.pc == pytest.approx(exact.min(), rel=0.06, abs=1e-10)
    assert np.abs(high.planned_offsets).max() <= 1 + 1e-9


def test_the_particles_overrule_the_linearisation_where_the_problem_is_curved():
    model = LinearModel(1, 0, bend_m=150.0)
    problem = problem_of(model, 0, (0.5, 2), hbr_m=80.0)
    draws = np.random.default_rng(0).standard_normal((200_000, 6))
    factors = np.exp(grid(problem.log_limits.T, 3))
    brute = [(np.hypot(*model.miss_m(draws * np.repeat(row, 3) ** 0.5).T) <= 80).mean() for row in factors]
    solution, low, high = solved(problem, 50_000)
    assert (low.pc, high.pc) == pytest.approx((min(brute), max(brute)), rel=0.06)
    assert abs(solution.linearised.log_pc(solution.low.assumptions[None])[0][0] - np.log(min(brute))) > 0.2


def test_confidence_intervals_cover_the_truth():
    problem = problem_of(LinearModel(0, 4), 4, (1.5, 1.5))
    truth = kalman_pc(problem, np.full((1, 4), 1.5))[0]
    intervals = np.array([solved(problem, 3000, seed)[2].confidence_interval for seed in range(30)])
    assert ((intervals[:, 0] < truth) & (truth < intervals[:, 1])).sum() >= 26
    assert np.diff(intervals).mean() < 0.15 * truth


def test_the_analytic_gradient_is_the_estimators_own():
    solution = solved(problem_of(LinearModel(2, 6), 6, planned=2), 5000)[0]
    point = solution.high.assumptions + 0.1
    steps = 1e-5 * np.eye(len(point))
    ahead, behind = (solution.particles.estimate(point + sign * steps).log_pc for sign in (1, -1))
    assert solution.particles.estimate(point[None]).gradient[0] == pytest.approx(
        (ahead - behind) / 2e-5, abs=1e-6
    )


def test_a_new_measurement_reuses_the_particles_and_their_earlier_predictions():
    model, solver = LinearModel(0, 7), Solver(20_000, 0)
    model.slopes[6] *= 0.2
    solver.solve(problem_of(model, 6, (0.5, 2)))
    model.predicted.clear()
    problem = problem_of(model, 7, (0.5, 2))
    high = bound_of(solver.solve(problem), greatest=True)
    assert [part for rows, part in model.predicted if rows == 20_000] == [slice(6, 7)]
    assert high.pc == pytest.approx(kalman_pc(problem, np.exp(grid(problem.log_limits.T, 7))).max(), rel=0.05)


def test_a_degenerate_sample_gives_no_number_and_no_verdict():
    _, low, high = solved(problem_of(LinearModel(0, 0), 0), particles=200)
    assert (low.pc, high.pc) == (None, None)
    assert high.flag.code == "robust_high_degenerate"
    assert verdict_of(low, high) is Verdict.UNDECIDED


def test_an_unconverged_search_widens_the_bound_and_gives_no_verdict(monkeypatch):
    model = LinearModel(0, 6)
    model.stated_miss_m *= 4
    problem = problem_of(model, 6, (1 / 25, 25), hbr_m=0.01)
    _, low, converged = solved(problem, 10_000)
    monkeypatch.setattr(extremes, "MOST_EVALUATIONS", 1)
    high = solved(problem, 10_000)[2]
    assert high.flag.code == "robust_high_unconverged"
    assert high.gap > converged.gap
    assert high.pc > converged.pc
    assert verdict_of(low, converged) is Verdict.SAFE
    assert verdict_of(low, high) is Verdict.UNDECIDED


def test_a_verdict_must_survive_the_sampling_error():
    _, low, high = solved(problem_of(LinearModel(0, 0), 0), 10_000)
    low = replace(low, pc=0.0, confidence_interval=None)
    assert (
        verdict_of(low, replace(high, pc=9.9e-8, confidence_interval=(9.7e-8, 1.01e-7))) is Verdict.UNDECIDED
    )


def test_a_collision_out_of_reach_is_bounded_by_the_floor():
    model = LinearModel(0, 0)
    model.stated_miss_m *= 1000
    _, low, high = solved(problem_of(model, 0), 5000)
    assert (low.pc, high.pc, high.text) == (0.0, 1e-10, "<1e-10")
    assert verdict_of(low, high) is Verdict.SAFE


def test_the_surrogate_is_refined_until_it_is_accurate_or_else_refused():
    model = LinearModel(0, 0, flaws_m=(30.0, 10.0, 0.01, 0.0))
    assert 0 < solved(problem_of(model, 0), 5000)[0].surrogate_error < 0.02
    assert model.flaws_m == [0.01, 0.0]
    with pytest.raises(Unavailable, match="highest order"):
        solved(problem_of(LinearModel(0, 0, flaws_m=(30.0, 10.0)), 0), 5000)


def test_an_outlier_that_no_assumption_explains_is_named():
    model = LinearModel(0, 30)
    model.values[11] += 60
    with pytest.raises(Unavailable, match="measurement 11"):
        solved(problem_of(model, 30))


def test_the_distance_distribution_passes_through_pc_and_the_ellipse_is_the_priors():
    model = LinearModel(0, 0)
    solution, _, high = solved(problem_of(model, 0))
    (posterior,) = (each for each in posteriors_of(solution) if each.kind == "high")
    assert posterior.probabilities[posterior.distances_m == 20.0] == pytest.approx(high.pc)
    variances = (model.gain_m**2) @ np.repeat(list(high.variance_factors.values()), 3)
    assert posterior.cov_m2.diagonal() == pytest.approx(variances, rel=0.08)


def test_progress_can_cancel():
    def cancel(done, stage):
        if stage == "Weighing particles":
            raise Cancelled

    with pytest.raises(Cancelled):
        Solver(5000, 0).solve(problem_of(LinearModel(0, 0), 0), cancel)
