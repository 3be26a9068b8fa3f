"""One event through the analyses. This is the only place that combines them."""

from __future__ import annotations

import logging
import math
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, overload

from closepass.decision.headline import Headline
from closepass.decision.standing import Series, Standing
from closepass.errors import InputError, Unavailable
from closepass.flags import Flag
from closepass.fleet import Fleet, Sizes
from closepass.levels import Level
from closepass.messages import Event, SpaceObject, parse_time, trend_series
from closepass.results import Result, jsonable
from closepass.robust import RobustInterval, robust_interval
from closepass.settings import Settings
from closepass.significance import Significance, miss_significance
from closepass.wording import pc_text

if TYPE_CHECKING:
    import pandas as pd

    from closepass.realism import Realism
    from closepass.trend import Trend

ANALYSES = ("trend", "significance", "realism", "robust")
_FAILED = {
    "trend": "trend_failed",
    "significance": "significance_failed",
    "realism": "realism_failed",
    "robust": "robust_failed",
}
_log = logging.getLogger(__name__)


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
    updates: tuple[Headline, ...]
    trend: Trend | None
    significance: Significance | None
    realism: Realism | None
    robust: RobustInterval | None
    unavailable: Mapping[str, Flag]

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
    def latest(self) -> Headline:
        return self.updates[-1]

    @cached_property
    def standing(self) -> Standing:
        return Standing.of(self.event, self.settings)

    @property
    def headline(self) -> Headline:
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
        return f"{self.primary.name} and {self.secondary.name}{simulated}: {self.headline.summary}"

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
        """Where another number would lead to another decision than the headline's."""
        return (*self.standing.flags, *_disagreements(self))

    @property
    def flags(self) -> tuple[Flag, ...]:
        return (*self.disagreements, *dict.fromkeys(self.unavailable.values()))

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
        flags = self.flags
        results = {name: getattr(self, name) for name in ANALYSES}
        of_results = (flag for result in results.values() if result for flag in result.flags)
        return jsonable(
            {
                "id": self.id,
                "primary": {"id": self.primary.id, "name": self.primary.name},
                "secondary": {"id": self.secondary.id, "name": self.secondary.name},
                "tca": self.tca,
                "level": self.level,
                "pc": self.pc,
                "series": [each.to_dict() for each in self.series],
                "simulated": self.event.simulated,
                "updates": self.updates,
                **results,
                "flags": dict.fromkeys(flag.code for flag in flags).keys(),
                "explanations": {
                    flag.code: flag.text
                    for flag in (*of_results, *flags, *self.latest.flags, *self.headline.flags)
                },
            }
        )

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
    standing = Standing.of(event, settings_with(settings or Settings(), **changes))
    settings = standing.settings
    updates = tuple(Headline.of(update, settings) for update in event.updates)
    update, risk = standing.headline.update, standing.headline.risk
    unavailable: dict[str, Flag] = {}

    def attempt(name: str, analyse: Callable[[], Any]) -> Any:
        try:
            return analyse()
        except Unavailable as reason:
            unavailable[name] = reason.flag
        except InputError:
            raise
        except Exception:  # the headline, and the other events of a batch, are worth more than this analysis
            _log.exception("The %s analysis of %s failed.", name, event.id)
            unavailable[name] = Flag(_FAILED[name], f"The {name} analysis failed on this event.")
        return None

    def significance() -> Significance:
        return miss_significance(
            update,
            risk,
            threshold_m=settings.safety_threshold_m,
            epsilon=settings.epsilon,
            confidence=settings.confidence,
            thresholds=settings.thresholds,
        )

    def robust() -> RobustInterval:
        return robust_interval(
            update,
            risk,
            settings.thresholds,
            primary_variance_range=settings.primary_variance_range,
            secondary_variance_range=settings.secondary_variance_range,
        )

    return Assessment(
        event,
        settings,
        updates,
        trend=attempt("trend", lambda: _trend(standing, updates)),
        significance=attempt("significance", significance),
        realism=attempt("realism", lambda: _realism(standing.headline, settings)),
        robust=attempt("robust", robust),
        unavailable=unavailable,
    )


def settings_with(settings: Settings, **changes: Any) -> Settings:
    """`settings` with these fields changed. A profile or a trend model may be given as a path."""
    if isinstance(changes.get("realism"), str | os.PathLike):
        from closepass.realism import Profiles

        changes["realism"] = Profiles.load(changes["realism"])
    if isinstance(changes.get("trend_model"), str | os.PathLike):
        from closepass.trend import TrendModel

        changes["trend_model"] = TrendModel.load(changes["trend_model"])
    for name, kind in (("fleet", Fleet), ("sizes", Sizes)):
        if isinstance(changes.get(name), str | os.PathLike):
            changes[name] = kind.load(changes[name])
    if isinstance(changes.get("now"), str):
        changes["now"] = parse_time(changes["now"])
    return replace(settings, **changes) if changes else settings


# The next two import their analysis late: a single CDM with no profile needs neither, and starts sooner.
def _trend(standing: Standing, updates: tuple[Headline, ...]) -> Trend:
    settings, series = standing.settings, set(trend_series(standing.history))
    points = [
        (each.days_to_tca, each.pc) for each in updates if each.update in series and each.pc is not None
    ]
    if len(points) < 2:
        raise Unavailable(
            "trend_needs_two_updates",
            "A trend needs two updates with a Pc, from one series and made before TCA. "
            f"This event has {len(points) or 'none'} so far.",
        )
    from closepass.trend import analyse_trend

    trend = analyse_trend(
        [days for days, _ in points],
        [math.log10(pc) if pc else -math.inf for _, pc in points],
        model=settings.trend_model,
        thresholds=settings.thresholds,
        decision_days=settings.decision_days,
    )
    if standing.level is Level.UNKNOWN:
        doubt = Flag(
            "trend_doubtful", "The latest update cannot be assessed, so this forecast clears nothing."
        )
        return replace(trend, flags=(doubt, *trend.flags))
    return trend


def _realism(latest: Headline, settings: Settings) -> Realism:
    if not latest.update.has_states:
        latest.risk.require_conjunction()
    if settings.realism is None:
        raise Unavailable(
            "no_profile", "No realism profile is loaded, so the covariances are taken as stated."
        )
    from closepass.realism import realistic_pc

    return realistic_pc(latest.update, latest.risk, settings.realism, settings.thresholds)


def _disagreements(assessment: Assessment) -> list[Flag]:
    latest, level, level_of = assessment.headline, assessment.level, assessment.settings.thresholds.level
    others = [
        ("provider_disagrees", "The provider's Pc", latest.pc_reported),
        ("classic_disagrees", "The classic 2-D Pc, which does not hold here,", latest.pc_2d),
        (
            "realism_disagrees",
            "Pc under the realism profile",
            assessment.realism.pc if assessment.realism else None,
        ),
    ]
    reassuring = Level.GREEN if level is Level.UNKNOWN else None
    flags = [
        Flag(code, f"{name} is {level_of(pc)} ({pc_text(pc)}), but the event is {level}.")
        for code, name, pc in others
        if pc is not None and pc != latest.pc and level_of(pc) not in (level, reassuring)
    ]
    if level is not Level.RED and assessment.robust and level_of(assessment.robust.pc_high) is Level.RED:
        text = (
            f"The event is {level}, but would be red if the covariances were wrong within the stated range."
        )
        flags.append(Flag("robust_disagrees", text))
    return flags
