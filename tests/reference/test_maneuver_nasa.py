from datetime import timedelta

import pytest

from closepass.fleet import Fleet, Satellite, hard_body
from closepass.maneuver import plan_maneuver
from closepass.messages import load
from tests.maneuver.cases import risk_by_scipy


@pytest.mark.parametrize(
    ("created", "satellite"),
    [
        (
            "20221206_003234",
            Satellite(thrust_n=0.002, mass_kg=150),
        ),  # 54 m/s: the classic Pc is 4e-23, not 1.5e-4
        ("20220305_230151", Satellite()),  # head-on, with an in-track sigma of 370 km
        ("20211215_225057", Satellite()),  # 9 m/s: no plane describes it
    ],
)
def test_the_plan_out_of_a_curved_encounter_is_just_enough(reference_data, created, satellite):
    (event,) = load(*(reference_data / "nasa" / "conjunctions").glob(f"*{created}.cdm")).events
    plan = plan_maneuver(
        event, fleet=Fleet(defaults=satellite), now=event.tca - timedelta(hours=6), target_pc=1e-6
    )
    burns, hbr = plan.essentials()["burns"], hard_body(event.latest)
    enough, smaller = (risk_by_scipy(event, burns, factor, hbr=hbr).pc for factor in (1.0, 0.9))
    assert plan.reaches_target and enough < 1e-6 < smaller
