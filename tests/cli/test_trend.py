import json

import pytest

from closepass.trend import METHOD_NAMES
from closepass_dashboard import SAMPLES
from closepass_dashboard.cli import main
from tests.batch.cluster import local_cluster
from tests.trend.archives import archive_of, history_csv, random_walk


def run(capsys, *arguments):
    return main([*map(str, arguments)]), *capsys.readouterr()


def write_history(folder, event_count):
    path = folder / "history.csv"
    path.write_text(history_csv(archive_of(event_count, random_walk, updates=4)))
    return path


def test_a_fitted_model_is_used_by_assess_and_bad_input_is_named(capsys, tmp_path):
    history, model, broken = write_history(tmp_path, 25), tmp_path / "model.json", tmp_path / "broken.cdm"
    broken.write_text("CCSDS_CDM_VERS = 1.0\n")
    status, out, err = run(capsys, "trend", "fit", history, broken, "-o", model)
    assert (
        status == 1 and "25 events" in out and "broken.cdm" in err and "keep their shipped parameters" in err
    )
    shipped, own = (
        json.loads(run(capsys, "assess", SAMPLES / "diluted", "--format", "json", *options)[1])["events"][0][
            "trend"
        ]
        for options in ((), ("--trend-model", model))
    )
    assert own["last_update"] != shipped["last_update"] and own["p_peak_passed"] == shipped["p_peak_passed"]


def test_a_backtest_is_the_same_on_a_cluster_and_prints_every_model(capsys, tmp_path):
    arguments = "trend", "backtest", write_history(tmp_path, 4)
    status, out, err = run(capsys, *arguments)
    assert status == 0 and all(name in out for name in METHOD_NAMES.values()) and "only 4 events" in err
    here = run(capsys, *arguments, "--format", "json")[1]
    assert {score["method"] for score in json.loads(here, parse_constant=pytest.fail)["scores"]} == {
        "baseline",
        *METHOD_NAMES,
    }
    with local_cluster(1) as cluster:
        assert (
            run(capsys, *arguments, "--format", "json", "--scheduler", cluster.scheduler_address)[1] == here
        )


def test_a_refused_fit_leaves_the_old_model(capsys, tmp_path):
    model = tmp_path / "model.json"
    model.write_text("old")
    status, _, err = run(capsys, "trend", "fit", write_history(tmp_path, 5), "-o", model)
    assert (status, model.read_text()) == (1, "old") and "this archive has 5" in err


@pytest.mark.parametrize(
    "arguments",
    [
        ("fit", "history.csv"),
        ("fit", "history.csv", "-o", "history.csv"),
        ("fit", "history.csv", "-o", "nowhere/model.json"),
        ("fit", "history.csv", "-o", "model.json", "--hold-out", "1"),
        ("backtest", "history.csv", "--red", "1e-9"),
        ("backtest", "history.csv", "--trend-model", "model.json", "--from-scratch"),
    ],
)
def test_wrong_usage(capsys, tmp_path, monkeypatch, arguments):
    monkeypatch.chdir(write_history(tmp_path, 2).parent)
    assert run(capsys, "trend", *arguments)[0] == 2
