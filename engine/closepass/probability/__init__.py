"""The encounter plane and the probability of collision."""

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
