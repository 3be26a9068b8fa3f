"""The encounter plane and the probability of collision."""

from closepass.probability.batch import pc_2d
from closepass.probability.encounter import Encounter
from closepass.probability.risk import Risk, collision_risk

__all__ = ["Encounter", "Risk", "collision_risk", "pc_2d"]
