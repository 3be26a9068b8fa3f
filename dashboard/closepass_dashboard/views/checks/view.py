"""Pc checks: the plane view, opened on Pc against the hard-body radius."""

from closepass_dashboard.views.plane.view import RADIUS, PlaneView


class ChecksView(PlaneView):
    """Pc by each method and from the provider, against the hard-body radius, and by Monte Carlo."""

    _opens_on = RADIUS
