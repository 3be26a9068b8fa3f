"""Bounds on Pc from tracking observations, whether they have been made or are only planned.

The method is that of Greco and Vasile, "Robust Bayesian Particle Filter for Space Object Tracking Under
Severe Uncertainty", to which the algorithm numbers in this package refer.

- `scenario` reads the objects and their observations, and models their orbits and the sensors.
- `filter` bounds Pc for any such model. It knows nothing about orbits.
- `robust_filter` joins the two, and `bounds` holds the result.
- `outlook` starts the filter from a CDM, to show whether more tracking would help.
"""

from closepass.robust.tracking.bounds import Bound, TrackingBounds
from closepass.robust.tracking.outlook import TrackingOutlook, tracking_outlook
from closepass.robust.tracking.robust_filter import tracking_bounds
from closepass.robust.tracking.scenario.model import Scenario
from closepass.robust.tracking.scenario.scenario_file import load_scenario, scenario_from_files

__all__ = [
    "Bound",
    "Scenario",
    "TrackingBounds",
    "TrackingOutlook",
    "load_scenario",
    "scenario_from_files",
    "tracking_bounds",
    "tracking_outlook",
]
