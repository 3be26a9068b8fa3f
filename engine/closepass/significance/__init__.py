"""Significance functions: what the tracking data can rule out about the true miss distance."""

from closepass.significance.analysis import Significance, dense_curve, miss_significance, p_text
from closepass.significance.calibration import Calibration, calibrate
from closepass.significance.curve import Curve
from closepass.significance.losses import epsilon_from_losses
from closepass.significance.pivots import MissPivots, miss_pivots
from closepass.significance.updates import pooled_significance, significance_history

__all__ = [
    "Calibration",
    "Curve",
    "MissPivots",
    "Significance",
    "calibrate",
    "dense_curve",
    "epsilon_from_losses",
    "miss_pivots",
    "miss_significance",
    "p_text",
    "pooled_significance",
    "significance_history",
]
