from dataclasses import replace

import holoviews as hv
import numpy as np
import panel as pn
import pytest
from markupsafe import Markup

from closepass.messages import Event, HardBody
from closepass.probability import collision_risk, dilution, error_cloud
from closepass.wording import pc_text
from closepass_dashboard.views.checks.view import ChecksView
from closepass_dashboard.views.plane.plots import Scale, plane_plot
from closepass_dashboard.views.plane.view import PlaneView
from tests.probability.encounters import crossing, make_update, with_covariances

HBR = HardBody(10.0, "a test")
UPDATES = {
    "zero Pc": crossing(50_000),
    "direct hit": crossing(0),
    "at rest": make_update([[7e6, 0, 0, 0, 7546.0, 0], [7e6, 0, 90, 0, 7546.0, 0]], [np.eye(3) * 900] * 2),
}


def shown(view):
    """The text of the visible panes, after a render."""

    def texts(item):
        if not item.visible:
            return ""
        return (
            str(item.object)
            if isinstance(item, pn.pane.HTML)
            else "".join(map(texts, getattr(item, "objects", ())))
        )

    view.__panel__().get_root()
    return texts(view.__panel__())


def choose(view, option):
    (buttons,) = view.__panel__().select(pn.widgets.RadioButtonGroup)
    buttons.value = option


@pytest.mark.parametrize("scale", Scale)
def test_the_disc_is_in_view_and_true_scales_share_a_unit(scale):
    plot = plane_plot(error_cloud(collision_risk(crossing(sigmas_m=(10, 20_000, 10)), HBR)), scale)
    figure = hv.render(plot)
    assert figure.x_range.start < 0 < figure.x_range.end
    assert figure.y_range.start < 0 < figure.y_range.end
    units = {axis.axis_label.split()[-1] for axis in figure.axis}
    assert (len(units), "Stretched" in figure.title.text) == ((2, True) if scale is Scale.FIT else (1, False))


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("update", UPDATES.values(), ids=UPDATES)
def test_both_views_show_every_kind_of_encounter(update):
    event, risk = Event("made-up", (replace(update, days_to_tca=2.0), update)), collision_risk(update, HBR)
    plane, checks = PlaneView(event, hbr_m=10), ChecksView(event, hbr_m=10)
    choose(plane, Scale.DISC.value)
    assert pc_text(risk.pc) in Markup(shown(plane)).striptags()
    assert "Maximum" in shown(checks)
    choose(checks, "Radius and provider's Pc")
    assert "At a radius of 10 m" in shown(checks)


def test_a_sampled_result_is_dropped_when_the_radius_changes():
    view = ChecksView(Event("made-up", (crossing(),)), hbr_m=10)
    assert pc_text(dilution(collision_risk(crossing(), HBR)).curves["secondary"].max_pc) in shown(view)
    choose(view, "Monte Carlo")
    view.__panel__().select(pn.widgets.Button)[0].clicks += 1
    assert "confirms the headline" in shown(view)
    view.state.change(hbr_m=20.0)
    assert "confirms" not in shown(view)


@pytest.mark.parametrize("view", [PlaneView, ChecksView])
def test_a_missing_covariance_gives_a_reason_in_place_of_a_plot(view):
    assert "covariance is missing" in shown(
        view(Event("made-up", (with_covariances(crossing(), None, None),)))
    )
