"""How the mixtures would recolour a whole list of events (Elrod 2019, figures 1.12 and 1.14, table 1.2)."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from closepass.constants import LOG10_PC_FLOOR
from closepass.errors import Unavailable
from closepass.levels import Level, Thresholds
from closepass.messages import Update
from closepass.numerics.arrays import Floats, Ints
from closepass.probability import Risk
from closepass.realism.analysis import realistic_pc
from closepass.realism.mixtures.mixture import MixtureKind
from closepass.realism.profiles.profile import NOMINAL
from closepass.realism.profiles.profile_set import Profiles
from closepass.results import Result, jsonable
from closepass.wording import count_text

COLOURS = (Level.RED, Level.YELLOW, Level.GREEN)
_SMALLEST_PC = 1e-300


@dataclass(frozen=True, eq=False, repr=False)
class Reclassification(Result):
    """Each event's Pc as stated and by each method, for the events that a profile applies to."""

    pcs: Mapping[str, Floats]  # by method, and for NOMINAL
    method: MixtureKind
    thresholds: Thresholds
    left_out: int

    @property
    def summary(self) -> str:
        moves = self.moves(self.method)
        worse, better = np.tril(moves, -1).sum(), np.triu(moves, 1).sum()
        return (
            f"Of {count_text(int(moves.sum()), 'event')} with a profile, {worse:,} would take a "
            f"worse colour and {better:,} a better one ({self.method.label.lower()})."
        )

    def to_dict(self) -> dict[str, Any]:
        return jsonable(
            {"left_out": self.left_out, "moves": {str(each): self.moves(each) for each in MixtureKind}}
        )

    def moves(self, method: MixtureKind) -> Ints:
        """Events by nominal colour (down) and the method's colour (across), in the order of COLOURS."""
        counts = np.zeros((len(COLOURS), len(COLOURS)), np.int64)
        np.add.at(counts, (self._colours(NOMINAL), self._colours(method)), 1)
        return counts

    def agreement(self, first: str, second: str) -> float:
        """The share of events to which two methods give the same colour."""
        return float(np.mean(self._colours(first) == self._colours(second)))

    def log10_ratios(self, method: MixtureKind) -> Floats:
        """log10 of mixture over nominal Pc, ascending. Like Elrod's, for nominal Pc above 1e-10."""
        notable = self.pcs[NOMINAL] > 10**LOG10_PC_FLOOR
        return np.sort(
            np.log10(np.maximum(self.pcs[method][notable], _SMALLEST_PC) / self.pcs[NOMINAL][notable])
        )

    def _colours(self, name: str) -> Ints:
        return np.array([COLOURS.index(self.thresholds.level(pc)) for pc in self.pcs[name]])


def reclassify(
    risks: Iterable[tuple[Update, Risk]], profiles: Profiles, thresholds: Thresholds
) -> Reclassification:
    rows, count = [], 0
    for update, risk in risks:
        count += 1
        with suppress(Unavailable):
            rows.append(
                [risk.pc, *(realistic_pc(update, risk, profiles, method=each).pc for each in MixtureKind)]
            )
    if not rows:
        raise Unavailable(
            "no_profile", "No open event has both covariances and a profile for one of its objects."
        )
    pcs = dict(zip((NOMINAL, *MixtureKind), np.array(rows).T, strict=True))
    return Reclassification(pcs, profiles.method, thresholds, count - len(rows))
