import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

from closepass.common.errors import InputError
from closepass.maneuver.solver import AvoidableApproach, Burn, Propulsion
from closepass.maneuver.solver.burns import ALONG_TRACK
from closepass.maneuver.solver.search.simplex import least_total
from closepass.orbits.perturbed import Dynamics
from closepass.probability import collision_risk
from tests.maneuver.cases import HBR, SATELLITE, TCA, meeting, shift_by_scipy, state_of

ECCENTRIC = np.array([9e6, 0, 0, 2000.0, 7000.0, 3000.0])
GEOSTATIONARY = np.array([4.2164e7, 0, 0, 0.0, 3074.66, 0.0])
RETROGRADE = np.array([7e6, 0, 0, 0.0, -7546.0, 0.0])
T0 = TCA.timestamp()


def approach(state=SATELLITE):
    update = meeting(start=state).latest
    return AvoidableApproach(update, collision_risk(update, HBR), "0", Dynamics(update.created))


@pytest.mark.parametrize(
    "burns",
    [
        [Burn(T0 - 20_000, 0.0, (0.0, 0.05, 0.0))],
        [Burn(T0 - 20_000, 7000.0, (0.02, -0.08, 0.03)), Burn(T0 - 900, 2000.0, (0.1, 0.0, 0.0))],
    ],
    ids=["impulse", "arcs"],
)
def test_burns_move_the_satellite_as_an_independent_integration_does(burns):
    moved = state_of(approach().flown(burns, 0.0).update.primary) - SATELLITE
    plain = shift_by_scipy(SATELLITE, TCA, [burn.to_dict() for burn in burns])
    assert np.linalg.norm((moved - plain)[:3]) < 0.3 and np.linalg.norm(moved[:3]) > 2500


@pytest.mark.parametrize("state", [SATELLITE, ECCENTRIC, GEOSTATIONARY, RETROGRADE])
def test_the_first_order_effect_follows_the_bend_of_the_orbit(state):
    met = approach(state)
    for burn in (Burn(T0 - 86_000, 0.0, (0.0, -0.3, 0.0)), Burn(T0 - 50_000, 9000.0, (0.05, 0.02, 0.05))):
        quick, full = (state_of(each([burn], 0.0).update.primary) for each in (met.estimated, met.flown))
        error, heading = (quick - full)[:3], full[3:] / np.linalg.norm(full[3:])
        assert np.linalg.norm(np.cross(error, heading)) < 1.0
        assert abs(error @ heading) < 3e-4 * np.linalg.norm((full - state)[:3])


def test_execution_errors_lie_along_the_shift_and_opposite_ones_do_not_cancel():
    met = approach()
    lead_s = 6 * met.response.period_s
    there, back = Burn(T0 - lead_s, 0.0, (0.0, 0.1, 0.0)), Burn(T0 - lead_s + 1, 0.0, (0.0, -0.1, 0.0))
    one, both = (met.flown(burns, 0.05).update.primary.cov_rtn[1, 1] for burns in ([there], [there, back]))
    # After whole orbits, the drift is three times the burn by the time.
    assert np.sqrt(one - 100**2) == pytest.approx(0.05 * 3 * 0.1 * lead_s, rel=0.01)
    assert both - 100**2 == pytest.approx(2 * (one - 100**2), rel=0.01)


@settings(max_examples=30)
@given(st.integers(0, 10**6), st.integers(1, 6), st.sampled_from([0.02, 0.3, 100.0]))
def test_the_simplex_agrees_with_scipy(seed, rows, limit):
    random = np.random.default_rng(seed)
    gains = random.normal(size=(rows, 40)) * 10.0 ** random.integers(-2, 3, (rows, 1))
    needs = random.normal(0.4, 0.6, rows) * np.abs(gains).max(axis=1)
    ours = least_total(gains, needs, np.full(40, limit))
    theirs = linprog(np.ones(40), -gains, -needs, bounds=(0, limit))
    assert (ours is not None) == theirs.success
    if theirs.success:
        assert ours.sum() == pytest.approx(theirs.fun, abs=1e-7) and (gains @ ours >= needs - 1e-6).all()


@given(st.floats(0.01, 30), st.integers(0, 900), st.integers(1, 99))
def test_arcs_grow_only_within_their_windows_and_never_overlap(factor, start_s, duration_s):
    low = Propulsion(((0.0, 5000.0),), 0.05, 1e-5).without(2000, 3000)
    arcs = [low.burn(begin_s, 1e-5 * duration_s, ALONG_TRACK) for begin_s in (start_s, start_s + 100, 4000)]
    first, second, third = low.scaled(arcs, factor)
    assert 0 <= first.start_s < first.end_s <= second.start_s < second.end_s < 2000
    assert 3000 < third.start_s < third.end_s <= 5000
    assert third.size_mps == pytest.approx(1e-5 * min(factor * duration_s, 1999), rel=1e-3, abs=2e-8)


@pytest.mark.parametrize("size_mps", [11.0, np.nan])
def test_senseless_burns_are_refused(size_mps):
    with pytest.raises(InputError, match="10 m/s at most"):
        Burn(T0, 0.0, (0.0, size_mps, 0.0))
