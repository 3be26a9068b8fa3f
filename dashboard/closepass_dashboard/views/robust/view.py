"""Robust: Pc when the stated errors cannot be taken at their word."""

from typing import ClassVar

from closepass_dashboard.views.base import View
from closepass_dashboard.views.parts import Part, PartedView
from closepass_dashboard.views.robust.interval import IntervalPart
from closepass_dashboard.views.robust.margins import MarginsPart


# It imports the tracking filter, which takes a second, and most visits do not need it.
def _outlook_part(view: View) -> Part:
    from closepass_dashboard.views.robust.outlook import OutlookPart

    return OutlookPart(view)


class RobustView(PartedView):
    """How wrong the covariances would have to be, Pc over a range of them, and what tracking could do."""

    _part_makers: ClassVar = {
        "Margins": MarginsPart,
        "Across the range": IntervalPart,
        "Would more tracking help?": _outlook_part,
    }
