import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from closepass.results.levels import DEFAULT_THRESHOLDS, Level
from closepass.trend import TrendModel, chance_at_least, forecast
from closepass.trend.history import PcHistory
from closepass.trend.model import parameters_of
from closepass.trend.precedents import Precedents

DAYS = [4.5, 3.5, 2.5, 0.2]


def own_record():
    endings = [-3.0] * 3 + [-5.0] * 4 + [-20.0] * 5
    return Precedents.of(PcHistory.of(DAYS, [-6.5, -3.9, -3.5, end]) for end in endings)


def test_the_record_counts_each_event_once_by_where_it_went():
    found = own_record().like(PcHistory.of([2.6], [-3.2]), 0.25)
    assert found.by_level(DEFAULT_THRESHOLDS) == {Level.RED: 3, Level.YELLOW: 4, Level.GREEN: 5}
    assert found.text(DEFAULT_THRESHOLDS) == (
        "Of 12 past events at 1e-4 or more (2 to 3 days before TCA), "
        "3 were red 2 to 3 days later, 4 yellow and 5 green."
    )
    assert own_record().like(PcHistory.of([2.6], [-8.0]), 0.25) is None


def test_below_red_a_series_gets_the_models_chance():
    chance = chance_at_least(DAYS[:3], [-6, -5, -4.5], 1e-4, 1.0)
    assert chance.record is None
    assert chance.value == forecast(DAYS[:3], [-6, -5, -4.5], 1.0).p_red


def test_from_red_it_gets_the_record_and_an_operators_own_if_that_has_enough():
    model = TrendModel.from_bytes(
        "own", TrendModel(replace(parameters_of(None), precedents=own_record())).to_bytes()
    )
    own = chance_at_least(DAYS[:3], [-6, -5, -3.5], 1e-4, 0.25, model=model)
    assert own.figure == "3 of 12 past events like it"
    assert own.value == pytest.approx(3.5 / 13)
    assert chance_at_least([2.5], [-8], 1e-4, 0.25, model=model).record.count > 12


def test_any_single_update_has_a_record_and_a_higher_limit_is_never_likelier():
    generator = np.random.default_rng(0)
    for days, value in zip(generator.uniform(0.1, 12, 100), generator.uniform(-14, 0, 100), strict=True):
        chances = [chance_at_least([days], [value], pc, days / 3) for pc in (1e-7, 3e-6, 1e-4)]
        assert chances[0].record.count >= 10
        assert 1 > chances[0].value >= chances[1].value >= chances[2].value > 0


def test_there_is_no_chance_of_a_time_that_has_passed():
    assert chance_at_least([2.0], [-3], 1e-4, 2.5) is None
    assert chance_at_least([-1.0], [-3], 1e-4, 0.0) is None


def test_a_single_update_loads_no_model():
    code = (
        "import sys; from closepass.trend import chance_at_least; chance_at_least([3], [-5], 1e-4, 1);"
        "assert 'closepass.trend.model' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
