import pytest

import closepass_dashboard
from closepass_dashboard.views.base import View
from closepass_dashboard.views.robust.view import RobustView
from tests.samples import sample_event

PUBLIC_VIEWS = [name for name in closepass_dashboard.__all__ if name.endswith("View")]


@pytest.mark.parametrize("name", PUBLIC_VIEWS)
def test_a_public_view_adds_no_public_attribute(name):
    view = getattr(closepass_dashboard, name)(sample_event("placeholder-covariance"))
    assert [each for each in set(dir(view)) - {*dir(View), "state"} if not each.startswith("_")] == []
    assert len(type(view).__doc__.splitlines()) == 1


def test_a_part_is_built_when_chosen_and_its_reason_hides_no_other():
    view = RobustView(sample_event("placeholder-covariance"))
    assert len(view._parts) == 1
    assert view._reason.pane.visible and not view._part.layout.visible
    view._choice.value = "Tracking scenario"
    assert not view._reason.pane.visible
    assert [part.layout.visible for part in view._parts.values()] == [False, True]
