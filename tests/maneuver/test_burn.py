from dataclasses import replace

import numpy as np
import pytest

from closepass.errors import InputError, Unavailable
from closepass.maneuver import Burn, assess_burn
from closepass.maneuver.burn import after_burn
from closepass.maneuver.response import Response, period_s, state_of
from closepass.messages import Event, SpaceObject
from closepass.orbits.perturbed import Dynamics
from tests.maneuver.cases import SATELLITE, TCA, later_event, meeting, shift_by_scipy, with_risk

ECCENTRIC = np.array([9e6, 0, 0, 2000.0, 7000.0, 3000.0])
GEOSTATIONARY = np.array([4.2164e7, 0, 0, 0.0, 3074.66, 0.0])
RETROGRADE = np.array([7e6, 0, 0, 0.0, -7546.0, 0.0])


def test_a_burn_moves_the_satellite_as_an_independent_integration_does():
    moved = state_of(after_burn(meeting(), "0", Burn(40_000, 0.05)).primary) - SATELLITE
    with_j2, without = (shift_by_scipy(SATELLITE, 40_000, 0.05, j2) for j2 in (1.0826267e-3, 0.0))
    assert np.linalg.norm(moved[:3]) > 5000
    assert np.linalg.norm((moved - with_j2)[:3]) < 0.5 < 5 < np.linalg.norm((moved - without)[:3])


@pytest.mark.parametrize("state", [SATELLITE, ECCENTRIC, GEOSTATIONARY, RETROGRADE])
@pytest.mark.parametrize("delta_v_mps", [-0.3, 0.02])
def test_the_quick_response_follows_the_bend_of_the_orbit(state, delta_v_mps):
    quick = Response.of(Dynamics(TCA), state, np.array([90_000.0])).states(
        np.array([0]), np.array([delta_v_mps])
    )[0]
    full = state_of(after_burn(meeting(state), "0", Burn(90_000, delta_v_mps)).primary)
    error, heading = (quick - full)[:3], full[3:] / np.linalg.norm(full[3:])
    assert np.linalg.norm(np.cross(error, heading)) < 1.0
    assert abs(error @ heading) < 3e-4 * np.linalg.norm((full - state)[:3])


def test_the_execution_error_spreads_the_satellite_along_its_shift():
    update = meeting()
    lead_s = 6 * period_s(update.primary)
    cov = after_burn(update, "0", Burn(lead_s, 0.1, execution_error=0.05)).primary.cov_rtn
    # After whole orbits, the drift is three times the burn by the time.
    assert np.sqrt(cov[1, 1] - 100**2) == pytest.approx(0.05 * 3 * 0.1 * lead_s, rel=0.01)


def test_no_burn_changes_nothing():
    update, risk = with_risk(meeting())
    outcome = assess_burn(update, risk, Burn(5000, 0.0))
    assert outcome.pc == pytest.approx(risk.pc, rel=1e-6)
    assert outcome.miss_m == pytest.approx(risk.miss_m, abs=0.01)
    assert "screening" in outcome.flags[0].text


@pytest.mark.parametrize("as_secondary", [False, True])
def test_a_burn_into_another_event_is_seen_whichever_role_the_satellite_has(as_secondary):
    update, risk = with_risk(meeting())
    burn = Burn(30_000, 0.08)
    in_the_way = later_event(
        "X", 9, satellite_state=state_of(after_burn(update, "0", burn).primary), as_secondary=as_secondary
    )
    (effect,) = assess_burn(update, risk, burn, [in_the_way]).others
    assert (effect.other_object, effect.pc_before < 1e-20, effect.pc_after > 1e-3) == ("X", True, True)


def test_other_events_that_are_past_unrelated_or_without_states():
    update, risk = with_risk(meeting())
    bare, bare_risk = with_risk(
        replace(update, primary=SpaceObject("0", "A"), secondary=SpaceObject("9", "B"), pc_reported=1e-5)
    )
    unrelated = replace(update, primary=replace(update.primary, id="7"))
    others = [
        (Event("own", (update,)), risk),
        later_event("past", -5),
        (Event("bare", (bare,)), bare_risk),
        (Event("unrelated", (unrelated,)), risk),
    ]
    (without_states,) = assess_burn(update, risk, Burn(3600, 0.05), others).others
    assert without_states.pc_after is None and "only a Pc" in without_states.note
    with pytest.raises(Unavailable, match="only a Pc"):
        assess_burn(bare, bare_risk, Burn(3600, 0.05))


@pytest.mark.parametrize("arguments", [(0, 0.1), (1e7, 0.1), (100, 11), (100, np.nan), (100, 0.1, -0.1)])
def test_senseless_burns_are_refused(arguments):
    with pytest.raises(InputError):
        Burn(*arguments)
