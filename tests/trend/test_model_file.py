import json
from pathlib import Path

import pytest

from closepass.common.errors import InputError
from closepass.trend import METHOD_NAMES, TrendModel, analyse_trend, forecast

VERSION_1 = Path(__file__).with_name("model_version_1.json")
DAYS, VALUES = [6.0, 5.0, 4.0, 3.0], [-6.0, -12.0, -5.0, -4.5]


def test_a_version_1_file_keeps_its_meaning():
    model = TrendModel.load(VERSION_1)
    found = {
        name: forecast(DAYS, VALUES, 2.0, model=model, method=name).quantile(0.75) for name in METHOD_NAMES
    }
    found["peak"] = analyse_trend(DAYS, VALUES, model=model).p_peak_passed_calibrated
    frozen = json.loads(VERSION_1.with_name("model_version_1_forecasts.json").read_text())
    assert found == pytest.approx(frozen, abs=1e-3)


def test_saving_and_loading_changes_nothing(tmp_path):
    TrendModel.load(VERSION_1).save(tmp_path / "copy")
    assert json.loads((tmp_path / "copy").read_bytes()) == json.loads(VERSION_1.read_bytes())


def test_a_file_that_an_editor_saved_again_still_opens():
    text = json.dumps(json.loads(VERSION_1.read_text()), indent=2).replace("\n", "\r\n")
    for encoding in ("utf-8-sig", "utf-16"):
        assert TrendModel.from_bytes("m", text.encode(encoding)).to_bytes() == VERSION_1.read_bytes()


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda model: model.update(version=2), "has version 2"),
        (lambda model: model.update(format="other"), "not a trend model"),
        (lambda model: model.pop("pace"), "missing key 'pace'"),
        (lambda model: model.update(beta=3), "beta: expected a table"),
        (lambda model: model["pace"].update(noise_variance=-1), "pace.noise_variance: expected a number > 0"),
        (lambda model: model["pace"].update(mean=[float("nan")]), "pace.mean: expected a list"),
        (lambda model: model["look_up"]["table"].pop(), "look_up: its table must be"),
        (lambda model: model["last_value"]["error_quantiles"].reverse(), "last_value is damaged"),
        (lambda model: model["neural"]["networks"][0]["layers"].pop(), "neural: a network must have"),
        (lambda model: model["peak"].update(networks=[]), "peak.networks: expected a list"),
        (lambda model: model.update(precedents={"counts": [1]}), "precedents: it must be a table"),
    ],
)
def test_a_damaged_file_is_refused_by_field(damage, message):
    document = json.loads(VERSION_1.read_text())
    damage(document)
    with pytest.raises(InputError, match=f"^mine.json: .*{message}"):
        TrendModel.from_bytes("mine.json", json.dumps(document).encode())


@pytest.mark.parametrize(
    "data", [b"", b"\x80\x04K\x01.", b"[" * 100_000, b'{"format": "closepass-tr', b" " * 10_000_001], ids=len
)
def test_other_bytes_are_refused(data):
    with pytest.raises(InputError, match="trend model"):
        TrendModel.from_bytes("mine.json", data)
