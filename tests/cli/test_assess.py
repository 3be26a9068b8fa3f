import csv
import io
import json
import subprocess
import sys

import pytest

from closepass_dashboard import SAMPLES
from closepass_dashboard.cli import main
from tests.batch.cluster import local_cluster
from tests.samples import HOSTILE_NAME, as_real, write_as_real

PROMISED_KEYS = {
    "trend": {"peak_days_to_tca", "peak_log10_pc", "p_peak_passed"},
    "significance": {"threshold_m", "p_wald", "p_root", "p_modified_root", "miss_low_m", "miss_high_m"},
    "realism": {"profile", "method", "pc", "level"},
    "robust": {"pc_low", "pc_high"},
    "primary": {"id", "name"},
    "secondary": {"id", "name"},
}
PROMISED_UPDATE_KEYS = {"source", "message_id", "created", "tca", "days_to_tca", "miss_m", "hbr_m"}
PROMISED_UPDATE_KEYS |= {"pc_reported", "pc_2d", "pc", "pc_method", "level", "flags"}


def run(capsys, *arguments):
    status = main(["assess", *map(str, arguments)])
    return status, *capsys.readouterr()


def test_json_keeps_its_contract(capsys, sample_data):
    status, out, _ = run(capsys, SAMPLES, "--realism", sample_data / "profile.json", "--format", "json")
    result = json.loads(out, parse_constant=pytest.fail)
    assert (status, result["schema"], result["rejected"], len(result["events"])) == (0, 1, [], 16)
    pcs = [event["updates"][-1]["pc"] for event in result["events"]]
    assert pcs == sorted(pcs, reverse=True)
    event = next(event for event in result["events"] if event["secondary"]["name"] == "VARNA 12 R/B")
    assert all(keys <= set(event[part]) for part, keys in PROMISED_KEYS.items())
    assert all(set(update) >= PROMISED_UPDATE_KEYS for update in event["updates"])
    created = [update["created"] for update in event["updates"]]
    assert created == sorted(created)
    assert set(event["trend"]["peak_days_to_tca"]) == {"mode", "low", "high"}


def test_bad_files_are_named_and_the_rest_is_reported(capsys, tmp_path):
    write_as_real(tmp_path, "first-message")
    (tmp_path / "broken.cdm").write_text(as_real("stays-red")[0].replace("\nTCA ", "\nTCB "))
    status, out, errors = run(capsys, tmp_path, tmp_path / "absent.cdm", "--format", "json")
    result = json.loads(out)
    assert (status, len(result["events"])) == (1, 1)
    reasons = {each["source"].rpartition("/")[2]: each["reason"] for each in result["rejected"]}
    assert set(reasons) == {"broken.cdm", "absent.cdm"}
    assert "TCA" in reasons["broken.cdm"]
    assert "broken.cdm" in errors


@pytest.mark.parametrize(
    "arguments",
    [
        (),
        (SAMPLES, "--hbr", "-1"),
        (SAMPLES, "--hbr", "nan"),
        (SAMPLES, "--format", "xml"),
        (SAMPLES, "--green", "1e-2"),
    ],
)
def test_wrong_usage_exits_with_2(capsys, arguments):
    status, out, errors = run(capsys, *arguments)
    assert (status, out) == (2, "")
    assert errors


def test_a_missing_profile_is_named(capsys):
    status, out, errors = run(capsys, SAMPLES, "--realism", "absent.json")
    assert (status, out) == (1, "")
    assert "absent.json" in errors


def test_names_stay_text_in_csv_and_in_the_table(capsys, tmp_path):
    write_as_real(tmp_path, "first-message", HOSTILE_NAME)
    (row,) = csv.DictReader(io.StringIO(run(capsys, tmp_path, "--format", "csv", "--hbr", "7")[1]))
    assert (row["secondary_name"], row["hbr_m"]) == ("'" + HOSTILE_NAME, "7.0")
    assert float(row["robust_pc_low"]) <= float(row["pc"]) <= float(row["robust_pc_high"])
    write_as_real(tmp_path, "first-message", "[bold]X[/red] Y")
    assert "[bold]X[/red] Y" in run(capsys, tmp_path)[1]


def test_a_cluster_gives_the_same_bytes(capsys):
    arguments = SAMPLES / "stays-red", SAMPLES / "first-message", SAMPLES / "routine", "--format", "json"
    with local_cluster() as cluster:
        on_cluster = run(capsys, *arguments, "--scheduler", cluster.scheduler_address)
    assert on_cluster[:2] == run(capsys, *arguments)[:2]


def test_assess_does_not_import_panel():
    program = (
        "import sys; from closepass_dashboard.cli import main; main(['assess', sys.argv[1]]);"
        "sys.exit('panel' in sys.modules)"
    )
    done = subprocess.run(
        [sys.executable, "-c", program, SAMPLES / "first-message"], capture_output=True, text=True
    )
    assert (done.returncode, "VARNA 7 R/B" in done.stdout) == (0, True)


def test_simulated_events_follow_real_ones_and_count_for_no_total(capsys, tmp_path):
    write_as_real(tmp_path, "routine")
    alone = json.loads(run(capsys, tmp_path, "--format", "json")[1])
    mixed = json.loads(run(capsys, tmp_path, SAMPLES / "stays-red", "--format", "json")[1])
    assert (mixed["events"][:-1], mixed["week"]) == (alone["events"], alone["week"])
    assert (mixed["events"][-1]["simulated"], mixed["events"][-1]["level"]) == (True, "red")
    real, _, simulated = run(capsys, tmp_path, SAMPLES / "stays-red")[1].partition("Simulated events:")
    assert "RED" in simulated and "RED" not in real
