"""Programs written against a release keep working: names may be added, never renamed or removed."""

import dataclasses
import json
import re
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest

import closepass
import closepass.ephemerides
from tests.conftest import ROOT
from tests.released import internals, surface
from tests.samples import sample_event

RELEASES = {
    path.parent.name: json.loads(path.read_text())
    for path in sorted(Path(__file__).parent.glob("*/surface.json"))
}
BENCHMARKS = (
    "advice assess dashboard gibbs history loading maneuver pc_accuracy pc_speed realism robust "
    "robust_dynamics robust_interval rounding significance trend warning_rates workspace"
)
RUNNABLE_MODULES = (
    *(f"benchmarks.{name}" for name in BENCHMARKS.split()),
    *("closepass.flags", "closepass.simulation", "closepass.simulation.scenarios"),
    *("closepass.robust.tracking.instances", "tests.browser.install_chromium"),
)
# No page documents these members of public classes. They serve the product's own internal modules.
INTERNAL_MEMBERS = re.compile(
    r".*\._\w+|closepass\.Assessment\.(standing|triage)"
    r"|.*View\.(change|complain|new_plot|refresh|set_visible)"
)
RESULT = "summary flags to_dict to_frame"
DOCUMENTED_FIELDS = {
    "Update": "source message_id originator created tca days_to_tca primary secondary has_states pc_reported "
    "miss_reported_m speed_reported_mps series trial new_tracking simulated flags",
    "SpaceObject": "id name object_type maneuverable ephemeris position_m velocity_mps cov_rtn tracking "
    "radius_m mass_kg contact drag_error_rtn rounding",
    "Tracking": "last_observation observations_used weighted_rms residuals_accepted_percent fit_span_days "
    "sedr_w_kg drag_area_per_mass_m2_kg radiation_area_per_mass_m2_kg "
    "gravity_degree models_drag models_radiation models_sun_and_moon models_tides",
    "Headline": f"{RESULT} pc pc_2d pc_method pc_reported level miss_m hbr_m",
    "Trend": RESULT,
    "Significance": f"{RESULT} explanation interval p_modified_root ruled_out",
    "Realism": f"{RESULT} pc level",
    "RobustInterval": f"{RESULT} pc_low pc_high verdict margins",
    "Plan": f"{RESULT} burns waiting realism events event target_pc delta_v_mps reaches_target "
    "total_pc_before total_pc_after trial_name",
}


def each_release(part):
    """Parametrise a test by the name and the released list of each entry in this part of every release."""
    cases = [
        pytest.param(name, released, id=f"{commit} {name}")
        for commit, release in RELEASES.items()
        for name, released in release[part].items()
    ]
    return pytest.mark.parametrize(("name", "released"), cases)


@pytest.fixture(params=RELEASES)
def release(request):
    return RELEASES[request.param]


def missing(example, names):
    return [name for name in names.split() if not hasattr(example, name)]


def breaks(released, now):
    """Whether some call that suited the released arguments no longer suits."""
    # A private argument goes by its place. If it was optional, no program had to give it.
    released = [
        (name.lstrip("_"), kind, is_required)
        for name, kind, is_required in released
        if is_required or not name.startswith("_")
    ]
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


def test_python_names_and_their_arguments(release):
    now = surface.python_names()
    released = {name: was for name, was in release["python"].items() if not INTERNAL_MEMBERS.fullmatch(name)}
    assert released.keys() - now.keys() == set()
    assert [name for name, was in released.items() if was and breaks(was, now[name])] == []


def test_documented_fields_of_results():
    result = closepass.assess(sample_event("reclassified"), realism=surface.SAMPLES / "profile.json")
    inputs = result.event.latest, result.primary, result.primary.tracking
    analyses = result.trend, result.significance, result.realism, result.robust
    examples = *inputs, result.latest, *analyses, closepass.plan_maneuver(sample_event("stays-red"))
    for (kind, names), example in zip(DOCUMENTED_FIELDS.items(), examples, strict=True):
        assert dataclasses.is_dataclass(example), kind
        assert missing(example, names) == [], kind


def test_documented_fields_of_other_values(tmp_path):
    result = closepass.assess(sample_event("diluted"))
    (tmp_path / "own.csv").write_text("ours,theirs,made,closest,chance\n1,2,2026-03-02,2026-03-06,1e-3\n")
    (rejection,) = closepass.load(tmp_path / "own.csv").rejected
    errors = np.random.default_rng(0).standard_t(4, size=(200, 3))
    examples = [
        (result.advice, "summary action decide_by reasons"),
        (result.headline, DOCUMENTED_FIELDS["Headline"]),
        (result.significance.interval(0.99, side="lower"), "low_m high_m"),
        (result.robust.margins, "primary secondary both"),
        (result.robust.margins.both, "smaller larger"),
        (rejection, "source reason table"),
        (rejection.table, "headers likely"),
        (closepass.forecast([6.1, 5.2], [-6.2, -5.4], 2.0), "quantile p_red p_yellow p_green"),
        (closepass.miss_pivots([12, -1], [[625, 0], [0, 135]], 10), "wald root modified_root turns_back"),
        (
            closepass.fit_mixture(errors, components=2, sweeps=200, seed=0),
            "weights covariances log_density r_hat effective_draws",
        ),
        (closepass.ephemerides.read_oem(ROOT / "tests" / "ephemerides" / "version_2.oem"), "times_s notes"),
    ]
    assert [name for example, names in examples for name in missing(example, names)] == []


@each_release("options")
def test_commands_and_their_options(name, released):
    assert set(released) - set(surface.options_of(name)) == set()


@each_release("json")
def test_json_keys(name, released):
    assert set(released) - set(surface.json_keys(name)) == set()


@each_release("columns")
def test_columns_keep_their_places(name, released):
    assert surface.columns()[name][: len(released)] == released


def test_flag_codes(release):
    assert set(release["flags"]) - set(internals.flag_codes()) == set()


def test_view_names_in_links(release):
    assert set(release["views"]) - set(internals.view_names()) == set()


@pytest.mark.parametrize("name", RUNNABLE_MODULES)
def test_documented_modules_can_be_run(name):
    module = find_spec(name)
    if module.submodule_search_locations:
        assert find_spec(f"{name}.__main__")
    else:
        assert '__name__ == "__main__"' in Path(module.origin).read_text(encoding="utf-8")
