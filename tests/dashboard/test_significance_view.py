import numpy as np
import pytest
from bokeh.models import Plot

from closepass.messages import load
from closepass_dashboard.plots.significance import significance_curves
from closepass_dashboard.views.significance import SignificanceView


@pytest.fixture
def view(sample_data):
    return SignificanceView(load(sample_data / "messages" / "peaks-and-falls").events[0])


@pytest.mark.parametrize("normal_scale", [False, True])
def test_the_marked_p_lies_on_the_solid_curve(view, normal_scale):
    plot = significance_curves(view._state.assessment.significance, normal_scale=normal_scale)
    ((place, height),) = plot.Scatter.I.array()
    curve = plot.Curve.Modified_root
    assert np.interp(place, curve["log_miss"], curve["height"]) == pytest.approx(height)


def test_the_threshold_and_epsilon_change_the_verdict(view):
    assert "is ruled out" in view._lead.pane.object
    view._threshold.widget.value = "40"
    assert "within 40 m cannot be ruled out" in view._lead.pane.object
    view._part.value = "Epsilon from costs"
    view._loss_fields["collision"].widget.value = "2e4"
    view._adopt.clicks += 1
    assert view._state.settings.epsilon == 0.5
    assert "within 40 m is ruled out" in view._lead.pane.object


def test_bad_numbers_are_explained(view):
    view._confidence.widget.value = "150"
    assert "between 0 and 100%" in view._notice.pane.object
    view._loss_fields["collision"].widget.value = "1"
    assert view._adopt.disabled and "never pays" in view._break_even.pane.object


def test_pooling_comes_with_its_warning(view):
    view._part.value = "Through the updates"
    assert "overstates the evidence" in view._beside.pane.object


def test_a_calibration_is_dropped_when_another_update_is_shown(view):
    view._part.value = "Calibration"
    view._simulation.start()
    assert "400,000 messages" in view._rates.pane.object
    assert len(list(view.__panel__().get_root().select({"type": Plot}))) == 3
    view._state.choose(view._state.event.id, step=2)
    assert "400,000" not in view._rates.pane.object and not view._calibration_plots.visible
