"""The assessment of one event: its colour, its advice and its analyses, at one time."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Self, overload

from closepass.common.caching import cached_property
from closepass.common.constants import SECONDS_PER_DAY
from closepass.common.errors import Unavailable
from closepass.decision.advice import Advice, advise
from closepass.decision.analyses import EventAnalyses
from closepass.decision.attempt import failures_among
from closepass.decision.colour import EventColour
from closepass.decision.consequence import Consequence
from closepass.decision.second_opinions import disagreement, realism_opinion
from closepass.decision.series import Series
from closepass.decision.tracking_quality import TrackingQuality
from closepass.decision.update_result import UpdateResult
from closepass.flags import Flag, Kind, distinct
from closepass.messages import Event, SpaceObject
from closepass.results import Result, jsonable
from closepass.results.levels import Level
from closepass.robust import RobustInterval
from closepass.settings import Settings
from closepass.significance import Significance

if TYPE_CHECKING:
    import pandas as pd

    from closepass.realism import Jumps, Realism
    from closepass.trend import Trend

ANALYSES = ("trend", "realism", "significance", "robust")


class Finding(NamedTuple):
    """One analysis in a sentence, which gives its result or says why there is none."""

    analysis: str
    text: str
    available: bool
    flags: tuple[Flag, ...] = ()


class _LazyField:
    """A field that is taken from the event's analyses when it is read, unless it was given."""

    def __init__(self, analysis: str) -> None:
        self._analysis = analysis

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, instance: Assessment | None, owner: type | None = None) -> Any:
        if instance is None:
            return self
        if self._name not in instance.__dict__:
            instance.__dict__[self._name] = _unless_flag(getattr(instance.analyses, self._analysis))
        return instance.__dict__[self._name]

    def __set__(self, instance: Assessment, value: Any) -> None:
        if value is not self:
            instance.__dict__[self._name] = value


def _lazy(analysis: str) -> Any:
    return _LazyField(analysis)


def _unless_flag(result: Any) -> Any:
    return None if isinstance(result, Flag) else result


