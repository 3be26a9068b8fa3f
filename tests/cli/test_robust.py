import json
from pathlib import Path

from closepass.results.wording import pc_text
from closepass_dashboard.cli import main

SCENARIO = str(Path(__file__).parents[1] / "robust" / "version_1" / "scenario.toml")


def test_json_is_the_same_each_time_and_the_table_agrees(capsys):
    outputs = []
    for options in (["--format", "json"], ["--format", "json"], []):
        assert main(["robust", SCENARIO, *options]) == 0
        outputs.append(capsys.readouterr().out)
    record = json.loads(outputs[0])
    assert outputs[0] == outputs[1]
    assert 0 <= record["pc_low"] < record["pc_high"] < 1
    assert pc_text(record["pc_high"]) in outputs[2]
    assert "Simulated" in outputs[2]


def test_history_lists_the_stages(capsys):
    assert main(["robust", SCENARIO, "--history"]) == 0
    assert "4 with planned" in capsys.readouterr().out


def test_bad_input_and_wrong_usage_have_their_own_status(tmp_path, capsys):
    (tmp_path / "bad.toml").write_text("version = 1\n")
    assert main(["robust", str(tmp_path / "bad.toml")]) == 1
    assert "bad.toml: missing key 'tca'" in capsys.readouterr().err
    assert main(["robust", SCENARIO, "--red", "1e-9"]) == 2
