from pathlib import Path

import panel as pn
import pytest
from markupsafe import Markup

from closepass.messages import load
from closepass_dashboard.views.robust.view import RobustView

FIXTURE = Path(__file__).parents[1] / "robust" / "version_1"


def view_of(sample_data, story, part=None, **settings):
    view = RobustView(load(sample_data / "messages" / story).events[0], **settings)
    if part:
        view._choice.value = part
    return view, view._part


def text_of(view):
    view.__panel__().get_root()
    return Markup(" ".join(pane.object for pane in view.__panel__().select(pn.pane.HTML))).striptags()


@pytest.mark.parametrize("notches", [(4, 8), (6, 6)])
def test_a_slider_narrows_the_interval(sample_data, notches):
    view, part = view_of(sample_data, "diluted")
    wide = view.state.assessment.robust
    part._sliders["Secondary"].value = notches
    narrow = view.state.assessment.robust
    assert narrow.variance_ranges[1] == ((0.25, 4) if notches == (4, 8) else (1, 1))
    assert wide.pc_low < narrow.pc_low
    assert narrow.summary in text_of(view)


def test_a_profiles_ranges_can_be_adopted(sample_data):
    view, part = view_of(sample_data, "reclassified", realism=sample_data / "profile.json")
    assessment = view.state.assessment
    wanted = assessment.settings.realism.variance_ranges(assessment.latest.update)[1]
    part._adopt.clicks += 1
    assert view.state.settings.secondary_variance_range == wanted


def test_a_result_is_dropped_when_its_assumptions_change(sample_data):
    view, part = view_of(sample_data, "diluted", "Would more tracking help?")
    part._hours.value = "soon"
    part._task.start()
    assert "is not a number" in text_of(view)
    part._hours.value = "12"
    part._task.start()
    assert part._result.visible
    assert "of outcomes are safe under every assumption" in text_of(view)
    view.change(secondary_variance_range=(1, 4))
    assert not part._result.visible


def test_a_scenario_can_be_uploaded_whatever_the_event_lacks(sample_data):
    view, part = view_of(sample_data, "placeholder-covariance", "Tracking scenario")
    files = [
        (path.name, path.read_bytes().replace(b"TERN", b"<b>TERN")) for path in sorted(FIXTURE.iterdir())
    ]
    part._upload(files[1:])
    assert "observations.csv was not uploaded" in text_of(view)
    part._upload(files)
    for plot in part._view.options:
        part._view.value = plot
        assert "with 3 observations and 1 planned" in text_of(view)
    assert "<b>TERN" in text_of(view)
