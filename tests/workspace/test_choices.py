"""The fleet, sizes, chosen series, plans and column mappings: with a workspace, and with none."""

from datetime import UTC, datetime

import pytest

from closepass.common.errors import InputError
from closepass.desk import Desk, requests
from closepass.desk.actions import MapColumns
from closepass.fleet import Fleet, Satellite, Size
from closepass.workspace import JournalAction
from tests.workspace.messages import GREEN, RED, colour, restarted, sample, summary


def test_radii_carry_over_into_the_fleet_and_are_edited_through_it(desk):
    desk.add("a.json", summary(RED))
    (event,) = desk.catalog.events
    for body, radius_m in ((event.primary, 4.5), (event.secondary, 0.1)):
        desk.apply(requests.set_radius(desk, body, radius_m))
    assert desk.settings.fleet == Fleet({"1": Satellite(radius_m=4.5)})
    file = b"version = 1\n[satellites.1]\nmass_kg = 120\n[satellites.7]\nradius_m = 2"
    desk.apply(requests.open_fleet_file(desk, "fleet.toml", file))
    with pytest.raises(InputError, match=r"bad\.toml: satellites\.1\.mass_kg"):
        requests.open_fleet_file(desk, "bad.toml", b"version = 1\n[satellites.1]\nmass_kg = -1")
    assert restarted(desk).settings.fleet == Fleet(
        {"1": Satellite(radius_m=4.5, mass_kg=120), "7": Satellite(radius_m=2)}
    )
    edited = Fleet({"1": Satellite(radius_m=9.0)})
    desk.apply(requests.edit_fleet(desk, edited))
    settings = restarted(desk).settings
    assert (settings.fleet, settings.object_radii_m) == (edited, {"2": 0.1})


def test_what_is_set_for_a_samples_satellite_is_not_kept(workspace):
    samples = Desk(simulated=True)
    desk = Desk(workspace=workspace, samples=samples)
    desk.add("sample.cdm", sample())
    fleet = Fleet({samples.catalog.events[0].primary.id: Satellite(mass_kg=5)})
    samples.apply(requests.edit_fleet(samples, fleet))
    desk.apply(requests.edit_fleet(desk, Fleet({"1": Satellite(mass_kg=6)})))
    assert (samples.settings.fleet, list(restarted(desk).settings.fleet.satellites)) == (fleet, ["1"])


def test_the_size_table_is_kept(desk):
    desk.apply(
        requests.open_size_table(
            desk, "sizes.csv", b"ObjectID,HBR,HBRSigma,Mass,MassSigma\n2,0.0612345678,0.02,,\n3,,,8,1\n"
        )
    )
    with pytest.raises(InputError, match=r"bad\.csv"):
        requests.open_size_table(desk, "bad.csv", b"ObjectID,HBR\n2,-1\n")
    assert restarted(desk).settings.sizes.by_id == {"2": Size(0.0612345678, 0.02), "3": Size(None, 0.0, 8, 1)}
    desk.apply(requests.remove_size_table(desk))
    assert restarted(desk).settings.sizes is None


def test_chosen_series_set_the_colour_and_are_signed_in_the_record(desk):
    rows = [
        f"1,2,2026-01-01T0{n}:00:00,2026-01-09T12:00:00,{pc},{'AB'[n]}\n" for n, pc in enumerate((RED, GREEN))
    ]
    desk.add("a.csv", "".join(["primary_id,secondary_id,created,tca,pc,series\n", *rows]).encode())
    (event,) = desk.catalog.events
    red, green = (update.series for update in event.updates)
    steps = [
        (green, True, {"1": green}, "green"),
        (red, False, {"1": green, event.id: red}, "red"),
        (None, True, {event.id: red}, "red"),
        (None, False, {}, "red"),
    ]
    for name, for_satellite, pins, level in steps:
        desk.apply(requests.pin_series(desk, event, name, satellite=for_satellite), "night shift")
        assert (restarted(desk).settings.pinned_series, colour(restarted(desk)).level) == (pins, level)
    record = restarted(desk).journal.entries(event)
    assert [note.author for note in record if note.action is JournalAction.PIN] == ["night shift"] * 4
    with pytest.raises(InputError, match="no trial called"):
        requests.adopt_trial(desk, event, green)


def test_an_adopted_trial_sets_the_colour(desk, reference_data):
    desk.add("a.kvn", (reference_data / "faults" / "trial_hides_red.kvn").read_bytes())
    (event,) = desk.catalog.events
    desk.apply(requests.adopt_trial(desk, event, event.latest.series), "night shift")
    assert colour(restarted(desk)).level == "green"
    desk.set_status(event, "closed")
    desk.apply(requests.adopt_trial(desk, event, None))
    assert (colour(restarted(desk)).level, restarted(desk).journal.status(event)) == ("red", "open")


def test_the_chosen_plan_and_each_analysts_last_look_are_kept(desk):
    desk.add("a.json", summary(RED))
    (event,) = desk.catalog.events
    desk.choose_plan(event, {"burns": [{"dv_rtn_mps": [0, 0.01, 0]}]}, "Burn 1 cm/s.", "day shift")
    with pytest.raises(InputError, match="not a JSON value"):
        desk.choose_plan(event, {"pc": float("nan")}, "Burn.")
    plan = restarted(desk).journal.plan(event)
    assert (plan.data["burns"][0]["dv_rtn_mps"], plan.text, plan.author) == (
        [0, 0.01, 0],
        "Burn 1 cm/s.",
        "day shift",
    )
    desk.choose_plan(event, None, "No burn after all.")
    assert (restarted(desk).journal.plan(event), desk.journal.notes(event)) == (None, ())
    before = datetime.now(UTC)
    desk.journal.mark_looked("day shift", desk.clock.now())
    assert (restarted(desk).journal.last_looked("day shift") >= before, desk.journal.last_looked(None)) == (
        True,
        None,
    )


def test_a_refused_table_is_read_with_a_mapping_that_is_then_remembered(desk):
    def table(secondary):
        return f"a,b,made,when,cdmPc\n1,{secondary},2026-01-01T00:00:00,2026-01-09T12:00:00,{RED}\n".encode()

    columns = {"primary_id": "a", "secondary_id": "b", "created": "made", "tca": "when", "pc": "cdmPc"}
    desk.add_all([("one.csv", table(2)), ("two.csv", table(3))])
    rejected = desk.inbox.rejected_files
    assert rejected.data_of(rejected.all()[0]) == table(2)
    with pytest.raises(InputError):
        desk.apply(MapColumns(None, columns | {"tca": "cdmPc", "pc": "when"}, "one.csv"))
    assert desk.stored.column_mappings == ()
    desk.apply(MapColumns(None, columns, "one.csv"))
    assert (len(desk.catalog.events), desk.catalog.rejected) == (2, ())
    assert restarted(desk).add("three.csv", table(4)).accepted == 1
    desk = restarted(desk)
    desk.apply(MapColumns(columns, None))
    assert (restarted(desk).catalog.events, desk.add("four.csv", table(5)).accepted) == ((), 0)
    desk.apply(MapColumns(None, columns))
    assert (len(restarted(desk).catalog.events), restarted(desk).catalog.rejected) == (4, ())
