"""The chance that a later update has a Pc at or above a limit.

It comes from the default model where that has shown skill, and otherwise from counting similar past events.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from closepass.common.errors import InputError
from closepass.common.schema import parse_json
from closepass.results.wording import pc_text, percent_text
from closepass.trend import model_file
from closepass.trend.history import PcHistory
from closepass.trend.precedents import Precedent, Precedents

if TYPE_CHECKING:
    from closepass.trend.model import TrendModel

# From this log10 Pc up, the model's Brier score on held-out events is no better than the base rate's.
_NO_SKILL_FROM = -4.0


@dataclass(frozen=True, slots=True, eq=False)
class Chance:
    """The chance, `value`, that an update made at a later time states `limit_pc` or more."""

    value: float
    limit_pc: float
    record: Precedent | None = None  # the past events that were counted, or None if the model gave the chance

    @property
    def figure(self) -> str:
        """The chance in a few words, such as "12%" or "9 of 41 past events like it"."""
        if self.record is None:
            return percent_text(self.value)
        return f"{self.record.reaching(self.limit_pc):,} of {self.record.count:,} past events like it"

    @property
    def text(self) -> str:
        limit = f"{pc_text(self.limit_pc)} or more"
        if (record := self.record) is None:
            return f"The forecast chance of {limit} is {self.figure}."
        return f"Of {record.likeness}, {record.reaching(self.limit_pc):,} had {limit} {record.later}."


def chance_at_least(
    days_to_tca: ArrayLike,
    log10_pc: ArrayLike,
    limit_pc: float,
    at_days_to_tca: float,
    *,
    model: TrendModel | None = None,
) -> Chance | None:
    """Return the chance that an update made at `at_days_to_tca` states `limit_pc` or more.

    The history is one series of updates, with -inf for a Pc of zero. The result is None if the series is
    empty, or if that time is not after its latest update.
    """
    if not 0 < limit_pc <= 1:
        raise InputError(f"The limit must be a probability above 0, not {limit_pc}.")
    history, at_days = PcHistory.of(days_to_tca, log10_pc), max(at_days_to_tca, 0.0)
    if not (len(history) and at_days < history.now_days):
        return None
    if record := record_if_no_skill(history, at_days, model):
        # Add half an event to each outcome (Jeffreys' prior), so that none of twelve does not mean "never".
        return Chance((record.reaching(limit_pc) + 0.5) / (record.count + 1), limit_pc, record)
    from closepass.trend.model import parameters_of  # slow to import, and not needed above

    (ahead,) = parameters_of(model).neural.predict(history, np.array([at_days]))
    return Chance(ahead.chance_at_least(math.log10(limit_pc)), limit_pc)


def record_if_no_skill(
    history: PcHistory, at_days_to_tca: float, model: TrendModel | None
) -> Precedent | None:
    """Return the similar past events if they should replace the model's forecast, or else None.

    They replace it when there is only one update, or when the latest Pc is 1e-4 or more. A fitted model's own
    counts are used where they hold enough events, and the shipped counts otherwise.
    """
    if len(history) > 1 and history.log10_pc[-1] < _NO_SKILL_FROM:
        return None
    own = model.parameters.precedents if model else None
    found = own.like(history, at_days_to_tca, nearest=False) if own else None
    return found or _shipped_precedents().like(history, at_days_to_tca)


@cache
def _shipped_precedents() -> Precedents:
    return model_file.declared(parse_json(model_file.SHIPPED.read_bytes())["precedents"], Precedents)
