"""One event through the analyses. This is the only place that combines them."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, overload

from closepass.common.caching import cached_property
from closepass.common.errors import Unavailable
from closepass.decision.advice import Advice, advise
from closepass.decision.attempt import attempt
from closepass.decision.consequence import Consequence, consequence
from closepass.decision.standing import Series, Standing
from closepass.decision.tracking_quality import Quality
from closepass.decision.triage import Triage, realism_opinion
from closepass.decision.update_result import UpdateResult
from closepass.flags import Flag, Kind, distinct
from closepass.fleet import Fleet, Sizes
from closepass.messages import Event, SpaceObject, parse_time
from closepass.results import Result, jsonable
from closepass.results.levels import Level
from closepass.robust import RobustInterval
from closepass.settings import Settings
from closepass.significance import Significance, miss_significance

if TYPE_CHECKING:
    import pandas as pd

    from closepass.realism import Jumps, Realism
    from closepass.trend import Trend

ANALYSES = ("trend", "realism", "significance", "robust")


class Finding(NamedTuple):
    """One analysis in a sentence: its result, or why there is none."""

    analysis: str
    text: str
    available: bool
    flags: tuple[Flag, ...] = ()


@dataclass(frozen=True, eq=False, repr=False)
class Assessment(Result):
    """An event's updates, and its four analyses of the one that sets its colour."""

    event: Event
    settings: Settings
    updates: tuple[UpdateResult, ...]
    trend: Trend | None
    significance: Significance | None
    realism: Realism | None
    robust: RobustInterval | None
    unavailable: Mapping[str, Flag]
    _triage: Triage | None = field(default=None, kw_only=True)

    @property
    def id(self) -> str:
        return self.event.id

    @property
    def primary(self) -> SpaceObject:
        return self.event.primary

    @property
    def secondary(self) -> SpaceObject:
        return self.event.secondary

    @property
    def tca(self) -> datetime | None:
        return self.event.tca

    @property
    def latest(self) -> UpdateResult:
        return self.updates[-1]

    @cached_property
    def triage(self) -> Triage:
        return self._triage or Triage(Standing.of(self.event, self.settings))

    @property
    def standing(self) -> Standing:
        return self.triage.standing

    @property
    def now(self) -> datetime | None:
        return self.settings.now or self.event.latest.time

    @cached_property
    def advice(self) -> Advice:
        return advise(self.triage, self.now)

    @property
    def tracking_quality(self) -> dict[str, Quality]:
        return dict(zip(("primary", "secondary"), self.triage.quality, strict=True))

    @property
    def jumps(self) -> Jumps | Flag:
        """Or why there are none."""
        return self.triage.jumps

    @cached_property
    def consequence(self) -> Consequence | None:
        return consequence(self.standing)

    @property
    def headline(self) -> UpdateResult:
        """The update that sets the colour. With several series, it need not be the latest."""
        return self.standing.headline

    @property
    def series(self) -> tuple[Series, ...]:
        return self.standing.series

    @property
    def pc(self) -> float | None:
        return self.standing.pc

    @property
    def level(self) -> Level:
        """Set by the Pc of the governing series alone. The other analyses inform."""
        return self.standing.level

    @property
    def summary(self) -> str:
        simulated = " (simulated)" if self.event.simulated else ""
        return f"{self.primary.name} and {self.secondary.name}{simulated}: {self.standing.summary}"

    @property
    def findings(self) -> tuple[Finding, ...]:
        return tuple(
            Finding(name, result.summary, True, result.flags)
            if (result := getattr(self, name))
            else Finding(name, self.unavailable[name].text, False)
            for name in ANALYSES
        )

    @property
    def disagreements(self) -> tuple[Flag, ...]:
        """Where another number has another colour than the headline's."""
        found = [*self.standing.flags, *self.triage.disagreements]
        if self.realism and not self.realism.measured:
            found += filter(None, [self.triage.disagreement(realism_opinion(self.realism))])
        if (
            self.level is not Level.RED
            and self.robust
            and self.robust.pc_high >= self.settings.thresholds.red
        ):
            text = "The event would be red if the covariances were wrong within the stated range."
            found.append(Flag("robust_disagrees", text))
        return tuple(found)

    @cached_property
    def flags(self) -> tuple[Flag, ...]:
        """Of the event as a whole. Each update and analysis has its own."""
        return distinct((*self.disagreements, *self.triage.flags(self.now), *self.unavailable.values()))

    @cached_property
    def warnings(self) -> tuple[Flag, ...]:
        """What could change the decision, from any part of the event.

        A doubt of an analysis that takes no part in the advice holds back only that analysis's comfort.
        """
        if not (found := [flag for flag in self._every_flag if flag.warns(self.settings.thresholds.green)]):
            return ()
        measured = self.realism.flags if self.realism and self.realism.measured else ()
        bearing = *self.triage.cautions(self.now), *measured
        return tuple(flag for flag in found if flag.kind is Kind.WARNING or flag in bearing)

    @property
    def notes(self) -> tuple[Flag, ...]:
        """The other flags, but for the reasons why an analysis is absent."""
        said = {*self.warnings, *self.unavailable.values()}
        return tuple(flag for flag in self._every_flag if flag not in said)

    @cached_property
    def _every_flag(self) -> tuple[Flag, ...]:
        results = (getattr(self, name) for name in ANALYSES)
        of_results = [flag for result in results if result for flag in result.flags]
        if self.realism and not self.realism.measured:
            of_results += [replace(flag, affects_decision=False) for flag in self.realism.flags]
        cautions = self.triage.cautions(self.now)
        return distinct((*cautions, *of_results, *self.flags, *cautions))

    @overload
    def require(self, analysis: Literal["trend"]) -> Trend: ...
    @overload
    def require(self, analysis: Literal["significance"]) -> Significance: ...
    @overload
    def require(self, analysis: Literal["realism"]) -> Realism: ...
    @overload
    def require(self, analysis: Literal["robust"]) -> RobustInterval: ...
    def require(self, analysis: str) -> Result:
        """The analysis, or `Unavailable` with the reason why there is none."""
        if reason := self.unavailable.get(analysis):
            raise Unavailable(reason.code, reason.text)
        return getattr(self, analysis)

    def to_dict(self) -> dict[str, Any]:
        results = {name: getattr(self, name) for name in (*ANALYSES, "consequence")}
        primary, secondary = self.primary, self.secondary
        latest = () if self.latest.update is self.headline.update else self.latest.flags
        return {
            "id": self.id,
            "advice": self.advice.to_dict(),
            "primary": {"id": primary.id, "name": primary.name},
            "secondary": {"id": secondary.id, "name": secondary.name},
            "tca": jsonable(self.tca),
            "level": self.level.value,
            "pc": jsonable(self.pc),
            "warnings": [flag.code for flag in self.warnings],
            "series": [each.to_dict() for each in self.series],
            "simulated": self.event.simulated,
            "updates": [update.to_dict() for update in self.updates],
            **{name: result and result.to_dict() for name, result in results.items()},
            "jumps": None if isinstance(self.jumps, Flag) else self.jumps.to_dict(),
            "tracking_quality": {role: each.to_dict() for role, each in self.tracking_quality.items()},
            "flags": [flag.code for flag in self.flags],
            "explanations": {flag.code: flag.text for flag in (*latest, *self._every_flag)},
        }

    def to_frame(self) -> pd.DataFrame:
        """One row an update, oldest first."""
        import pandas as pd

        frame = pd.DataFrame([update.to_dict() for update in self.updates])
        return frame.assign(**{name: pd.to_datetime(frame[name], utc=True) for name in ("created", "tca")})


