"""The fleet, sizes, chosen series, plans and column mappings: with a workspace, and with none."""

from datetime import UTC, datetime

import pytest
from closepass_dashboard.stored_settings import store_settings, stored_settings

from closepass.common.errors import InputError
from closepass.fleet import Fleet, Satellite, Size
from closepass.workspace import Inbox
from tests.workspace.messages import GREEN, RED, sample, standing, summary


@pytest.fixture(params=["on disk", "in memory"])
def inbox(request, workspace):
    return Inbox(workspace=workspace if request.param == "on disk" else None)


def later(inbox):
    return Inbox(workspace=inbox.workspace) if inbox.workspace else inbox


def test_radii_carry_over_into_the_fleet_and_are_edited_through_it(inbox):
    inbox.add("a.json", summary(RED))
    for object_id, radius_m in (("1", 4.5), ("2", 0.1)):
        inbox.set_radius(object_id, radius_m)
    assert inbox.fleet == Fleet({"1": Satellite(radius_m=4.5)})
    inbox.import_fleet(
        "fleet.toml", b"version = 1\n[satellites.1]\nmass_kg = 120\n[satellites.7]\nradius_m = 2"
    )
    with pytest.raises(InputError, match=r"bad\.toml: satellites\.1\.mass_kg"):
        inbox.import_fleet("bad.toml", b"version = 1\n[satellites.1]\nmass_kg = -1")
    assert later(inbox).fleet == Fleet(
        {"1": Satellite(radius_m=4.5, mass_kg=120), "7": Satellite(radius_m=2)}
    )
    store_settings(inbox, {"fleet": Fleet({"1": Satellite(radius_m=9.0)})})
    settings = stored_settings(later(inbox))
    assert (settings["fleet"], settings["object_radii_m"]) == (
        Fleet({"1": Satellite(radius_m=9.0)}),
        {"2": 0.1},
    )


def test_what_is_set_for_a_samples_satellite_is_not_kept(workspace):
    inbox = Inbox(workspace=workspace)
    inbox.add("sample.cdm", sample())
    fleet = Fleet({inbox.catalog.events[0].primary.id: Satellite(mass_kg=5), "1": Satellite(mass_kg=6)})
    inbox.set_fleet(fleet)
    assert (inbox.fleet, list(later(inbox).fleet.satellites)) == (fleet, ["1"])


def test_the_size_table_is_kept(inbox):
    inbox.import_sizes("sizes.csv", b"ObjectID,HBR,HBRSigma,Mass,MassSigma\n2,0.0612345678,0.02,,\n3,,,8,1\n")
    with pytest.raises(InputError, match=r"bad\.csv"):
        inbox.import_sizes("bad.csv", b"ObjectID,HBR\n2,-1\n")
    assert later(inbox).sizes.by_id == {"2": Size(0.0612345678, 0.02), "3": Size(None, 0.0, 8, 1)}
    store_settings(inbox, {"sizes": None})
    assert later(inbox).sizes is None


def test_chosen_series_set_the_colour_and_are_signed_in_the_record(inbox):
    rows = [
        f"1,2,2026-01-01T0{n}:00:00,2026-01-09T12:00:00,{pc},{'AB'[n]}\n" for n, pc in enumerate((RED, GREEN))
    ]
    inbox.add("a.csv", "".join(["primary_id,secondary_id,created,tca,pc,series\n", *rows]).encode())
    (event,) = inbox.catalog.events
    red, green = (update.series for update in event.updates)
    for pins, level in (({"1": green}, "green"), ({"1": green, event.id: red}, "red"), ({}, "red")):
        store_settings(inbox, {"pinned_series": pins}, "night shift")
        assert (later(inbox).pinned_series, standing(later(inbox)).level) == (pins, level)
    assert [note.author for note in later(inbox).journal(event)] == ["night shift"] * 4
    with pytest.raises(InputError, match="no trial called"):
        inbox.adopt_trial(event, green)


def test_an_adopted_trial_sets_the_colour(inbox, reference_data):
    inbox.add("a.kvn", (reference_data / "faults" / "trial_hides_red.kvn").read_bytes())
    (event,) = inbox.catalog.events
    inbox.adopt_trial(event, event.latest.series, "night shift")
    assert standing(later(inbox)).level == "green"
    inbox.set_status(event, "closed")
    inbox.adopt_trial(event, None)
    assert (standing(later(inbox)).level, later(inbox).status(event)) == ("red", "open")


def test_the_chosen_plan_and_each_analysts_last_look_are_kept(inbox):
    inbox.add("a.json", summary(RED))
    (event,) = inbox.catalog.events
    inbox.choose_plan(event, {"burns": [{"dv_rtn_mps": [0, 0.01, 0]}]}, "Burn 1 cm/s.", "day shift")
    with pytest.raises(InputError, match="not a JSON value"):
        inbox.choose_plan(event, {"pc": float("nan")}, "Burn.")
    plan = later(inbox).plan(event)
    assert (plan.data["burns"][0]["dv_rtn_mps"], plan.text, plan.author) == (
        [0, 0.01, 0],
        "Burn 1 cm/s.",
        "day shift",
    )
    inbox.choose_plan(event, None, "No burn after all.")
    assert (later(inbox).plan(event), inbox.notes(event)) == (None, ())
    before = datetime.now(UTC)
    inbox.mark_looked("day shift")
    assert (later(inbox).last_looked("day shift") >= before, inbox.last_looked(None)) == (True, None)


def test_a_refused_table_is_read_with_a_mapping_that_is_then_remembered(inbox):
    def table(secondary):
        return f"a,b,made,when,cdmPc\n1,{secondary},2026-01-01T00:00:00,2026-01-09T12:00:00,{RED}\n".encode()

    columns = {"primary_id": "a", "secondary_id": "b", "created": "made", "tca": "when", "pc": "cdmPc"}
    inbox.add_all([("one.csv", table(2)), ("two.csv", table(3))])
    assert inbox.rejected_file("one.csv") == table(2)
    assert inbox.map_columns("one.csv", columns | {"tca": "cdmPc", "pc": "when"}).rejected
    assert inbox.column_mappings == ()
    assert len(inbox.map_columns("one.csv", columns).event_ids) == 1
    assert (len(inbox.catalog.events), inbox.catalog.rejected) == (2, ())
    assert later(inbox).add("three.csv", table(4)).accepted == 1
    inbox.forget_columns()
    assert (len(later(inbox).catalog.events), inbox.add("four.csv", table(5)).accepted) == (3, 0)
