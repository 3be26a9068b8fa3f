"""Avoidance manoeuvres: what burns do to a satellite's approaches, and the least that is enough for all."""

from closepass.maneuver.solver.approach import Approach, Outcome
from closepass.maneuver.solver.burns import Burn, BurnKind, Propulsion
from closepass.maneuver.solver.mapping import BurnMap, burn_map
from closepass.maneuver.solver.planner import Planner

__all__ = ["Approach", "Burn", "BurnKind", "BurnMap", "Outcome", "Planner", "Propulsion", "burn_map"]
