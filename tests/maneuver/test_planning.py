import json
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from closepass.errors import Cancelled, InputError, Unavailable
from closepass.flags import Flag
from closepass.maneuver import Burn, assess_burn, mapping, trade_space
from closepass.maneuver.burn import after_burn
from closepass.maneuver.response import state_of
from tests.maneuver.cases import TCA, later_event, meeting, with_risk, with_velocity_errors

CASES = {
    "crossing": with_velocity_errors(meeting()),
    "bent": meeting(angle_rad=3.1, offset_m=(-20, 0, 0), sigmas_m=(15, 40_000, 20)),
}


@pytest.fixture(scope="module", params=CASES)
def planned(request):
    update, risk = with_risk(CASES[request.param])
    return update, risk, trade_space(update, risk)


def codes(result):
    return {flag.code for flag in result.flags}


def test_cells_agree_with_propagation_and_the_headline(planned):
    update, risk, space = planned
    assert space.pc.shape >= (100, 100) and space.delta_v_mps[0] == -space.delta_v_mps[-1]
    assert space.pc[:, 50] == pytest.approx(risk.pc, rel=0.2)
    flanks = np.argwhere((space.pc > 1e-12) & (space.pc < 0.01 * risk.pc))
    for lead, size in np.random.default_rng(0).permutation(flanks)[:15]:
        full = assess_burn(update, risk, Burn(space.lead_s[lead], space.delta_v_mps[size])).pc
        assert space.pc[lead, size] == pytest.approx(full, rel=0.02, abs=0)


def test_the_smallest_burn_is_enough_and_a_smaller_one_is_not(planned):
    update, risk, space = planned
    burn = space.smallest.burn
    assert space.smallest.pc < 1e-7
    assert assess_burn(update, risk, replace(burn, delta_v_mps=0.97 * burn.delta_v_mps)).pc > 1e-7
    assert (space.pc[:, np.abs(space.delta_v_mps) < 0.97 * abs(burn.delta_v_mps)] > 1e-7).all()
    assert "needs_screening" in codes(space) and len(space.summary) <= 140
    assert (
        json.loads(json.dumps(space.to_dict(), allow_nan=False))["smallest"]["delta_v_mps"]
        == burn.delta_v_mps
    )


def test_a_sloppy_thruster_needs_a_larger_burn():
    update, risk = with_risk(meeting())
    exact, sloppy = (trade_space(update, risk, execution_error=error).smallest.burn for error in (0.0, 0.15))
    assert abs(sloppy.delta_v_mps) > 1.1 * abs(exact.delta_v_mps)


def test_a_ridge_thinner_than_the_grid_is_still_on_the_map():
    burn = Burn(30_000, 0.2137, execution_error=0.0)
    own = meeting()
    in_the_way = meeting(state_of(after_burn(own, "0", burn).primary), sigmas_m=(20, 30, 20)).secondary
    update, risk = with_risk(replace(own, secondary=in_the_way))
    space = trade_space(update, risk, execution_error=0.0, earliest_lead_s=30_000, largest_mps=2.0)
    assert "No burn is needed" in space.summary
    assert assess_burn(update, risk, replace(burn, delta_v_mps=0.2)).pc < 1e-10
    assert space.pc[-1].max() > 0.5 * assess_burn(update, risk, burn).pc > 1e-3


def test_a_burn_that_worsens_another_event_comes_with_one_that_does_not():
    update, risk = with_risk(CASES["crossing"])
    first = trade_space(update, risk).smallest.burn
    in_the_way = later_event("X", 30, satellite_state=state_of(after_burn(update, "0", first).primary))
    space = trade_space(update, risk, [in_the_way])
    assert space.smallest.burn == first and "worsens another event" in space.summary
    assert space.alternative.pc < 1e-7 and space.alternative.others[0].pc_after < 1e-7


def test_a_window_and_a_limit_are_respected():
    update, risk = with_risk(CASES["crossing"])
    space = trade_space(update, risk, earliest_lead_s=9000, latest_lead_s=4000, largest_mps=1e-3)
    assert 4000 < space.lead_s.min() < space.lead_s.max() == 9000
    assert space.smallest is None and "No burn of up to 1 mm/s" in space.summary


def test_shifts_too_large_to_map_are_unknown():
    space = trade_space(*with_risk(CASES["crossing"]), largest_mps=6.0)
    assert np.isnan(space.pc[-1, [0, -1]]).all() and "map_has_gaps" in codes(space)


def test_no_burn_is_offered_in_the_past():
    space = trade_space(*with_risk(CASES["crossing"]), now=TCA - timedelta(hours=5))
    assert space.lead_s.max() == pytest.approx(5 * 3600)


def test_a_quick_map_that_understates_the_headline_is_dropped(monkeypatch):
    def too_low(*arguments):
        pc, sigmas = mapping.curved_pcs(*arguments)
        return pc / 3, sigmas

    monkeypatch.setattr(mapping, "_QUICK", mapping._QUICK._replace(pc_model=too_low))
    assert "map_is_coarse" in codes(trade_space(*with_risk(CASES["crossing"])))


def test_what_cannot_be_planned_says_why():
    update = CASES["crossing"]
    with pytest.raises(Unavailable, match="too late"):
        trade_space(*with_risk(replace(update, days_to_tca=-0.1)))
    with pytest.raises(Unavailable):
        trade_space(
            *with_risk(replace(update, secondary=replace(update.secondary, covariance_is_default=True)))
        )
    with pytest.raises(Unavailable, match="Cut short"):
        trade_space(*with_risk(replace(update, flags=(Flag("may_be_cut", "Cut short."),))))
    for options in ({"target_pc": 0}, {"largest_mps": -1}, {"earliest_lead_s": 50, "latest_lead_s": 60}):
        with pytest.raises(InputError):
            trade_space(*with_risk(update), **options)


def test_can_be_cancelled():
    def cancel(done, stage):
        raise Cancelled

    with pytest.raises(Cancelled):
        trade_space(*with_risk(CASES["crossing"]), progress=cancel)
