"""Programs written against a release keep working: names may be added, never renamed or removed."""

import dataclasses
import json
from pathlib import Path

import pytest

import closepass
from closepass.flags import CODES
from closepass_dashboard.outputs.event_table import listing_csv
from tests.conftest import ROOT
from tests.released import surface
from tests.samples import sample_event

RELEASED = json.loads(Path(__file__).with_name("surface_64ce05d.json").read_text())
LINKED_VIEWS = "summary plane trend realism significance robust checks maneuver record backtest"
EXPORTED = (
    "id,level,primary_id,primary_name,secondary_id,secondary_name,tca,updates,"
    "pc,previous_pc,miss_m,status,simulated,warnings"
)
BENCHMARKS = (
    "assess dashboard gibbs loading maneuver pc_accuracy pc_speed realism robust robust_dynamics "
    "significance trend workspace"
)
DOCUMENTED_FIELDS = {
    "Update": "source message_id originator created tca days_to_tca primary secondary has_states pc_reported "
    "miss_reported_m speed_reported_mps series new_tracking simulated flags",
    "SpaceObject": "id name object_type maneuverable ephemeris position_m velocity_mps cov_rtn tracking",
    "Headline": "summary flags to_dict to_frame pc pc_2d pc_method pc_reported level miss_m hbr_m",
    "Trend": "summary flags to_dict to_frame",
    "Significance": "summary explanation interval flags to_dict to_frame p_modified_root ruled_out",
    "Realism": "summary flags to_dict to_frame pc level",
    "RobustInterval": "summary flags to_dict to_frame pc_low pc_high verdict",
}


def breaks(released, now):
    """Whether some call that suited the released arguments no longer suits."""

    released = [(name.lstrip("_"), *rest) for name, *rest in released]  # a private one goes by its place
    now = [(name.lstrip("_"), *rest) for name, *rest in now]

    def positional(arguments):
        return [name for name, kind, _ in arguments if "POSITIONAL" in kind]

    def required(arguments):
        return {name for name, _, is_required in arguments if is_required}

    return (
        positional(now)[: len(positional(released))] != positional(released)
        or not {name for name, *_ in released} <= {name for name, *_ in now}
        or not required(now) <= required(released)
    )


def test_the_guard_sees_a_changed_call():
    released = surface.arguments_of(lambda a, b=1: None)
    assert not breaks(released, surface.arguments_of(lambda a, b=1, c=2: None))
    for changed in (lambda b, a=1: None, lambda a: None, lambda a, b: None, lambda a, *, b=1: None):
        assert breaks(released, surface.arguments_of(changed))


def test_python_names_and_their_arguments():
    now = surface.python_names()
    released = {name: was for name, was in RELEASED["python"].items() if "._" not in name}
    assert released.keys() - now.keys() == set()
    assert [name for name, was in released.items() if was and breaks(was, now[name])] == []


def test_documented_fields_of_results():
    result = closepass.assess(sample_event("reclassified"), realism=surface.SAMPLES / "profile.json")
    analyses = result.trend, result.significance, result.realism, result.robust
    examples = result.event.latest, result.primary, result.latest, *analyses
    for (kind, names), example in zip(DOCUMENTED_FIELDS.items(), examples, strict=True):
        assert dataclasses.is_dataclass(example)
        assert [name for name in names.split() if not hasattr(example, name)] == [], kind


@pytest.mark.parametrize("command", RELEASED["options"])
def test_commands_and_their_options(command):
    assert set(RELEASED["options"][command]) <= set(surface.options_of(command))


@pytest.mark.parametrize("command", RELEASED["json"])
def test_json_keys(command):
    assert set(RELEASED["json"][command]) - set(surface.json_keys()[command]) == set()


def test_columns_keep_their_places():
    now = surface.columns()
    assert {table: now[table][: len(was)] for table, was in RELEASED["columns"].items()} == RELEASED[
        "columns"
    ]
    assert listing_csv([]).startswith(EXPORTED)


def test_flag_codes():
    assert set(RELEASED["flags"]) - CODES.keys() == set()


def test_view_names_in_links():
    from closepass_dashboard.shell.tabs import VIEWS

    assert set(LINKED_VIEWS.split()) <= set(VIEWS)


def test_other_documented_modules_can_be_run():
    paths = [f"benchmarks/{name}.py" for name in BENCHMARKS.split()] + ["tests/browser/install_chromium.py"]
    assert [path for path in paths if '__name__ == "__main__"' not in (ROOT / path).read_text()] == []
