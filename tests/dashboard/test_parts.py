import doctest
from types import MappingProxyType

import holoviews as hv
import panel as pn
import pytest

import closepass_dashboard
from closepass import InputError
from closepass_dashboard import markup
from closepass_dashboard.views.base import Tool, View
from closepass_dashboard.views.parts import PartedView, ViewPart
from closepass_dashboard.widgets.text import Text
from tests.dashboard.screen import Screen
from tests.samples import sample_event

PUBLIC_VIEWS = [name for name in closepass_dashboard.__all__ if name.endswith("View")]


@pytest.mark.parametrize("name", PUBLIC_VIEWS)
def test_a_public_view_adds_no_public_attribute(name):
    view = getattr(closepass_dashboard, name)(sample_event("placeholder-covariance"))
    assert [each for each in set(dir(view)) - {*dir(View), "state"} if not each.startswith("_")] == []


@pytest.mark.parametrize("name", PUBLIC_VIEWS)
def test_a_public_view_has_its_own_help_whose_example_runs(name):
    help_text = getattr(closepass_dashboard, name).__doc__
    summary, *rest = help_text.splitlines()
    assert summary.endswith(".") and rest[:1] in ([], [""])
    assert "subclass" not in help_text and "Parameters of" not in help_text
    names = {}
    for example in doctest.DocTestParser().get_examples(help_text):
        exec(example.source, names)


class Working(ViewPart):
    def _build(self):
        self._plot, self._count = self.new_plot(), pn.widgets.IntSlider(label="Points", value=2, end=9)
        self._count.param.watch(self.refresh, "value_throttled")
        return [self._count, self._plot]

    def show(self, assessment):
        self._lead.show(markup.finding(assessment.id))
        self._plot.show(hv.Curve(range(self._count.value)).opts(toolbar=None, default_tools=[]))


class Failing(Working):
    def show(self, assessment):
        raise InputError("It lacks its input.")


class Parted(PartedView):
    _part_makers = MappingProxyType({"Fails": Failing, "Works": Working})


def test_a_parts_reason_hides_no_other():
    event = sample_event("first-message")
    screen = Screen(Parted(event))
    assert (screen.reason, screen.plots) == ("It lacks its input.", [])
    screen.choose("Works").set("Points", 5)
    assert (screen.reason, screen.finding, len(screen.plots[0].get(0))) == (None, event.id, 5)


def test_every_plot_can_be_zoomed_and_saved():
    (figure,) = Screen(Parted(sample_event("first-message"))).choose("Works").figures()
    assert {"BoxZoomTool", "ResetTool", "SaveTool"} <= {type(tool).__name__ for tool in figure.tools}
    assert figure.toolbar_location


def test_a_tool_needs_no_event_and_follows_the_settings():
    class Radius(Tool):
        def _build(self):
            self._text = Text()
            return self._text

        def _update(self):
            self._text.show(str(self.state.settings.hbr_m))

    tool = Radius(hbr_m=3.0)
    tool.change(hbr_m=4.0)
    assert Screen(tool).text == "4.0"
