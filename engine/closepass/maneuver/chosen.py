"""Keeping the plan that an analyst has chosen, for as long as it is about as good as a new one."""

from collections.abc import Mapping
from typing import Any

from closepass.common.errors import InputError
from closepass.maneuver.plan import Plan
from closepass.maneuver.saved_plan import SavedPlan

# A new plan replaces the chosen one if it needs this share of the delta-v, or less.
_WORTH_A_CHANGE = 0.9


def chosen_or(fresh: Plan, recorded: Mapping[str, Any]) -> Plan:
    """Return the chosen plan's burns, checked against the latest messages, or else the `fresh` plan.

    `recorded` is the chosen plan's JSON, from the event's record. Its burns are kept if they can still be
    flown, still reach the target, and cost little more than the fresh ones. Planning again moves a burn by
    seconds, which would give other files than those that were already sent out.

    If the recorded plan is damaged, the fresh plan is returned.
    """
    try:
        chosen = fresh.with_burns(burn.to_burn() for burn in SavedPlan.from_dict(recorded).burns)
    except InputError:
        return fresh
    is_as_good = chosen.reaches_target and fresh.delta_v_mps > _WORTH_A_CHANGE * chosen.delta_v_mps
    return chosen if is_as_good else fresh
