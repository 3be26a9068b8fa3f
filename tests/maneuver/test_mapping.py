import numpy as np
import pytest

from closepass.maneuver.solver import Burn, mapping
from tests.maneuver.cases import TCA, changed, meeting, planned, state_of, with_velocity_errors

T0 = TCA.timestamp()


def pc_after(plan, lead_s, delta_v_mps):
    return plan.with_burns([Burn(T0 - lead_s, 0.0, (0.0, delta_v_mps, 0.0))]).events[0].pc_after


def codes(mapped):
    return {flag.code for flag in mapped.flags}


@pytest.fixture(scope="module")
def plan():
    return planned([with_velocity_errors(meeting())], 6)


def test_cells_agree_with_integration_and_none_beats_the_plan(plan):
    mapped = plan.map()
    flanks = np.argwhere((mapped.pc > 1e-12) & (mapped.pc < 1e-4))
    for time, size in np.random.default_rng(0).permutation(flanks)[:10]:
        full = pc_after(plan, mapped.lead_s[time], mapped.delta_v_mps[size])
        assert mapped.pc[time, size] == pytest.approx(full, rel=0.02, abs=0)
    assert (mapped.pc[:, np.abs(mapped.delta_v_mps) < 0.97 * plan.delta_v_mps] > plan.target_pc).all()


def test_a_ridge_thinner_than_the_grid_is_still_on_the_map(plan):
    burned = plan.with_burns([Burn(T0 - 6 * 3600, 0.0, (0.0, 0.2337, 0.0))]).events[0].messages[0].update
    in_the_way = meeting(start=state_of(burned.primary), sigmas_m=(20, 30, 20)).secondary
    idle = planned([with_velocity_errors(changed(meeting(), secondary=in_the_way))], 6, execution_error=0.0)
    assert not idle.burns and pc_after(idle, 6 * 3600, 0.2) < 1e-10
    assert idle.map(2.0).pc[0].max() > 0.5 * pc_after(idle, 6 * 3600, 0.2337) > 1e-3


def test_shifts_too_large_to_map_are_unknown():
    mapped = planned([with_velocity_errors(meeting())], 12).map(9.0)
    assert np.isnan(mapped.pc[0, [0, -1]]).all() and "map_has_gaps" in codes(mapped)


def test_a_quick_map_that_understates_the_headline_is_dropped(plan, monkeypatch):
    right = mapping.curved_pcs
    monkeypatch.setattr(mapping, "curved_pcs", lambda *arguments: np.array(right(*arguments)) / [[3], [1]])
    assert "map_is_coarse" in codes(plan.map())
