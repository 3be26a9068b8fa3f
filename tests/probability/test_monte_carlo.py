import numpy as np
import pytest
from scipy.integrate import solve_ivp

from closepass.common.constants import EARTH_MU_M3_S2
from closepass.common.errors import Cancelled, InputError, Unavailable
from closepass.messages.model import HardBody
from closepass.orbits.frames import rtn_axes
from closepass.probability import Method, collision_risk, monte_carlo
from tests.probability.encounters import ORBITS, PASSES, crossing, make_update, random_conjunction

HBR = HardBody(10.0, "a test")


@pytest.mark.parametrize("kind", PASSES)
@pytest.mark.parametrize("orbit", ORBITS)
def test_the_headline_agrees_on_every_kind_of_encounter(orbit, kind):
    risk = collision_risk(*random_conjunction(7 + len(orbit), orbit, kind, error_sigmas=1))
    sampled = monte_carlo(risk, relative_error=0.04)
    assert sampled.relative_error <= 0.04
    # Objects that drift together can collide twice, which the headline counts twice.
    assert sampled.agrees_with(risk.pc) or (
        kind == "drifting" and 0.01 < sampled.pc < risk.pc < 1.3 * sampled.pc
    )


def test_a_slow_encounter_matches_plain_cartesian_sampling_and_numerical_integration():
    states = np.array([[7e6, 0, 0, 0, 7546.0, 0], [7e6 + 15, 0, 10, 0, 7546.0 - 0.04, 0.01]])
    sigmas = np.array([5, 12, 5, 0.004, 0.002, 0.004])
    risk = collision_risk(make_update(states, [np.diag(sigmas**2)] * 2), HBR)
    random, count = np.random.default_rng(0), 4000
    errors = random.normal(size=(2, count, 2, 3)) * sigmas.reshape(2, 3)
    start = [
        state + (error @ rtn_axes(state[:3], state[3:])).reshape(-1, 6)
        for state, error in zip(states, errors, strict=True)
    ]

    def gravity(_, flat):
        position, velocity = np.split(flat.reshape(-1, 6), 2, axis=1)
        return np.hstack(
            [velocity, -EARTH_MU_M3_S2 * position / np.linalg.norm(position, axis=1)[:, None] ** 3]
        ).ravel()

    hit = np.zeros(count, dtype=bool)
    for end_s in (-900, 900):
        flown = solve_ivp(
            gravity, (0, end_s), np.ravel(start), "DOP853", np.linspace(0, end_s, 60), rtol=1e-10
        )
        primary, secondary = flown.y.reshape(2, count, 6, -1)
        hit |= np.linalg.norm((secondary - primary)[:, :3], axis=1).min(axis=1) < 10
    assert risk.method is Method.LONG
    assert monte_carlo(risk, window_s=(-900, 900)).pc == pytest.approx(
        hit.mean(), abs=3 * hit.std() / count**0.5
    )


def test_the_interval_covers_the_truth_as_often_as_it_says():
    risk = collision_risk(crossing(300), HBR)
    runs = [monte_carlo(risk, relative_error=0.05, window_s=(-5, 5), seed=seed) for seed in range(30)]
    sigmas_off = np.array([(run.pc / risk.pc - 1) / run.relative_error for run in runs])
    assert 0.65 < np.sqrt((sigmas_off**2).mean()) < 1.35
    assert sum(run.low < risk.pc < run.high for run in runs) >= 26
    assert monte_carlo(risk, relative_error=0.05, window_s=(-5, 5), seed=0).to_dict() == runs[0].to_dict()


def test_progress_reaches_the_end_and_can_cancel():
    risk, shares = collision_risk(crossing(), HBR), []
    monte_carlo(risk, relative_error=0.05, progress=lambda share, _: shares.append(share))
    assert (shares[0], shares[-1]) == (0, 1)

    def cancel(share, _):
        if share:
            raise Cancelled

    with pytest.raises(Cancelled):
        monte_carlo(risk, progress=cancel)


def test_what_cannot_be_sampled_is_refused_rather_than_called_zero():
    with pytest.raises(Unavailable, match="too remote"):
        monte_carlo(collision_risk(crossing(5000), HBR))
    with pytest.raises(InputError, match="window"):
        monte_carlo(collision_risk(crossing(), HBR), window_s=(5, -5))


def test_a_neighbouring_approach_counts_in_a_slow_pairs_pc():
    risk = collision_risk(*random_conjunction(101, "low", "slow"))
    assert risk.pc_2d < 1e-7 < risk.pc
    assert monte_carlo(risk, relative_error=0.04).agrees_with(risk.pc)
    assert "nearby_approach" in {flag.code for flag in risk.flags}
