"""The checks on Pc. This is the plane view, opened at its plot of Pc against the hard-body radius."""

from closepass_dashboard.views.plane.view import RADIUS, PlaneView


class ChecksView(PlaneView):
    """Checks on an event's Pc: how it depends on the hard-body radius, and a Monte Carlo estimate.

    Our Pc is shown beside the classic 2-D value and the provider's. This view takes the same arguments and
    has the same buttons as `PlaneView`, but opens at "Pc against radius".

    Examples
    --------
    >>> import closepass
    >>> import closepass_dashboard as views
    >>> event = closepass.load(views.SAMPLES / "classic-pc-misleads").events[0]
    >>> view = views.ChecksView(event, hbr_m=15)  # end a notebook cell with `view` to show it
    """

    _opens_on = RADIUS
