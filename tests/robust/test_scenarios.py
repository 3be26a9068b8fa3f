import json
import runpy
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from closepass.common.errors import InputError, Unavailable
from closepass.robust import Verdict
from closepass.robust.tracking import load_scenario, tracking_bounds
from closepass.robust.tracking.scenario.model import Sensor
from closepass.robust.tracking.scenario.orbit_model import OrbitModel
from tests.robust.short_pass import brute_force_pc, short_pass


@pytest.fixture(scope="module")
def instances(sample_data):
    scenarios = {
        name: load_scenario(sample_data / "scenarios" / f"{name}.toml") for name in ("a", "b", "c", "d6")
    }
    return {name: tracking_bounds(replace(each, particles=10_000)) for name, each in scenarios.items()}


def test_pc_at_fixed_assumptions_matches_monte_carlo_with_direct_integration():
    scenario = short_pass(hours=1, hbr_m=1000.0)
    brute, error = brute_force_pc(scenario, 10_000)
    assert error < 0.04 * brute
    assert tracking_bounds(scenario).pc_high == pytest.approx(brute, abs=3 * error)


def test_tracking_raises_the_collisions_upper_bound_and_leaves_the_miss_undecided(instances):
    assert 1e-5 < instances["a"].pc_high < 1e-3
    assert 0.01 < instances["b"].pc_high < instances["d6"].pc_high
    assert instances["c"].pc_high < instances["b"].pc_high / 10
    assert instances["c"].verdict is Verdict.UNDECIDED
    assert instances["b"].observations == instances["c"].observations == 14
    assert not any(bounds.doubts for bounds in instances.values())


def test_results_are_strict_json_and_say_that_they_are_simulated(instances):
    record = json.loads(json.dumps(instances["d6"].to_dict(), allow_nan=False))
    assert (record["simulated"], record["observations"], record["planned"]) == (True, 12, 2)
    assert (len(record["high"]["variance_factors"]), len(record["high"]["planned_offsets"])) == (6, 4)


def test_history_ends_where_the_plain_run_does_and_starts_without_observations():
    scenario = short_pass(hours=1, hbr_m=100.0, particles=10_000)
    bounds = tracking_bounds(scenario, history=True)
    assert [stage.observations for stage in bounds.history] == [0, 1]
    assert bounds.history[0].pc_high == pytest.approx(
        tracking_bounds(replace(scenario, measurements=())).pc_high
    )
    assert bounds.history[1].pc_high == pytest.approx(tracking_bounds(scenario).pc_high, rel=0.05)


def test_a_higher_order_brings_the_surrogate_nearer_to_direct_integration():
    scenario = short_pass(hours=6, hbr_m=50.0, factors=(1.0, 1e4, 1.0))
    model = OrbitModel(scenario)
    errors = np.random.default_rng(0).standard_normal((8, 12)) * np.repeat([1, 100], 6)
    exact_m = model.exact(errors, slice(0, 0))[1]
    coarse = np.abs(model.miss_m(errors) - exact_m).max()
    assert model.refine(lambda *_: None)
    assert np.abs(model.miss_m(errors) - exact_m).max() < coarse / 2


def test_what_the_filter_cannot_follow_is_refused():
    scenario = short_pass(hours=1, hbr_m=50.0)
    primary, secondary = scenario.bodies
    sensors = [replace(scenario.measurements[0], sensor=Sensor(str(name))) for name in range(9)]
    for change, error, words in [
        ({"secondary": replace(secondary, state=primary.state + 0.1)}, Unavailable, "needs 10 m/s"),
        ({"tca": scenario.tca - timedelta(minutes=14)}, Unavailable, "no closest approach"),
        ({"secondary": replace(secondary, error_root=3000 * secondary.error_root)}, Unavailable, "re-enters"),
        ({"measurements": tuple(sensors)}, InputError, "limit is 8"),
    ]:
        with pytest.raises(error, match=words):
            tracking_bounds(replace(scenario, **change))


def test_the_samples_are_what_their_command_writes(tmp_path, sample_data, monkeypatch):
    monkeypatch.setattr("sys.argv", ["", str(tmp_path)])
    runpy.run_module("closepass.robust.tracking.instances", run_name="__main__")
    shipped = sorted((sample_data / "scenarios").glob("*.toml"))
    assert [path.name for path in shipped] == sorted(path.name for path in tmp_path.glob("*.toml"))
    for path in shipped:
        old, new = load_scenario(path), load_scenario(tmp_path / path.name)
        assert new.secondary.state == pytest.approx(old.secondary.state, abs=0.01)
        assert [each.value for each in new.measurements] == pytest.approx(
            [each.value for each in old.measurements], abs=1e-7
        )
