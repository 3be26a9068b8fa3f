import pytest

import closepass
from closepass.desk import Desk
from closepass.flags import Flag
from closepass.results.levels import Level
from closepass_dashboard.outputs.report import report_html
from closepass_dashboard.plots.style import LEVEL_COLOURS
from closepass_dashboard.views.realism.view import RealismView
from closepass_dashboard.views.robust.view import RobustView
from closepass_dashboard.views.summary.view import SummaryView
from closepass_dashboard.views.trend.view import TrendView
from tests.dashboard.screen import Screen
from tests.maneuver.cases import as_cdm, changed, meeting
from tests.samples import sample_event

FAR_M = (900, 0, 0)


def test_only_advice_to_manoeuvre_leads_to_the_plan():
    assert "See the plan" in Screen(SummaryView(sample_event("rises-late"))).text
    assert "See the plan" not in Screen(SummaryView(meeting(offset_m=FAR_M))).text


def test_one_update_is_not_drawn_as_a_trend():
    assert len(Screen(SummaryView(sample_event("rises-late"))).plots) == 2
    assert len(Screen(SummaryView(meeting())).plots) == 1


@pytest.mark.parametrize("view", [TrendView, RealismView, RobustView])
def test_a_pc_in_doubt_is_drawn_on_no_green_band(view):
    def bands(event):
        return set(Screen(view(event)).plots[0].Rectangles.I.dimension_values("zone"))

    clear = meeting(offset_m=FAR_M)
    assert LEVEL_COLOURS[Level.GREEN] in bands(clear)
    assert LEVEL_COLOURS[Level.GREEN] not in bands(
        changed(clear, flags=(Flag("states_rounded", "Rounded."),))
    )


def test_the_briefing_gives_the_chosen_plan_once():
    desk = Desk()
    desk.add("first.cdm", as_cdm(meeting()).encode())
    (event,) = desk.catalog.events
    desk.choose_plan(event, {"burns": []}, "Burn at dawn.")
    assert report_html([closepass.assess(event)], desk).count("Burn at dawn.") == 1
