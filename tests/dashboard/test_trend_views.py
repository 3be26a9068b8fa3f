from dataclasses import replace

import holoviews as hv
import pytest

import closepass
from closepass.trend import forecast
from closepass.wording import percent_text
from closepass_dashboard.views.backtest.view import BacktestView
from closepass_dashboard.views.trend.plots import trend_plot
from closepass_dashboard.views.trend.view import TrendView
from tests.samples import sample_event
from tests.trend.archives import archive_of, history_csv, random_walk
from tests.trend.test_model_file import VERSION_1


def rendered(view):
    view.__panel__().get_root()
    return view


def without_states(event, **changes):
    def bare(body):
        return replace(body, position_m=None, velocity_mps=None, cov_rtn=None)

    updates = (
        replace(each, primary=bare(each.primary), secondary=bare(each.secondary), **changes)
        for each in event.updates
    )
    return replace(event, updates=tuple(updates))


def test_floored_updates_look_different_and_the_fan_is_the_forecast():
    days, values = [6, 5, 4, 3], [-30, -6, -5, -4.5]
    plot = trend_plot(closepass.trend.analyse_trend(days, values))
    assert plot.Points.Updates["marker"].tolist() == ["inverted_triangle", "circle", "circle", "circle"]
    line = plot.Curve.Forecast
    assert line["log_pc"][4] == pytest.approx(forecast(days, values, line["days"][4]).quantile(0.5))


def test_the_key_names_only_what_is_drawn():
    (legend,) = hv.render(trend_plot(closepass.trend.analyse_trend([6, 5, 4], [-30, -30, -30]))).legend
    assert [item.label.value for item in legend.items if item.visible] == ["Forecast", "Updates"]


def test_the_model_and_the_decision_time_change_the_table():
    view = rendered(TrendView(sample_event("diluted")))
    view._part._decision.widget.value = "1"
    view._part._method.value = "beta_previous"
    (expected,) = view.state.assessment.trend.forecasts(1.0, "beta_previous")
    assert "Forecast for 1.0 d to TCA" in view._part._lead.pane.object
    assert f"<td>{percent_text(expected.p_yellow)}</td>" in view._part._beside.pane.object
    view._choice.value = "Physical outlook"
    assert "of today" in view._part._beside.pane.object
    view._choice.value = "Miss distance"
    assert view._part.layout.visible and not view._notice.pane.visible
    view._part._component.value = 1
    assert "Radial" in view._part._chart._frames.data.opts.get("plot").kwargs["ylabel"]
    view._choice.value = "Forecast"
    view._part._decision.widget.value = "-3"
    assert "0 or more days" in view._notice.pane.object


def test_each_part_says_what_it_lacks():
    assert "needs two updates" in TrendView(sample_event("first-message"))._notice.pane.object
    view = TrendView(without_states(sample_event("routine"), miss_reported_m=None, pc_reported=0.0))
    view._part._method.value = "vertex"
    assert "gives no forecast" in view._part._beside.pane.object and view._part.layout.visible
    view._choice.value = "Miss distance"
    assert "only a Pc" in view._reason.pane.object and not view._part.layout.visible
    view._choice.value = "Physical outlook"
    assert view._reason.pane.visible and not view._part.layout.visible and not view._notice.pane.visible


def test_misses_without_a_pc_are_still_followed():
    view = rendered(TrendView(without_states(sample_event("diluted"), pc_reported=None)))
    assert view._part.layout.visible and "distance alone" in view._part._lead.pane.object


def test_the_backtest_page_shows_each_part_and_takes_a_model(tmp_path):
    (tmp_path / "history.csv").write_text(history_csv(archive_of(4, random_walk, updates=5)))
    view = rendered(BacktestView(closepass.load(tmp_path / "history.csv")))
    view._run.start()
    assert f"<td>{view._result.score('pace').crps:.3f}</td>" in view._table.pane.object
    for part, words in (
        ("Reliability and ROC", "diagonal"),
        ("By days to TCA", "CRPS"),
        ("Peak passed", "Base rate"),
    ):
        view._part.value = part
        assert words in view._table.pane.object
    view._fit.start()
    assert "this archive has 4" in view._fit._status.pane.object
    view._load_model([("<b>.json", b"{}")])
    assert "&lt;b&gt;.json: not a trend model" in view._notice.pane.object
    view._load_model([("mine.json", VERSION_1.read_bytes())])
    assert "your own archive" in view._in_use.pane.object
    view._restore.clicks += 1
    assert "The shipped model" in view._in_use.pane.object
