import math
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

import numpy as np
import pytest

import closepass
from closepass.fleet import Fleet, Satellite, Sizes, hard_body
from closepass.messages import Event
from tests.probability.encounters import crossing, with_covariances

FROZEN = Path(__file__).with_name("version_1.toml")
TABLE = (
    "ObjectID,HBR,HBRSigma,HBRSource,Mass,MassSigma,MassSource\n1,0.06,0.03,RCS,0.1,0.3,RCS\n2,,0,DB,,0,DB\n"
)


def sizes(text=TABLE):
    return Sizes.from_bytes("sizes.csv", text.encode())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_version_1_opens_whole(encoding):
    fleet = Fleet.from_bytes("fleet.toml", FROZEN.read_text().replace("\n", "\r\n").encode(encoding))
    blackout = tuple(datetime(2031, 3, 3, hour, tzinfo=UTC) for hour in (10, 14))
    assert fleet.satellite("0") == Satellite(
        name="LARKSAT",
        radius_m=1.5,
        mass_kg=120,
        lead_hours=12,
        thrust_n=0.002,
        drag_area_m2=(0.03, 0.3),
        red=1e-4,
        green=1e-8,
        target_pc=3e-6,
        blackouts=(blackout,),
    )
    assert fleet.satellite("91002") == Satellite(lead_hours=6, radius_m=2)
    assert Fleet.from_bytes("again", fleet.to_bytes()) == fleet


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("radius_m = -1", "satellites.7.radius_m: expected a number > 0"),
        ("radius_m = nan", "satellites.7.radius_m"),
        ('mass_kg = "heavy"', "satellites.7.mass_kg: expected a number, got text"),
        ("radius = 2", "did you mean radius_m"),
        ("drag_area_m2 = [3, 1]", "drag_area_m2 is the area as flown"),
        ('blackouts = [["2031-03-03T10:00:00Z", "soon"]]', "satellites.7.blackouts: .*soon"),
        ('blackouts = [["2031-03-03T10:00:00Z", "2031-03-02T10:00:00Z"]]', "must end after it starts"),
        ("red = 1e-5\ntarget_pc = 1e-4", "above red"),
        ("[satellites.007]", "listed twice"),
    ],
)
def test_a_bad_fleet_is_refused_with_the_key_and_the_cause(text, said):
    with pytest.raises(closepass.InputError, match=rf"fleet\.toml: .*{said}"):
        Fleet.from_bytes("fleet.toml", f"version = 1\n[satellites.7]\n{text}".encode())


@pytest.mark.parametrize(("text", "said"), [("", "needs 'version = 1'"), ("version = 2\nnew = 1", "Upgrade")])
def test_the_version_is_checked_first(text, said):
    with pytest.raises(closepass.InputError, match=said):
        Fleet.from_bytes("fleet.toml", text.encode())


@pytest.mark.parametrize("row", ["3,-1,0,,,,", "3,big,0,,,,", "1,0.07,0.03,,,,", ",1,0,,,,"])
def test_a_bad_row_refuses_the_size_table(row):
    with pytest.raises(closepass.InputError, match=r"sizes\.csv: line 4"):
        sizes(f"{TABLE}{row}\n")


def test_each_radius_names_its_source_and_a_blank_is_unknown():
    update, fleet = crossing(), Fleet.load(FROZEN)
    found = hard_body(update, fleet=fleet, sizes=sizes())
    assert found.radius_m == pytest.approx(math.hypot(1.56, 0.03))
    assert (found.source, found.assumed) == (
        "1.5 m from the fleet + 0.06 ± 0.03 m from the size table",
        False,
    )
    blank = replace(update, secondary=replace(update.secondary, id="2"))
    assert hard_body(blank, fleet=fleet, sizes=sizes()).assumed
    assert hard_body(update, 7.0, fleet=fleet, sizes=sizes()).radius_m == 7


