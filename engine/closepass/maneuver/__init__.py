"""Avoidance manoeuvres: what an along-track burn does to Pc, and the smallest one that is enough."""

from closepass.maneuver.burn import DEFAULT_EXECUTION_ERROR, Burn, BurnOutcome, assess_burn
from closepass.maneuver.planning import TradeSpace, trade_space

__all__ = ["DEFAULT_EXECUTION_ERROR", "Burn", "BurnOutcome", "TradeSpace", "assess_burn", "trade_space"]
