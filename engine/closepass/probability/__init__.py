"""The encounter plane and the probability of collision."""

from closepass.probability.batch import pc_2d
from closepass.probability.encounter import Encounter
from closepass.probability.estimate import Method
from closepass.probability.headline import collision_risk
from closepass.probability.sampling import MonteCarlo, monte_carlo
from closepass.probability.risk import Risk

__all__ = ["Encounter", "Method", "MonteCarlo", "Risk", "collision_risk", "monte_carlo", "pc_2d"]
