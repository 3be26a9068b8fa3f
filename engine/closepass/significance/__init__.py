"""Significance functions: what the tracking data can rule out about the true miss distance."""

from closepass.significance.analysis import Significance, dense_curve, miss_significance, p_text
from closepass.significance.curve import Curve
from closepass.significance.losses import epsilon_from_losses
from closepass.significance.pivots import MissPivots, miss_p_value, miss_pivots
from closepass.significance.updates import pooled_significance, significance_history

__all__ = [
    "Curve",
    "MissPivots",
    "Significance",
    "dense_curve",
    "epsilon_from_losses",
    "miss_p_value",
    "miss_pivots",
    "miss_significance",
    "p_text",
    "pooled_significance",
    "significance_history",
]
