import json

import numpy as np
import pytest

from closepass.batch import IN_PROCESS, Workers
from closepass.realism import Evidence, Profiles, fit_profiles
from closepass.simulation import cdm_text, write_messages
from closepass_dashboard.cli import main
from tests.batch.cluster import local_cluster
from tests.realism.simulated import archive, csv_text, residuals


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "errors.csv"
    path.write_text(csv_text(residuals(3 * np.random.default_rng(0).standard_normal((300, 3)))))
    return path


def fit(*arguments):
    return main(["realism", "fit", *map(str, arguments)])


def test_options_reach_the_profile(table, tmp_path, capsys):
    options = "--method", "percentile", "--components", 3, "--apply-to", "primary", "--format", "json"
    assert fit(table, "-o", tmp_path / "profile", *options) == 0
    report = json.loads(capsys.readouterr().out)
    assert report == Profiles.load(tmp_path / "profile").to_dict()
    assert (report["method"], report["profiles"][0]["role"]) == ("percentile", "primary")
    assert report["profiles"][0]["sigma_factor"] == pytest.approx(3, rel=0.07)
    assert len(Profiles.load(tmp_path / "profile").profiles[0].matrix.weights) == 3


def test_bad_rows_are_named_and_the_rest_used(table, tmp_path, capsys):
    table.write_text(table.read_text() + "1,2,x,1,0,1,0,0,1\n1,2,3,1,1,1,0,0,1\n")
    assert fit(table.parent, "-o", tmp_path / "profile") == 1
    errors = capsys.readouterr().err
    assert "line 302" in errors
    assert "line 303" in errors
    assert "positive definite" in errors
    assert Profiles.load(tmp_path / "profile").profiles[0].count == 300


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda text: text.replace("cn_t", "other"), "no column cn_t"),
        (lambda text: text.replace("r_m", "other"), "no column r_m"),
        (lambda text: "".join(text.splitlines(True)[:6]), "too few rows: 5"),
        (lambda text: text.splitlines(True)[0], "no rows"),
    ],
)
def test_a_failed_fit_says_why_and_keeps_the_old_profile(table, tmp_path, capsys, spoil, cause):
    table.write_text(spoil(table.read_text()))
    (tmp_path / "profile").write_text("old")
    assert fit(table, "-o", tmp_path / "profile") == 1
    assert cause in capsys.readouterr().err
    assert (tmp_path / "profile").read_text() == "old"


def test_wrong_usage(table, tmp_path):
    assert fit(table) == 2
    assert fit(table, "-o", table) == 2
    assert fit(table, "-o", tmp_path / "missing" / "profile") == 2
    assert fit(table, "-o", tmp_path / "profile", "--components", 17) == 2


def test_a_folder_of_cdms_gives_a_profile_that_assess_uses(tmp_path, capsys):
    (tmp_path / "cdms").mkdir()
    write_messages(
        tmp_path / "cdms", [update for event in archive(200, 2.0)[:50] for update in event.updates]
    )
    assert fit(tmp_path / "cdms", "-o", tmp_path / "profile") == 0
    assert "any secondary" in capsys.readouterr().out
    assert (
        main(
            [
                "assess",
                str(min((tmp_path / "cdms").rglob("*.*"))),
                "--realism",
                str(tmp_path / "profile"),
                "--format",
                "json",
            ]
        )
        == 0
    )
    assert "primary: any primary" in json.loads(capsys.readouterr().out)["events"][0]["realism"]["profile"]


def test_uploads_are_sorted_by_content(table):
    message = cdm_text(archive(200, 2.0)[0].latest).encode()
    evidence = Evidence.from_uploads([("a", table.read_bytes()), ("b", message), ("c", b"hello")])
    assert (len(evidence.residuals), len(evidence.events)) == (1, 1)
    assert [each.source for each in evidence.rejected] == ["c"]


def test_a_cluster_writes_the_same_bytes():
    z = np.random.default_rng(0).standard_normal((120, 3)).cumsum(axis=0)
    tables = [residuals(z, np.arange(120.0), object_ids=("1",) * 60 + ("2",) * 60)]
    with local_cluster(1) as cluster:
        remote = fit_profiles(tables, workers=Workers(cluster.scheduler_address))
    assert remote.to_bytes() == fit_profiles(tables, workers=IN_PROCESS).to_bytes()
