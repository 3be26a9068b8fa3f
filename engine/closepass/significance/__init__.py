"""Significance functions: what the tracking data can rule out about the true miss distance."""

from closepass.significance.analysis import Significance, miss_significance
from closepass.significance.pivots import MissPivots, miss_pivots

__all__ = ["MissPivots", "Significance", "miss_pivots", "miss_significance"]
