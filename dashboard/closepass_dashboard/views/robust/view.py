"""Robust: Pc when the stated errors cannot be taken at their word."""

from typing import ClassVar

from closepass_dashboard.views.base import View
from closepass_dashboard.views.parts import Part, PartedView
from closepass_dashboard.views.robust.interval import IntervalPart


# These two import the tracking filter, which takes a second, and most visits do not need it.
def _outlook_part(view: View) -> Part:
    from closepass_dashboard.views.robust.outlook import OutlookPart

    return OutlookPart(view)


def _scenario_part(view: View) -> Part:
    from closepass_dashboard.views.robust.scenario import ScenarioPart

    return ScenarioPart(view)


class RobustView(PartedView):
    """The interval for one update, what more tracking could do to it, and bounds for a tracking scenario."""

    _part_makers: ClassVar = {
        "This update": IntervalPart,
        "Would more tracking help?": _outlook_part,
        "Tracking scenario": _scenario_part,
    }
