from dataclasses import replace

import holoviews as hv
import numpy as np
import pytest

from closepass.messages import Event, HardBody
from closepass.probability import collision_risk, error_cloud
from closepass.results.wording import pc_text
from closepass_dashboard.views.checks.view import ChecksView
from closepass_dashboard.views.plane.plots import Scale, plane_plot, small_plane_plot
from closepass_dashboard.views.plane.view import PlaneView
from tests.dashboard.screen import Screen
from tests.probability.encounters import crossing, make_update, with_covariances

HBR = HardBody(10.0, "a test")
UPDATES = {
    "zero Pc": crossing(50_000),
    "direct hit": crossing(0),
    "at rest": make_update([[7e6, 0, 0, 0, 7546.0, 0], [7e6, 0, 90, 0, 7546.0, 0]], [np.eye(3) * 900] * 2),
}


@pytest.mark.parametrize("scale", Scale)
def test_the_disc_is_in_view_and_true_scales_share_a_unit(scale):
    plot = plane_plot(error_cloud(collision_risk(crossing(sigmas_m=(10, 20_000, 10)), HBR)), scale)
    figure = hv.render(plot)
    assert figure.x_range.start < 0 < figure.x_range.end
    assert figure.y_range.start < 0 < figure.y_range.end
    units = {axis.axis_label.split()[-1] for axis in figure.axis}
    assert (len(units), "Stretched" in figure.title.text) == ((2, True) if scale is Scale.FIT else (1, False))


def test_the_small_plot_keeps_the_units_and_the_disc():
    figure = hv.render(small_plane_plot(error_cloud(collision_risk(crossing(sigmas_m=(10, 2e4, 10)), HBR))))
    assert [axis.axis_label for axis in figure.axis] == ["Along (km)", "Across (m)"]
    assert figure.y_range.start < 0 < figure.y_range.end


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("update", UPDATES.values(), ids=UPDATES)
def test_the_view_shows_every_kind_of_encounter(update):
    event, risk = Event("made-up", (replace(update, days_to_tca=2.0), update)), collision_risk(update, HBR)
    screen = Screen(PlaneView(event, hbr_m=10)).choose(Scale.DISC.value)
    assert pc_text(risk.pc) in screen.finding
    assert "1 earlier update" in screen.text or risk.classic is None
    assert len(screen.figures()) == 1
    assert "radius in use, 10 m" in screen.choose("Pc against radius").finding
    assert len(screen.figures()) == 1


def test_the_checks_view_says_at_which_radius_the_colour_changes():
    screen = Screen(ChecksView(Event("made-up", (crossing(pc_reported=1e-6),)), hbr_m=10))
    radius_m = 10 * (1e-4 / collision_risk(crossing(), HBR).pc) ** 0.5
    assert f"1.0e-4 at {radius_m:.1f}" in screen.finding
    assert "The provider's 1.0e-6" in screen.text


def test_monte_carlo_follows_the_radius_and_checks_shared_drag_too():
    update, drag = crossing(), np.array([0.0, 150, 0, 0, 0, 0])
    primary, secondary = (replace(body, drag_error_rtn=drag) for body in (update.primary, update.secondary))
    update = replace(update, primary=primary, secondary=secondary)
    screen = Screen(PlaneView(Event("made-up", (update,)), hbr_m=10)).choose("Monte Carlo")
    screen.view.state.change(hbr_m=20.0)
    risk = collision_risk(update, replace(HBR, radius_m=20.0))
    assert f"confirms the headline, {pc_text(risk.pc)}" in screen.finding
    assert f"confirms the Pc with shared drag error, {pc_text(risk.pc_shared_drag)}" in screen.text
    assert len(screen.figures()) == 1


def test_a_collision_too_remote_to_sample_leaves_the_plane_within_reach():
    screen = Screen(PlaneView(Event("made-up", (crossing(50_000),)), hbr_m=10)).choose("Monte Carlo")
    assert ("too remote" in screen.reason, screen.plots) == (True, [])
    assert len(screen.choose(Scale.FIT.value).plots) == 1


def test_errors_that_clear_nothing_show_no_green():
    screen = Screen(PlaneView(Event("made-up", (crossing(sigmas_m=(3e4, 5e4, 3e4)),)), hbr_m=10))
    assert "dead-centre" in screen.text
    assert "badge green" not in screen.html


@pytest.mark.parametrize("view", [PlaneView, ChecksView])
def test_a_missing_covariance_gives_a_reason_in_place_of_a_plot(view):
    event = Event("made-up", (with_covariances(crossing(), None, None),))
    assert "covariance is missing" in Screen(view(event)).reason