def test_our_satellite_may_be_the_secondary():
    fleet = Fleet({"1": Satellite(radius_m=3.0)}, defaults=Satellite(radius_m=50.0))
    assert hard_body(crossing(), fleet=fleet).radius_m == 13
    assert fleet.own(Event("pair", (crossing(),)))[0].id == "1"


def test_no_radius_that_is_set_stands_beside_a_stated_pc():
    update = crossing(pc_reported=2.4e-5)
    bare = replace(update, primary=replace(update.primary, position_m=None))
    blind = with_covariances(replace(update, pc_reported=1e-3), None, None)
    for stated, hbr_m, warns in ((bare, 10, False), (bare, 50, True), (blind, 50, False)):
        result = closepass.assess(Event("pair", (stated,)), hbr_m=hbr_m).to_dict()
        assert (result["pc"], result["updates"][0]["hbr_m"]) == (stated.pc_reported, 20)
        assert "hbr_unused" in result["flags"]
        assert ("hbr_unused" in result["warnings"]) == warns


def with_radii(update, primary_m, secondary_m):
    primary, secondary = (
        replace(body, radius_m=radius_m, radius_source="exclusion volume")
        for body, radius_m in ((update.primary, primary_m), (update.secondary, secondary_m))
    )
    return replace(update, primary=primary, secondary=secondary)


def test_the_table_does_not_shrink_our_own_satellite():
    update = with_radii(crossing(), 5.0, 1.0)
    tables = (sizes(f"ObjectID,HBR\n0,{ours_m}\n1,0.1\n") for ours_m in (0.4, 8.4))
    assert [hard_body(update, sizes=each).radius_m for each in tables] == [5.1, 8.5]


@pytest.mark.parametrize(("times_ours", "warns"), [(1.3, False), (10, True)])
def test_the_providers_pc_warns_only_if_its_larger_radius_does_not_explain_it(times_ours, warns):
    update = with_radii(crossing(), 5.0, 1.0)
    red = closepass.assess(Event("pair", (update,))).pc
    event = Event("pair", (replace(update, pc_reported=times_ours * red),))
    result = closepass.assess(event, fleet=Fleet({"0": Satellite(radius_m=0.3)}), sizes=sizes()).to_dict()
    assert (red > 1e-4, result["level"]) == (True, "yellow")
    assert "provider_disagrees" in result["flags"]
    assert ("provider_disagrees" in result["warnings"]) == warns


def test_between_two_of_ours_the_stricter_thresholds_hold():
    event = Event("pair", (crossing(330.0),))
    for strict, other in ("01", "10"):
        fleet = Fleet({strict: Satellite(red=1e-7), other: Satellite(red=1e-3)})
        assert closepass.assess(event, fleet=fleet).level == "red"


def test_our_default_mass_is_not_lent_to_an_unnumbered_object(reference_data):
    (event,) = closepass.load(reference_data / "faults" / "esa_with_geometry.csv").events
    assert closepass.assess(event, fleet=Fleet(defaults=Satellite(mass_kg=100))).consequence is None


def test_consequence_over_the_spread_of_a_mass():
    event, fleet = Event("pair", (crossing(),)), Fleet.load(FROZEN)
    assert closepass.assess(event, fleet=fleet).to_dict()["consequence"] is None
    found = closepass.assess(event, fleet=fleet, sizes=sizes()).to_dict()["consequence"]
    variance, speed_kmps = math.log(1 + 3**2), 7.546 * math.sqrt(2)
    masses = np.random.default_rng(0).lognormal(math.log(0.1) - variance / 2, math.sqrt(variance), 400_000)
    shatters = masses * speed_kmps**2 * 1e6 / 240 > 40_000
    counts = 0.1 * np.where(shatters, 120 + masses, masses * speed_kmps**2) ** 0.75 * 0.05**-1.71
    assert found["p_catastrophic"] == pytest.approx(shatters.mean(), abs=0.003)
    assert list(found["fragments"].values()) == pytest.approx(np.quantile(counts, [0.5, 0.95]), rel=0.02)