@dataclass(frozen=True, eq=False, repr=False)
class Assessment(Result):
    """An event's colour and advice, with four analyses of the update that sets that colour.

    Attributes
    ----------
    event, settings
        What was assessed, and under which settings. The thresholds are those of the event's satellite.
    updates
        The Pc and colour of each update by itself, oldest first.
    trend, significance, realism, robust
        The analyses. Each is None if it could not be computed.
    unavailable
        For each analysis that is None, the flag that says why.
    """

    event: Event
    settings: Settings
    updates: tuple[UpdateResult, ...] = _lazy("update_results")
    trend: Trend | None = _lazy("trend")
    significance: Significance | None = _lazy("significance")
    realism: Realism | None = _lazy("realism")
    robust: RobustInterval | None = _lazy("robust")
    unavailable: Mapping[str, Flag] = _lazy("unavailable")
    _analyses: EventAnalyses | None = field(default=None, kw_only=True)
    _at: datetime | None = field(default=None, kw_only=True)

    def completed(self) -> Self:
        """Compute all the analyses now, so that reading them later takes no time. Return this assessment."""
        _ = self.updates, self.unavailable
        return self

    @property
    def now(self) -> datetime | None:
        """The time at which the event is assessed. It is None if no message has a date."""
        return self._at if self._analyses else self.settings.assessment_time([self.event])

    @cached_property
    def analyses(self) -> EventAnalyses:
        """The part of the assessment that holds while the messages and the settings stay the same."""
        return self._analyses or EventAnalyses(EventColour.of(self.event, self.settings, self.now))

    # These two are the names that `analyses` and `colour` were released under.
    triage = property(lambda self: self.analyses)
    standing = property(lambda self: self.colour)

    @property
    def colour(self) -> EventColour:
        return self.analyses.colour

    @property
    def id(self) -> str:
        return self.event.id

    @property
    def primary(self) -> SpaceObject:
        """The first object, under the name that the fleet gives it if it has one there."""
        return self.settings.fleet.named(self.event.primary)

    @property
    def secondary(self) -> SpaceObject:
        """The second object, under the name that the fleet gives it if it has one there."""
        return self.settings.fleet.named(self.event.secondary)

    @cached_property
    def ours(self) -> SpaceObject:
        """Our own satellite. That is the primary, unless only the secondary is in the fleet."""
        return self.settings.fleet.named(self.settings.fleet.own(self.event)[0])

    @cached_property
    def other(self) -> SpaceObject:
        """The object that our satellite meets."""
        return self.settings.fleet.named(self.settings.fleet.own(self.event)[1])

    @property
    def tca(self) -> datetime | None:
        return self.event.tca

    @property
    def days_to_tca(self) -> float:
        """The time from `now` until TCA. Where either is not known, it is that of the latest update."""
        if self.tca is None or self.now is None:
            return self.event.latest.days_to_tca
        return (self.tca - self.now).total_seconds() / SECONDS_PER_DAY

    @property
    def has_passed(self) -> bool:
        return self.tca is not None and self.now is not None and self.tca <= self.now

    @property
    def latest(self) -> UpdateResult:
        return self.updates[-1]

    @property
    def headline(self) -> UpdateResult:
        """The update that sets the colour. It need not be the latest."""
        return self.colour.headline

    @property
    def series(self) -> tuple[Series, ...]:
        return self.colour.series

    @property
    def pc(self) -> float | None:
        return self.colour.pc

    @property
    def level(self) -> Level:
        """The event's colour. Only the Pc of the governing series sets it, and the analyses only inform."""
        return self.colour.level

    def severity(self) -> tuple[Any, ...]:
        """Return a key that sorts the worst event first."""
        return *self.colour.severity(), self.id

    @cached_property
    def advice(self) -> Advice:
        return advise(self.analyses, self.now)

    @property
    def tracking_quality(self) -> dict[str, TrackingQuality]:
        return dict(zip(("primary", "secondary"), self.analyses.quality, strict=True))

    @property
    def jumps(self) -> Jumps | Flag:
        """How far the miss has jumped between updates, or a flag that says why that cannot be told."""
        return self.analyses.jumps

    @property
    def consequence(self) -> Consequence | None:
        return _unless_flag(self.analyses.consequence)

    @property
    def summary(self) -> str:
        label = " (simulated)" if self.event.simulated else ""
        return f"{self.primary.name} and {self.secondary.name}{label}: {self.colour.summary}"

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
        """The flags that tell where another series or another value of Pc has another colour."""
        found = [*self.colour.flags, *self.analyses.disagreements]
        if self.realism and not self.realism.measured:
            found += filter(None, [disagreement(self.colour, realism_opinion(self.realism))])
        could_be_red = self.robust and self.robust.pc_high >= self.settings.thresholds.red
        if could_be_red and self.level is not Level.RED:
            text = "The event would be red if the covariances were wrong within the stated range."
            found.append(Flag("robust_disagrees", text))
        return tuple(found)

    @cached_property
    def flags(self) -> tuple[Flag, ...]:
        """The flags of the event as a whole. Each update and each analysis has its own."""
        failures = *self.advice.failures, *failures_among(self.analyses.consequence)
        of_event = self.analyses.event_flags(self.now)
        return distinct((*self.disagreements, *of_event, *self.unavailable.values(), *failures))

    @cached_property
    def decision_warnings(self) -> tuple[Flag, ...]:
        """The warnings that the advice has weighed. A list shows these, as they need none of the analyses."""
        flags = *self.analyses.decision_flags(self.now), *self.advice.failures
        return tuple(flag for flag in flags if flag.warns(self.settings.thresholds.green))

    @cached_property
    def warnings(self) -> tuple[Flag, ...]:
        """The flags, from any part of the event, that could change the decision.

        An analysis that takes no part in the advice may be in doubt. It will then not call the event safe,
        but its doubt is no warning.
        """
        if not (found := [flag for flag in self._every_flag if flag.warns(self.settings.thresholds.green)]):
            return ()
        of_measured_profile = self.realism.flags if self.realism and self.realism.measured else ()
        weighed = *self.decision_warnings, *of_measured_profile
        return tuple(flag for flag in found if flag.kind is Kind.WARNING or flag in weighed)

    @property
    def notes(self) -> tuple[Flag, ...]:
        """The flags that are neither warnings nor the reason why an analysis is absent."""
        said = {*self.warnings, *self.unavailable.values()}
        return tuple(flag for flag in self._every_flag if flag not in said)

    @cached_property
    def _every_flag(self) -> tuple[Flag, ...]:
        results = (getattr(self, name) for name in ANALYSES)
        of_results = [flag for result in results if result for flag in result.flags]
        if self.realism and not self.realism.measured:
            of_results += [replace(flag, affects_decision=False) for flag in self.realism.flags]
        # These are given twice, so that they come first and also win over another flag with the same code.
        weighed = self.analyses.decision_flags(self.now)
        return distinct((*weighed, *of_results, *self.flags, *weighed))

    @overload
    def require(self, analysis: Literal["trend"]) -> Trend: ...
    @overload
    def require(self, analysis: Literal["significance"]) -> Significance: ...
    @overload
    def require(self, analysis: Literal["realism"]) -> Realism: ...
    @overload
    def require(self, analysis: Literal["robust"]) -> RobustInterval: ...
    def require(self, analysis: str) -> Result:
        """Return the analysis with this name, or raise `Unavailable` with the reason why there is none."""
        if reason := self.unavailable.get(analysis):
            raise Unavailable(reason.code, reason.text)
        return getattr(self, analysis)

    def to_dict(self) -> dict[str, Any]:
        """Return the event as `closepass assess --format json` prints it."""
        results = {name: getattr(self, name) for name in (*ANALYSES, "consequence")}
        primary, secondary = self.primary, self.secondary
        of_latest = () if self.latest.update is self.headline.update else self.latest.flags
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
            "explanations": {flag.code: flag.text for flag in (*of_latest, *self._every_flag)},
        }

    def to_frame(self) -> pd.DataFrame:
        """Return a table with one row for each update, oldest first."""
        import pandas as pd

        frame = pd.DataFrame([update.to_dict() for update in self.updates])
        return frame.assign(**{name: pd.to_datetime(frame[name], utc=True) for name in ("created", "tca")})
