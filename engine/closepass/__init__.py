"""Conjunction assessment. The names in `__all__` are the public interface; the modules are internal."""

from typing import TYPE_CHECKING

from closepass.lazy import lazy_attributes

if TYPE_CHECKING:
    from closepass.assessment import Assessment, assess
    from closepass.errors import InputError, Unavailable
    from closepass.levels import Level, Thresholds
    from closepass.messages import Catalog, Event, load
    from closepass.probability import pc_2d
    from closepass.realism import fit_mixture
    from closepass.settings import Settings
    from closepass.significance import miss_pivots
    from closepass.trend import TrendModel, forecast

__all__ = [
    "Assessment",
    "Catalog",
    "Event",
    "InputError",
    "Level",
    "Settings",
    "Thresholds",
    "TrendModel",
    "Unavailable",
    "assess",
    "fit_mixture",
    "forecast",
    "load",
    "miss_pivots",
    "pc_2d",
]
__version__ = "0.1.0"

# On first use, so that reading a file does not wait for Numba or SciPy.
__getattr__, __dir__ = lazy_attributes(
    __name__,
    {
        "Assessment": "assessment",
        "Catalog": "messages",
        "Event": "messages",
        "InputError": "errors",
        "Level": "levels",
        "Settings": "settings",
        "Thresholds": "levels",
        "TrendModel": "trend",
        "Unavailable": "errors",
        "assess": "assessment",
        "fit_mixture": "realism",
        "forecast": "trend",
        "load": "messages",
        "miss_pivots": "significance",
        "pc_2d": "probability",
    },
)
