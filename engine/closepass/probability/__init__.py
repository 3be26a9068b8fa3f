"""The encounter plane and the probability of collision."""

from closepass.probability.batch import pc_2d
from closepass.probability.cloud import Cloud, error_cloud
from closepass.probability.encounter import Encounter
from closepass.probability.estimate import Method
from closepass.probability.headline import collision_risk
from closepass.probability.risk import Risk
from closepass.probability.sampling import MonteCarlo, monte_carlo
from closepass.probability.sensitivity import Dilution, RadiusCurve, dilution, radius_curve

__all__ = [
    "Cloud",
    "Dilution",
    "Encounter",
    "Method",
    "MonteCarlo",
    "RadiusCurve",
    "Risk",
    "collision_risk",
    "dilution",
    "error_cloud",
    "monte_carlo",
    "pc_2d",
    "radius_curve",
]
