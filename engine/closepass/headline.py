"""The headline of one update: its Pc and its colour."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from closepass.levels import Level
from closepass.messages import DOUBTFUL_CODES, Event, Update, hard_body
from closepass.probability import Risk, collision_risk
from closepass.results import Flag, Result, jsonable
from closepass.settings import Settings
from closepass.wording import distance_text, pc_text

# An update is immutable, so its risk is shared by every step of a replay and by every browser tab.
_remembered_risk = lru_cache(maxsize=16_384)(collision_risk)


@dataclass(frozen=True, eq=False, repr=False)
class Headline(Result):
    """One update, with our best Pc for it and the level that follows."""

    update: Update
    risk: Risk
    level: Level

    @classmethod
    def of(cls, update: Update, settings: Settings) -> "Headline":
        risk = _remembered_risk(update, hard_body(update, settings.hbr_m, settings.object_radii_m))
        level = settings.thresholds.level(risk.pc)
        if level is Level.GREEN and any(flag.code in DOUBTFUL_CODES for flag in update.flags):
            level = Level.UNKNOWN
        return cls(update, risk, level)

    @property
    def days_to_tca(self) -> float:
        return self.update.days_to_tca

    @property
    def miss_m(self) -> float | None:
        return self.risk.miss_m

    @property
    def hbr_m(self) -> float:
        return self.risk.hbr.radius_m

    @property
    def pc_reported(self) -> float | None:
        return self.update.pc_reported

    @property
    def pc_2d(self) -> float | None:
        return self.risk.pc_2d

    @property
    def pc(self) -> float | None:
        return self.risk.pc

    @property
    def pc_method(self) -> str | None:
        return self.risk.method

    @property
    def flags(self) -> tuple[Flag, ...]:
        return tuple({flag.code: flag for flag in (*self.update.flags, *self.risk.flags)}.values())

    @property
    def summary(self) -> str:
        if self.pc is None:
            return f"Unknown. {self.risk.reason}"
        if self.level is Level.UNKNOWN:
            return f"Unknown. Pc comes out at {pc_text(self.pc)}, but the message cannot be trusted."
        miss = "" if self.miss_m is None else f" at a miss of {distance_text(self.miss_m)}"
        return f"{self.level.capitalize()}. Pc is {pc_text(self.pc)}{miss}."

    def to_dict(self) -> dict[str, Any]:
        stated = ("source", "message_id", "created", "tca")
        found = (
            "days_to_tca",
            "miss_m",
            "hbr_m",
            "pc_reported",
            "pc_2d",
            "pc",
            "pc_method",
            "level",
            "flags",
        )
        return jsonable(
            {name: getattr(self.update, name) for name in stated}
            | {name: getattr(self, name) for name in found}
            | {"hbr_source": self.risk.hbr.source, "series": self.update.series}
        )

    def severity(self) -> tuple[int, float]:
        """Sorts the worst first."""
        return self.level.rank, -(self.pc or 0.0)


def worse_series(event: Event, settings: Settings) -> Flag | None:
    """A warning if the last word of another provider, or kind of state, is worse than the latest update."""
    last_words = {update.series: update for update in event.updates}
    if len(last_words) == 1:
        return None
    worst = min((Headline.of(update, settings) for update in last_words.values()), key=Headline.severity)
    if worst.level.rank >= Headline.of(event.latest, settings).level.rank:
        return None
    return Flag(
        "series_disagree",
        f"The last update of another series ({worst.update.series or 'unnamed'}) is {worst.level}, "
        f"with Pc {pc_text(worst.pc)}. The colour shown is that of the latest update.",
    )
