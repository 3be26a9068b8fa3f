"""The Pc and the colour of one update by itself."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from closepass.common.caching import cached_property
from closepass.decision.attempt import attempt
from closepass.flags import Flag, distinct
from closepass.fleet import hard_body
from closepass.messages import HardBody, Update
from closepass.probability import Method, Risk, collision_risk
from closepass.results import Result, jsonable
from closepass.results.levels import Level, Thresholds
from closepass.results.wording import distance_text, pc_text
from closepass.settings import Settings

# An event with no Pc and a wider miss than this is listed after the yellows.
_FAR_MISS_M = 1000.0
_RADIUS_ASSUMED = Flag(
    "hbr_assumed", "The message lacks a hard-body radius, so one is assumed. A larger one would raise Pc."
)


@lru_cache(maxsize=16_384)
def _risk_of(update: Update, hbr: HardBody) -> Risk:
    """Return an update's risk. It is kept, so that a new message does not cost its event's old ones again."""
    risk = attempt("pc", lambda: collision_risk(update, hbr))
    return Risk(None, None, risk.text, hbr, flags=(risk,)) if isinstance(risk, Flag) else risk


@dataclass(frozen=True, eq=False, repr=False)
class UpdateResult(Result):
    """One update, with our best Pc for it and the colour that follows from that."""

    update: Update
    risk: Risk
    thresholds: Thresholds

    @classmethod
    def of(cls, update: Update, settings: Settings) -> "UpdateResult":
        # A Pc that is only stated is for the provider's radius, whatever radius we have.
        if not update.has_states:
            return cls(update, _risk_of(update, hard_body(update)), settings.thresholds)
        hbr = hard_body(update, settings.hbr_m, settings.object_radii_m, settings.fleet, settings.sizes)
        risk = _risk_of(update, hbr)
        if risk.method is Method.REPORTED:
            risk = replace(risk, hbr=hard_body(update))
        return cls(update, risk, settings.thresholds)

    def with_radius(self, hbr_m: float) -> "UpdateResult":
        risk = collision_risk(self.update, replace(self.risk.hbr, radius_m=hbr_m))
        return replace(self, risk=replace(risk, external_flags=self.risk.external_flags))

    def with_doubt(self, doubt: Flag) -> "UpdateResult":
        """Return the same result under a doubt, so that it can still raise the alarm but is never green."""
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
        return f"{self.level.capitalize()}. Pc is {pc_text(self.pc)}{miss}."

    def to_dict(self) -> dict[str, Any]:
        update, risk = self.update, self.risk
        # This code explains the nulls. It is no warning, because every row of a history has it.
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

    def badness(self) -> tuple[int, float, float]:
        """Return a key by which the worst of an event's results comes first. The colour always decides."""
        return self.level.rank, *self.severity()[1:]

    def severity(self) -> tuple[int, float, float]:
        """Return a key that sorts a list of events, the worst first.

        Updates with no Pc go by their miss distance.
        """
        miss_m = self.miss_m or 0.0
        is_far = self.pc is None and miss_m > _FAR_MISS_M
        return (Level.YELLOW if is_far else self.level).rank, -(self.pc or 0.0), 0.0 if self.pc else miss_m
