import numpy as np
import pytest
from bokeh.models import Plot
from scipy.special import ndtr

from closepass.assessment import assess
from closepass.messages import load
from closepass_dashboard.views.significance.plots import significance_curves
from closepass_dashboard.views.significance.view import SignificanceView
from tests.samples import sample_event


@pytest.fixture
def view(sample_data):
    return SignificanceView(load(sample_data / "messages" / "peaks-and-falls").events[0])


@pytest.mark.parametrize("story", ["peaks-and-falls", "rises-late"])
@pytest.mark.parametrize("normal_scale", [False, True])
def test_the_solid_curve_meets_the_threshold_at_the_reported_p(story, normal_scale):
    result = assess(sample_event(story)).significance
    plot = significance_curves(result, normal_scale=normal_scale)
    ((place, _),) = plot.Scatter.I.array()
    curve = plot.Curve.Modified_root
    height = np.interp(place, curve["log_miss"], curve["height"])
    assert (ndtr(-height) if normal_scale else 10**height) == pytest.approx(result.p_modified_root)


def test_the_threshold_and_epsilon_change_the_verdict(view):
    assert "is ruled out" in view._part._lead.pane.object
    view._part._threshold.widget.value = "40"
    assert "within 40 m cannot be ruled out" in view._part._lead.pane.object
    view._choice.value = "Epsilon from costs"
    view._part._loss_fields["collision"].widget.value = "2e4"
    view._part._adopt.clicks += 1
    assert view.state.settings.epsilon == 0.5
    view._choice.value = "Probability"
    assert "within 40 m is ruled out" in view._part._lead.pane.object


def test_bad_numbers_are_explained(view):
    view._part._confidence.widget.value = "150"
    assert "between 0 and 100%" in view._notice.pane.object
    view._choice.value = "Epsilon from costs"
    view._part._loss_fields["collision"].widget.value = "1"
    assert view._part._adopt.disabled and "never pays" in view._part._lead.pane.object


def test_pooling_comes_with_its_warning(view):
    view._choice.value = "Through the updates"
    assert "overstates the evidence" in view._part._beside.pane.object


def test_a_calibration_is_dropped_when_another_update_is_shown(view):
    view._choice.value = "Calibration"
    view._part._simulation.start()
    assert "400,000 messages" in view._part._rates.pane.object
    assert len(list(view.__panel__().get_root().select({"type": Plot}))) == 3
    view.state.choose(view.state.event.id, step=2)
    assert "400,000" not in view._part._rates.pane.object and not view._part._calibration_plots.visible
