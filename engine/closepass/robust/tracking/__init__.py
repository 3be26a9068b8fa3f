"""Greco and Vasile's robust particle filter: bounds on Pc from tracking data, made or planned."""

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
