from dataclasses import replace

import pytest

from closepass.fleet import hard_body
from closepass.maneuver import assess_burn, trade_space
from closepass.messages import load
from closepass.probability import collision_risk


@pytest.mark.parametrize(
    ("created", "is_coarse"),
    [
        ("20221206_003234", False),  # 54 m/s: the classic Pc is 4e-23, and the true one 1.5e-4
        ("20220305_230151", False),  # head-on, with an in-track sigma of 370 km
        ("20211215_225057", True),  # 9 m/s: no plane describes it
    ],
)
def test_the_smallest_burn_out_of_a_curved_encounter_is_just_enough(reference_data, created, is_coarse):
    (event,) = load(*(reference_data / "nasa" / "conjunctions").glob(f"*{created}.cdm")).events
    risk = collision_risk(event.latest, hard_body(event.latest))
    space = trade_space(event.latest, risk)
    burn = space.smallest.burn
    smaller = replace(burn, delta_v_mps=0.95 * burn.delta_v_mps)
    assert space.smallest.pc < 1e-7 < assess_burn(event.latest, risk, smaller).pc
    assert ("map_is_coarse" in {flag.code for flag in space.flags}) == is_coarse
