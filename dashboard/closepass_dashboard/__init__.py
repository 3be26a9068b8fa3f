"""The Closepass dashboard. The names in `__all__` are the public interface; the modules are internal."""

from typing import TYPE_CHECKING

from closepass.lazy import lazy_attributes

if TYPE_CHECKING:
    from closepass_dashboard.dashboard import Dashboard
    from closepass_dashboard.resources import SAMPLES
    from closepass_dashboard.views.backtest import BacktestView
    from closepass_dashboard.views.checks import ChecksView
    from closepass_dashboard.views.maneuver import ManeuverView
    from closepass_dashboard.views.plane import PlaneView
    from closepass_dashboard.views.realism import RealismView
    from closepass_dashboard.views.robust import RobustView
    from closepass_dashboard.views.significance import SignificanceView
    from closepass_dashboard.views.summary import SummaryView
    from closepass_dashboard.views.trend import TrendView

__all__ = [
    "SAMPLES",
    "BacktestView",
    "ChecksView",
    "Dashboard",
    "ManeuverView",
    "PlaneView",
    "RealismView",
    "RobustView",
    "SignificanceView",
    "SummaryView",
    "TrendView",
]

# On first use, so that a command that draws nothing does not import Panel.
__getattr__, __dir__ = lazy_attributes(
    __name__,
    {name: f"views.{name.removesuffix('View').lower()}" for name in __all__}
    | {"Dashboard": "dashboard", "SAMPLES": "resources"},
)
