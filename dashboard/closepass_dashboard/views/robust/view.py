"""The robust view: what Pc could be if the stated covariances are wrong."""

from typing import ClassVar

from closepass_dashboard.views.base import View
from closepass_dashboard.views.parts import PartedView, ViewPart
from closepass_dashboard.views.robust.interval import IntervalPart
from closepass_dashboard.views.robust.margins import MarginsPart


def _outlook_part(view: View) -> ViewPart:
    # Imported only when needed, because the tracking filter takes a second to import.
    from closepass_dashboard.views.robust.outlook import TrackingOutlookPart

    return TrackingOutlookPart(view)


class RobustView(PartedView):
    """How far an event's colour depends on the size of the stated covariances.

    "Margins" says how wrong the errors would have to be to change the colour. "Across the range" maps Pc over
    a range of factors on each object's errors. "Would more tracking help?" simulates observations that have
    not been made yet.

    Parameters
    ----------
    event : Event
        The event to show. The update that sets its colour must have a covariance.
    dark : bool, default False
        Whether to use the dark theme.
    **settings
        Keywords of `closepass.assess`. `primary_variance_range` and `secondary_variance_range` are each the
        least and greatest factor on an object's variance. The view shows factors on sigma, which are their
        square roots.

    Examples
    --------
    >>> import closepass
    >>> import closepass_dashboard as views
    >>> event = closepass.load(views.SAMPLES / "diluted").events[0]
    >>> view = views.RobustView(event, secondary_variance_range=(0.25, 4))

    End a notebook cell with `view` to show it.
    """

    _part_makers: ClassVar = {
        "Margins": MarginsPart,
        "Across the range": IntervalPart,
        "Would more tracking help?": _outlook_part,
    }
