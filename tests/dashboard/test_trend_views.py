from dataclasses import replace
from datetime import timedelta

import holoviews as hv
import numpy as np
import pytest

import closepass
from closepass.results.wording import percent_text
from closepass.trend import forecast
from closepass.trend.history import PcHistory
from closepass.trend.learning.archive import ArchivedSeries
from closepass_dashboard.views.backtest.view import BacktestView
from closepass_dashboard.views.trend.plots import history_plot, small_trend_plot
from closepass_dashboard.views.trend.view import TrendView
from tests.dashboard.screen import Screen
from tests.samples import sample_event
from tests.trend.archives import archive_of, history_csv, random_walk
from tests.trend.test_model_file import VERSION_1


def without_states(event, **changes):
    def bare(body):
        return replace(body, position_m=None, velocity_mps=None, cov_rtn=None)

    updates = (
        replace(each, primary=bare(each.primary), secondary=bare(each.secondary), **changes)
        for each in event.updates
    )
    return replace(event, updates=tuple(updates))


def assessed(tmp_path, days, values):
    record = ArchivedSeries(PcHistory.of(days, values))
    (tmp_path / "history.csv").write_text(history_csv([record]))
    return closepass.assess(closepass.load(tmp_path / "history.csv").events[0])


def updates_in(plot):
    return next(layer for layer in plot if isinstance(layer, hv.Points) and "Series" in layer.vdims)


def test_floored_updates_look_different_and_the_fan_is_the_forecast(tmp_path):
    days, values = [6, 5, 4, 3], [-30, -6, -5, -4.5]
    plot = history_plot(assessed(tmp_path, days, values))
    assert updates_in(plot)["marker"].tolist() == ["inverted_triangle", "circle", "circle", "circle"]
    line = plot.Curve.Forecast
    expected = forecast(days, values, line["days"][4]).quantile(0.5)
    assert line["log_pc"][4] == pytest.approx(expected, abs=1e-3)


def test_the_key_names_only_what_is_drawn(tmp_path):
    (legend,) = hv.render(history_plot(assessed(tmp_path, [6, 5, 4], [-30, -30, -30]))).legend
    assert [item.label.value for item in legend.items if item.visible] == ["Forecast"]


def test_the_peak_is_drawn_where_the_series_peaks_and_never_after_tca(tmp_path):
    days = np.linspace(7, 1, 13)
    peaked = history_plot(assessed(tmp_path, days, -4.5 - 0.3 * (days - 4) ** 2))
    assert peaked.Points.Its_peak_colon_time_and_height.array()[0] == pytest.approx([4, -4.5], abs=0.4)
    rising = assessed(tmp_path, days[:7], -4.5 - 0.15 * days[:7])
    words = Screen(TrendView(rising.event)).text
    assert "parabola is highest" in words and "after TCA" not in words and "Erratic" not in words


def test_every_series_is_drawn_with_its_role_and_age():
    event = sample_event("thirty-updates")
    first, last = event.updates[0], event.updates[-1]
    early = replace(first, series="<b>stopped", created=first.created - timedelta(hours=1))
    trial = replace(last, series="burn", trial=True, created=last.created + timedelta(hours=2))
    assessment = closepass.assess(replace(event, updates=(early, *event.updates, trial)))
    plot = history_plot(assessment)
    labels = sorted(text.strip() for layer in plot.traverse(specs=hv.Labels) for text in layer["text"][1:])
    assert labels[0] == "1: sets the colour, 2.0 h old" and labels[2] == "3: trial burn, 0 min old"
    assert labels[1].startswith("2: lapsed, ")
    assert len(updates_in(plot)) == len(updates_in(small_trend_plot(assessment))) == len(event.updates) + 2
    assert "&lt;b&gt;stopped" in Screen(TrendView(assessment.event)).html


def test_the_model_and_the_decision_time_change_the_table():
    screen = Screen(TrendView(sample_event("diluted"))).set("Decision", "1").choose("Beta, previous value")
    (expected,) = screen.view.state.assessment.trend.forecasts(1.0, "beta_previous")
    assert "Forecast for 1.0 d to TCA" in screen.finding
    assert f"<td>{percent_text(expected.p_yellow)}</td>" in screen.html
    assert "of today" in screen.choose("Physical outlook").text
    (plot,) = screen.choose("Miss distance").choose("Radial").plots
    assert "Radial" in plot.opts.get("plot").kwargs["ylabel"]
    assert "0 or more days" in screen.choose("Forecast").set("Decision", "-3").text


def test_one_update_has_no_trend_but_a_record_and_its_point():
    screen = Screen(TrendView(sample_event("first-message")))
    assert "needs two updates" in screen.finding and "past events" in screen.text
    assert len(updates_in(screen.plots[0])) == 1


def test_one_figure_takes_every_kind_of_event():
    view = TrendView(sample_event("peaks-and-falls"))
    view.__panel__().get_root()
    for story in ("first-message", "stays-red", "placeholder-covariance"):
        view.state.assessment = closepass.assess(sample_event(story))
        assert not Screen(view).reason


def test_each_part_says_what_it_lacks():
    screen = Screen(TrendView(without_states(sample_event("routine"), miss_reported_m=None, pc_reported=0.0)))
    assert "gives no forecast" in screen.choose("Vertex, published prior").text
    assert "only a Pc" in screen.choose("Miss distance").reason
    assert screen.choose("Physical outlook").reason and not screen.plots


def test_misses_without_a_pc_are_still_followed():
    screen = Screen(TrendView(without_states(sample_event("diluted"), pc_reported=None)))
    assert screen.plots and "distance alone" in screen.text


def test_the_backtest_page_shows_each_part_and_takes_a_model(tmp_path):
    (tmp_path / "history.csv").write_text(history_csv(archive_of(4, random_walk, updates=5)))
    screen = Screen(BacktestView(closepass.load(tmp_path / "history.csv"))).press("Run the backtest")
    assert "On 4 events" in screen.finding and "Functional (PACE)" in screen.text
    for part, words in (
        ("Reliability and ROC", "diagonal"),
        ("By days to TCA", "CRPS"),
        ("By updates", "Highest so far"),
        ("By colour", "Ends red"),
        ("Peak passed", "Base rate"),
    ):
        assert words in screen.choose(part).text
    assert "this archive has 4" in screen.press("Fit on the loaded events").text
    assert "&lt;b&gt;.json: not a trend model" in screen.upload("Load a model", ("<b>.json", b"{}")).html
    assert "your own archive" in screen.upload("Load a model", ("mine.json", VERSION_1.read_bytes())).text
    assert "The shipped model" in screen.press("Use the shipped model").text
