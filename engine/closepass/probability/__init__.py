"""The probability of collision (Pc) of one update.

`collision_risk` (in `from_update`) takes a message and returns a `Risk`, whose `pc` is the headline: the Pc
that we act on. On the way, `covariance` and `velocity` make the stated errors usable, and `estimate` picks
the cheapest of the `methods` that is accurate. The `checks` test how far the result can be trusted.

These terms are used throughout the package:

- A *root* is the lower-triangular Cholesky factor L of a covariance L Lᵀ.
- *z* is the standardised error: twelve independent standard normal numbers, six for each object. An object's
  state error is L z, with its own six.
- A *gain* is the matrix of derivatives of some quantity with respect to z.
- A distance *in sigmas* is a Mahalanobis distance.
- The *peak* is the most probable collision: the shortest z that brings the two objects together.
- The *classic* plane is the conjunction plane of straight-line motion from the states at TCA. The *curved*
  plane is that of the orbital motion, linearised at the peak.
"""

from closepass.probability.checks.cloud import Cloud, error_cloud
from closepass.probability.checks.radius import RadiusCurve, radius_curve
from closepass.probability.checks.sampling import MonteCarlo, monte_carlo
from closepass.probability.encounter import Encounter
from closepass.probability.estimate import Method
from closepass.probability.from_update import collision_risk
from closepass.probability.methods.batch import pc_2d
from closepass.probability.risk import Risk

__all__ = [
    "Cloud",
    "Encounter",
    "Method",
    "MonteCarlo",
    "RadiusCurve",
    "Risk",
    "collision_risk",
    "error_cloud",
    "monte_carlo",
    "pc_2d",
    "radius_curve",
]
