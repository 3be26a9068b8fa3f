"""Significance tests of the true miss distance: which distances can the tracking data rule out?

The source is Elkantassi and Davison, "Space Oddity? A Statistical Formulation of Conjunction Assessment". A
*pivot* is a statistic that is close to standard normal when the true miss distance equals the distance ψ that
is tested. The paper has three: the Wald statistic, the likelihood root r, and the modified root r*. Each
gives p = 1 − Φ(pivot), and a small p is evidence that the miss is larger than ψ. In the plane, we also
compute p exactly from the distribution of r.

`analysis` tests one update and `updates` tests several. `pivots` is the public interface for arrays of cases.
The statistics themselves are in `models`.
"""

from closepass.significance.analysis import Significance, dense_curve, miss_significance, p_text
from closepass.significance.curve import SignificanceCurve
from closepass.significance.losses import epsilon_from_losses
from closepass.significance.pivots import MissPivots, miss_p_value, miss_pivots
from closepass.significance.updates import pooled_significance, significance_history

__all__ = [
    "MissPivots",
    "Significance",
    "SignificanceCurve",
    "dense_curve",
    "epsilon_from_losses",
    "miss_p_value",
    "miss_pivots",
    "miss_significance",
    "p_text",
    "pooled_significance",
    "significance_history",
]