def assess(event: Event, settings: Settings | None = None, **changes: Any) -> Assessment:
    """Assess an event as of its latest update.

    The keywords are the fields of `Settings`, such as `hbr_m=15`. `realism` and `trend_model` may be paths.
    """
    if not isinstance(event, Event):
        raise TypeError(f"assess takes one event, such as load(path).events[0], not {type(event).__name__}.")
    triage = Triage(Standing.of(event, settings_with(settings or Settings(), **changes)))
    settings = triage.standing.settings
    found: dict[str, Any] = {
        "trend": attempt("trend", lambda: _trend(triage)),
        "significance": attempt("significance", lambda: _significance(triage.standing)),
        "realism": triage.realism,
        "robust": triage.robust,
    }
    unavailable = {name: each for name, each in found.items() if isinstance(each, Flag)}
    return Assessment(
        event,
        settings,
        tuple(map(triage.standing.headline_of, event.updates)),
        **found | dict.fromkeys(unavailable),
        unavailable=unavailable,
        _triage=triage,
    )


def settings_with(settings: Settings, **changes: Any) -> Settings:
    """`settings` with these fields changed. A profile or a trend model may be given as a path."""
    if isinstance(changes.get("realism"), str | os.PathLike):
        from closepass.realism import Profiles

        named = changes["realism"]
        is_typical = os.fspath(named) == "typical" and not Path(named).is_file()
        changes["realism"] = Profiles.typical() if is_typical else Profiles.load(named)
    if isinstance(changes.get("trend_model"), str | os.PathLike):
        from closepass.trend import TrendModel

        changes["trend_model"] = TrendModel.load(changes["trend_model"])
    for name, kind in (("fleet", Fleet), ("sizes", Sizes)):
        if isinstance(changes.get(name), str | os.PathLike):
            changes[name] = kind.load(changes[name])
    if isinstance(changes.get("now"), str):
        changes["now"] = parse_time(changes["now"])
    return replace(settings, **changes) if changes else settings


def _significance(standing: Standing) -> Significance:
    settings = standing.settings
    return miss_significance(
        standing.headline.update,
        standing.headline.risk,
        threshold_m=settings.safety_threshold_m,
        epsilon=settings.epsilon,
        confidence=settings.confidence,
        thresholds=settings.thresholds,
    )


def _trend(triage: Triage) -> Trend:
    (days, log10_pc), settings = triage.pc_history, triage.standing.settings
    if len(days) < 2:
        raise Unavailable(
            "trend_needs_two_updates",
            "A trend needs two updates with a Pc, from one series and made before TCA. "
            f"This event has {len(days) or 'none'} so far.",
        )
    from closepass.trend import analyse_trend  # late: a single CDM starts sooner

    trend = analyse_trend(
        days,
        log10_pc,
        model=settings.trend_model,
        thresholds=settings.thresholds,
        decision_days=triage.commit_days,
        risks=[(each.days_to_tca, each.risk) for each in triage.headlines],
    )
    if triage.standing.clearance.doubt:
        doubt = Flag("trend_doubtful", "The latest update is in doubt, so this forecast clears nothing.")
        return replace(trend, flags=(doubt, *trend.flags))
    return trend
