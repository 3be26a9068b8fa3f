from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from scipy import stats

from closepass.fleet import hard_body
from closepass.messages import group, read_bytes
from closepass.orbits.elements import elements_from_state
from closepass.orbits.frames import rtn_axes
from closepass.simulation import cdm_text, random_conjunctions, simulate
from closepass.simulation.orbit_errors import element_covariance, nested_errors
from closepass.simulation.truth import state_at


def squared_distance(error, covariance):
    return error @ np.linalg.solve(covariance, error)


def true_error_rtn(conjunction, update):
    """The secondary's stated state minus its true one, in the stated covariance's frame."""
    body = update.secondary
    truth = state_at(conjunction.true_elements()[1], (update.tca - conjunction.tca).total_seconds())
    return (
        (np.array([body.position_m, body.velocity_mps]) - truth)
        @ rtn_axes(body.position_m, body.velocity_mps).T
    ).ravel()


@pytest.mark.parametrize("sigma_factor", [1.0, 2.0])
def test_true_errors_are_the_stated_ones_times_the_sigma_factor(sigma_factor):
    distances = []
    for conjunction in random_conjunctions(300, sigma_factor=sigma_factor):
        # Well tracked, so that the error has not bent and a Cartesian covariance describes it.
        accuracy = replace(conjunction.secondary.accuracy, along_m=100.0)
        conjunction = replace(conjunction, secondary=replace(conjunction.secondary, accuracy=accuracy))
        (update,) = simulate(conjunction)
        distances.append(squared_distance(true_error_rtn(conjunction, update), update.secondary.cov_rtn))
    assert stats.kstest(np.array(distances) / sigma_factor**2, stats.chi2(6).cdf).pvalue > 0.01


def test_a_revision_has_the_difference_of_the_covariances_and_is_independent_of_the_later_error():
    conjunction = next(random_conjunctions(1))
    truth, accuracy = conjunction.true_elements()[1], conjunction.secondary.accuracy
    covariances = [element_covariance(truth, accuracy, days) for days in (6.0, 3.0, 2.0)]
    random = np.random.default_rng(0)
    early, _, late = np.array([nested_errors(covariances, random) for _ in range(4000)]).transpose(1, 0, 2)
    revision = np.linalg.solve(np.linalg.cholesky(covariances[0] - covariances[2]), (early - late).T)
    remaining = np.linalg.solve(np.linalg.cholesky(covariances[2]), late.T)
    np.testing.assert_allclose(np.cov(np.vstack([revision, remaining])), np.eye(12), atol=0.08)


def test_covariances_shrink_except_in_repeats_which_change_nothing():
    conjunction = replace(next(random_conjunctions(1, updates=8)), repeats=(2, 5))
    (event,) = group(simulate(conjunction))
    for index, (before, after) in enumerate(pairwise(event.updates), start=1):
        assert after.new_tracking == (index not in conjunction.repeats)
        ratios = np.diag(after.secondary.cov_rtn) / np.diag(before.secondary.cov_rtn)
        assert (ratios < 1).all() if after.new_tracking else (ratios == 1).all()


def test_the_truth_has_the_miss_that_was_asked_for_and_each_message_is_at_its_own_closest_approach():
    for conjunction in random_conjunctions(30, updates=3, seed=5):
        primary, secondary = map(state_at, conjunction.true_elements())
        position, velocity = secondary - primary
        assert np.linalg.norm(position) == pytest.approx(np.hypot(*conjunction.miss_m), abs=1e-4)
        assert abs(position @ velocity / (velocity @ velocity)) < 1e-6
        for update in simulate(conjunction):
            position = update.secondary.position_m - update.primary.position_m
            velocity = update.secondary.velocity_mps - update.primary.velocity_mps
            assert abs(position @ velocity / (velocity @ velocity)) <= 0.00051
            _, af, ag, *_ = elements_from_state(
                tuple(update.secondary.position_m), tuple(update.secondary.velocity_mps)
            )
            assert np.hypot(af, ag) < 0.03


@pytest.mark.parametrize("frame", ["EME2000", "ITRF"])
@pytest.mark.parametrize("encoding", ["kvn", "xml"])
def test_a_written_message_reads_back_as_its_update(encoding, frame):
    (update,) = simulate(next(random_conjunctions(1, seed=3)))
    (read,), rejected = read_bytes("message", cdm_text(update, encoding, frame).encode())
    assert (rejected, read.flags, read.simulated) == ([], (), True)
    assert (read.tca, read.created, hard_body(read).radius_m) == (update.tca, update.created, 11.0)
    for written, original in ((read.primary, update.primary), (read.secondary, update.secondary)):
        np.testing.assert_allclose(written.position_m, original.position_m, rtol=0, atol=1e-3)
        np.testing.assert_allclose(written.velocity_mps, original.velocity_mps, rtol=0, atol=1e-6)
        np.testing.assert_allclose(written.cov_rtn, original.cov_rtn, rtol=1e-11)


def test_each_random_conjunction_is_its_own_event():
    updates = [
        update for conjunction in random_conjunctions(60, updates=2) for update in simulate(conjunction)
    ]
    assert [len(event.updates) for event in group(updates)] == [2] * 60
