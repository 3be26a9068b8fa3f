"""The headline of one update: its Pc and its colour."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from closepass.common.caching import cached_property
from closepass.flags import Flag, distinct
from closepass.fleet import hard_body
from closepass.messages import Update
from closepass.probability import Method, Risk, collision_risk
from closepass.results import Result, jsonable
from closepass.results.levels import Level, Thresholds
from closepass.results.wording import distance_text, pc_text
from closepass.settings import Settings

# An update is immutable, so its risk is shared by every step of a replay and by every browser tab.
_remembered_risk = lru_cache(maxsize=16_384)(collision_risk)
_FAR_MISS_M = 1000.0
_RADIUS_ASSUMED = Flag(
    "hbr_assumed", "The message lacks a hard-body radius, so one is assumed. A larger one would raise Pc."
)


@dataclass(frozen=True, eq=False, repr=False)
class UpdateResult(Result):
    """One update, with our best Pc for it and the level that follows."""

    update: Update
    risk: Risk
    thresholds: Thresholds

    @classmethod
    def of(cls, update: Update, settings: Settings) -> "UpdateResult":
        # A stated Pc is for the provider's radius, whatever ours is.
        if not update.has_states:
            return cls(update, _remembered_risk(update, hard_body(update)), settings.thresholds)
        hbr = hard_body(update, settings.hbr_m, settings.object_radii_m, settings.fleet, settings.sizes)
        risk = _remembered_risk(update, hbr)
        if risk.method is Method.REPORTED:
            risk = replace(risk, hbr=hard_body(update))
        return cls(update, risk, settings.thresholds)

    def with_radius(self, hbr_m: float) -> "UpdateResult":
        risk = collision_risk(self.update, replace(self.risk.hbr, radius_m=hbr_m))
        return replace(self, risk=replace(risk, external_flags=self.risk.external_flags))

    def in_doubt(self, doubt: Flag) -> "UpdateResult":
        """The same update, able to raise the alarm but not to lower it."""
        return replace(self, risk=self.risk.with_doubt(doubt))

    @cached_property
    def level(self) -> Level:
        return self.risk.clearance(self.thresholds).level(self.risk.pc)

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
    def pc_shared_drag(self) -> float | None:
        return self.risk.pc_shared_drag

    @property
    def pc_method(self) -> str | None:
        return self.risk.method

    @cached_property
    def flags(self) -> tuple[Flag, ...]:
        flags = [*self.update.flags, *self.risk.flags]
        if self.level is Level.UNKNOWN and (doubt := self.risk.doubt(self.thresholds)):
            flags.append(doubt)
        if self.risk.hbr.assumed and self.update.has_states:
            flags.append(_RADIUS_ASSUMED)
        return distinct(flags)

    @property
    def summary(self) -> str:
        if self.pc is None:
            return f"Unknown. {self.risk.reason}"
        if self.level is Level.UNKNOWN:
            return f"Unknown. Pc comes out at {pc_text(self.pc)}, but that cannot be trusted."
        miss = "" if self.miss_m is None else f" at a miss of {distance_text(self.miss_m)}"
        finding = f"{self.level.capitalize()}. Pc is {pc_text(self.pc)}{miss}"
        return f"{finding}."

    def to_dict(self) -> dict[str, Any]:
        update, risk = self.update, self.risk
        # This explains the nulls, and is no warning: every row of a history has it.
        lacking = [] if update.has_states else ["no_geometry"]
        return {
            "source": update.source,
            "message_id": update.message_id,
            "created": jsonable(update.created),
            "tca": jsonable(update.tca),
            "days_to_tca": jsonable(update.days_to_tca),
            "miss_m": jsonable(risk.miss_m),
            "hbr_m": jsonable(self.hbr_m),
            "pc_reported": jsonable(update.pc_reported),
            "pc_2d": jsonable(risk.pc_2d),
            "pc": jsonable(risk.pc),
            "pc_method": risk.method and risk.method.value,
            "level": self.level.value,
            "flags": [flag.code for flag in self.flags] + lacking,
            "hbr_source": risk.hbr.source,
            "series": update.series,
            "pc_shared_drag": jsonable(risk.pc_shared_drag),
        }

    def severity(self) -> tuple[int, float, float]:
        """Sorts the worst first. With no Pc, a close miss comes first, and a far one after the yellows."""
        miss_m = self.miss_m or 0.0
        is_far = self.pc is None and miss_m > _FAR_MISS_M
        return (Level.YELLOW if is_far else self.level).rank, -(self.pc or 0.0), 0.0 if self.pc else miss_m
