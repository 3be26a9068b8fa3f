import json
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from closepass.common.errors import InputError
from closepass.flags import CODES, Flag, Kind
from closepass.messages import HardBody
from closepass.messages.model import Rounding
from closepass.probability import Risk, collision_risk
from closepass.results.levels import DEFAULT_THRESHOLDS, Level, Thresholds
from closepass.robust import Verdict, robust_interval
from closepass.robust.curves import sigma_curves
from tests.probability.encounters import crossing


def interval_of(miss_m, hbr_m=20.0, thresholds=DEFAULT_THRESHOLDS, flags=(), **ranges):
    """Each object has round errors of 50 m."""
    update = crossing(miss_m, (50.0, 50.0, 50.0), flags=flags)
    return robust_interval(update, collision_risk(update, HardBody(hbr_m, "")), thresholds, **ranges)


def test_margins_of_a_dead_centre_pass_are_those_of_the_closed_form():
    margins = interval_of(0.001, hbr_m=4.0).margins
    variance = -(4.0**2) / (2 * np.log1p(-1e-4)) / 50.0**2  # Pc = 1 - exp(-R² / 2σ²)
    assert margins.both.larger == pytest.approx(np.sqrt(variance / 2), rel=1e-3)
    assert margins.primary.larger == pytest.approx(np.sqrt(variance - 1), rel=1e-3)
    assert margins.secondary.level_if_larger is Level.YELLOW
    assert [each.smaller for each in margins] == [None] * 3


def test_the_json_has_each_margin_and_null_where_the_colour_holds():
    record = json.loads(json.dumps(interval_of(900).to_dict(), allow_nan=False))["margins"]
    assert list(record) == ["primary", "secondary", "both"]
    assert all(list(each) == ["smaller", "larger"] and each["smaller"] is None for each in record.values())
    assert 1 < record["both"]["larger"] < record["primary"]["larger"] < 20


def test_margins_follow_the_thresholds_and_not_the_range():
    usual = interval_of(900).margins
    assert interval_of(900, primary_variance_range=(1, 1), secondary_variance_range=(2, 3)).margins == usual
    assert interval_of(900, thresholds=Thresholds(1e-4, 1e-9)).margins.both.larger < usual.both.larger


@pytest.mark.parametrize(
    ("miss_m", "verdict", "opening", "words"),
    [
        (1, Verdict.RED, "Red, unless both objects' errors are over 20", "Red under every assumption"),
        (300, Verdict.UNDECIDED, "Yellow, unless both objects' errors are under 0.8", "Undecided:"),
        (1400, Verdict.UNDECIDED, "Green, unless both objects' errors are over 4.4", "never red"),
        (9000, Verdict.SAFE, "Green, with errors from 1/20 to 20 times", "Safe under every assumption"),
    ],
)
def test_the_outcome_is_said_plainly_margins_first(miss_m, verdict, opening, words):
    interval = interval_of(miss_m, hbr_m=19.9)
    assert interval.to_dict()["verdict"] == verdict
    assert interval.summary.startswith(opening)
    assert words in interval.summary


def test_a_range_without_the_stated_errors_need_not_hold_the_headline():
    interval = interval_of(1, primary_variance_range=(4, 9), secondary_variance_range=(4, 4))
    assert interval.pc_low == pytest.approx(interval.risk.rescaled(9, 4), rel=1e-3)
    assert interval.pc_high == pytest.approx(interval.risk.rescaled(4, 4), rel=1e-3)
    assert interval.pc_high < interval.risk.pc


@pytest.mark.parametrize("code", [code for code, entry in CODES.items() if entry.kind is Kind.FORBIDS])
def test_nothing_reassures_under_a_flag_that_forbids_it(code):
    for miss_m in (1400, 9000):
        interval = interval_of(miss_m, flags=(Flag(code, ""),))
        assert interval.verdict is Verdict.UNDECIDED
        assert not any(word in interval.summary.lower() for word in ("safe", "green", "never"))


@pytest.mark.parametrize("miss_m", [1, 9000])
def test_nothing_is_settled_where_pc_cannot_be_computed_all_over_the_range(monkeypatch, miss_m):
    sound = Risk.rescaled_many
    monkeypatch.setattr(
        Risk, "rescaled_many", lambda risk, at: np.where(np.min(at, axis=1) > 20, np.nan, sound(risk, at))
    )
    interval = interval_of(miss_m)
    assert interval.verdict is Verdict.UNDECIDED
    assert "robust_unconverged" in interval.to_dict()["flags"]
    assert "1/20 to 20" not in interval.summary


def test_lost_digits_that_matter_only_with_wider_errors_forbid_safe():
    sound = crossing(1900, (50.0, 50.0, 50.0))
    rounded = replace(sound, secondary=replace(sound.secondary, rounding=Rounding(300.0, "X is '7001.9'")))
    intervals = [
        robust_interval(each, collision_risk(each, HardBody(20.0, "")), DEFAULT_THRESHOLDS)
        for each in (sound, rounded)
    ]
    assert [each.risk.doubt(DEFAULT_THRESHOLDS) for each in intervals] == [None, None]
    assert [each.verdict for each in intervals] == [Verdict.SAFE, Verdict.UNDECIDED]


def test_the_sentence_names_debris_where_its_errors_decide():
    update = crossing(900)
    debris = replace(update.secondary, object_type="DEBRIS")
    update = replace(update, primary=replace(update.primary, cov_rtn=np.eye(3)), secondary=debris)
    interval = robust_interval(update, collision_risk(update, HardBody(20.0, "")), DEFAULT_THRESHOLDS)
    assert f"the debris's errors are over {interval.margins.secondary.larger:.2g} times" in interval.summary


@pytest.mark.parametrize("limits", [(0, 1), (4, 2), (1, np.inf), (np.nan, 1)])
def test_a_range_that_makes_no_sense_is_refused(limits):
    with pytest.raises(InputError, match="secondary's variance range"):
        interval_of(100, secondary_variance_range=limits)


def test_the_interval_does_not_import_the_filter():
    code = "import sys, closepass.robust; sys.exit('closepass.robust.tracking' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize(
    ("miss_m", "words"), [(2, "Pc is diluted"), (100, "at its peak"), (600, "would peak")]
)
def test_the_curves_peak_where_a_small_discs_pc_does(miss_m, words):
    """With round errors that is at σ = miss / √2, even below the plot's usual 1/20."""
    curves = sigma_curves(interval_of(miss_m, hbr_m=0.1, thresholds=Thresholds(1e-4, 1e-12)))
    assert curves.peak == pytest.approx((miss_m / 100, 0.1**2 / (np.e * miss_m**2)), rel=0.02)
    assert words in curves.peak_text
