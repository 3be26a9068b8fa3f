import numpy as np
import pytest
from scipy.special import ndtr

from closepass.assessment import assess
from closepass.messages import load
from closepass_dashboard.views.calibration.view import CalibrationView
from closepass_dashboard.views.significance.plots import significance_curves
from closepass_dashboard.views.significance.view import SignificanceView
from tests.dashboard.screen import Screen
from tests.samples import sample_event


@pytest.fixture
def screen():
    return Screen(SignificanceView(sample_event("peaks-and-falls")))


@pytest.mark.parametrize("story", ["peaks-and-falls", "rises-late"])
@pytest.mark.parametrize("normal_scale", [False, True])
def test_the_solid_curve_meets_the_threshold_at_the_reported_p(story, normal_scale):
    result = assess(sample_event(story)).significance
    plot = significance_curves(result, normal_scale=normal_scale)
    ((place, _),) = plot.Scatter.I.array()
    curve = plot.Curve.Exact_test
    height = np.interp(place, curve["log_miss"], curve["height"])
    assert (ndtr(-height) if normal_scale else 10**height) == pytest.approx(result.p_exact)


def test_the_threshold_and_epsilon_change_the_verdict(screen):
    assert "is ruled out" in screen.finding
    assert "within 40 m cannot be ruled out" in screen.set("Threshold", "40").finding
    screen.choose("Epsilon from costs").set("Collision, having", "2e4").press("Use this epsilon")
    assert screen.view.state.settings.epsilon == 0.5
    assert "within 40 m is ruled out" in screen.choose("Probability").finding


def test_bad_numbers_are_explained(screen):
    assert "between 0 and 100%" in screen.set("Confidence", "150").text
    screen.choose("Epsilon from costs").set("Collision, having", "1")
    assert screen.widget("Use this epsilon").disabled and "never pays" in screen.finding


def test_pooling_comes_with_its_warning(screen):
    assert "overstates the evidence" in screen.choose("Through the updates").text


def test_a_calibration_needs_an_event_and_is_dropped_when_another_update_is_shown():
    assert "Choose an event" in Screen(CalibrationView()).reason
    screen = Screen(CalibrationView(sample_event("peaks-and-falls"))).press("Simulate this geometry")
    assert "400,000 messages" in screen.text and "(exact test)" in screen.finding
    assert len(screen.figures()) == 2
    screen.view.state.choose(screen.view.state.event.id, step=2)
    assert "400,000" not in screen.text and not screen.plots


def test_each_real_conjunction_has_its_own_sentence_and_curve(reference_data):
    findings, curves = set(), set()
    for event in load(reference_data / "nasa" / "conjunctions").events[::4]:
        if result := assess(event).significance:
            findings.add(result.summary)
            curves.add(significance_curves(result).Curve.Exact_test["height"].tobytes())
    assert len(findings) == len(curves) >= 9
