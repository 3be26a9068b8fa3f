"""The plan in the record, while it is still as good as a new one."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from closepass.common.errors import InputError
from closepass.maneuver import Plan
from closepass.maneuver.solver.burns import Burn, BurnKind

_WORTH_A_CHANGE = 0.9  # a new plan's delta-v, as a share of the chosen one's


def chosen_or(fresh: Plan, recorded: Mapping[str, Any]) -> Plan:
    """The recorded burns on today's messages, if they can still be flown and still reach the target.

    Planning again moves a burn by seconds, which would give other files than those that were sent out.
    """
    try:
        chosen = fresh.with_burns(map(_burn, recorded["burns"]))
    except (InputError, KeyError):
        return fresh
    is_as_good = chosen.reaches_target and fresh.delta_v_mps > _WORTH_A_CHANGE * chosen.delta_v_mps
    return chosen if is_as_good else fresh


def _burn(recorded: Mapping[str, Any]) -> Burn:
    start_s = datetime.fromisoformat(recorded["start"]).timestamp()
    return Burn(start_s, recorded["duration_s"], tuple(recorded["dv_rtn_mps"]), BurnKind(recorded["kind"]))
