from dataclasses import replace

import pytest
from bokeh.models import LinearColorMapper
from markupsafe import Markup

from closepass.levels import Level, Thresholds
from closepass.messages import load
from closepass_dashboard.plots.style import LEVEL_COLOURS
from closepass_dashboard.views.maneuver.plots import burn_map
from closepass_dashboard.views.maneuver.text import outcome_tables
from closepass_dashboard.views.maneuver.view import ManeuverView


@pytest.fixture
def view(sample_data):
    return ManeuverView(load(sample_data / "messages" / "stays-red").events[0])


def test_the_map_is_recoloured_when_the_thresholds_change(view):
    root = view.__panel__().get_root()

    def colour_of(log_pc):
        (mapper,) = root.select({"type": LinearColorMapper})
        return mapper.palette[int((log_pc - mapper.low) / (mapper.high - mapper.low) * len(mapper.palette))][
            :7
        ]

    assert colour_of(-7.5) == LEVEL_COLOURS[Level.GREEN]
    view.state.change(thresholds=Thresholds(1e-5, 1e-9))
    assert colour_of(-7.5) == LEVEL_COLOURS[Level.YELLOW]
    assert colour_of(-4.5) == LEVEL_COLOURS[Level.RED]
    assert "below 1.0e-9" in Markup(view._lead.pane.object).striptags()


def test_a_refused_option_takes_the_old_map_away(view):
    view._fields["target_pc"].widget.value = "7"
    assert "between 0 and 1" in view._lead.pane.object
    assert not view._map.pane.visible and not view._chosen.pane.object


def test_an_analysts_own_burn_is_checked(view):
    view._fields["lead_s"].widget.value = "12"
    view._fields["delta_v_mps"].widget.value = "-40"
    view._trial.start()
    assert "40 mm/s backward, 12.00 h before TCA" in view._tried.pane.object
    assert "green" in view._tried.pane.object


def test_a_map_that_ends_out_of_sight_is_not_shown_for_another_update(view):
    space, state = view._space, view.state
    view.set_visible(False)
    state.choose(state.event.id, 0)
    view._show_no_map("Mapping burns…")
    view._show_space(space)
    assert not view._map.pane.visible
    state.choose(state.event.id)
    view.set_visible(True)
    assert view._map.pane.visible


def test_no_burn_turns_a_doubtful_event_green(view):
    risk, thresholds = replace(view.state.assessment.latest.risk, pc_nearby=1e-3), Thresholds()
    palette = burn_map(view._space, risk, thresholds).Image.I.opts.get("style").kwargs["cmap"]
    assert LEVEL_COLOURS[Level.GREEN] not in {colour[:7] for colour in palette}
    tables = outcome_tables(view._space.smallest, risk, {}, thresholds)
    assert "badge unknown" in tables and "badge green" not in tables
