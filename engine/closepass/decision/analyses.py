"""The analyses and checks of an event, which do not change as the time to TCA runs down."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import TYPE_CHECKING, NamedTuple

from closepass.common.caching import cached_property
from closepass.common.errors import Unavailable
from closepass.decision import input_checks
from closepass.decision.attempt import attempt, failures_among
from closepass.decision.colour import EventColour
from closepass.decision.consequence import Consequence, consequence
from closepass.decision.deadline import decision_lead_days
from closepass.decision.second_opinions import Opinion, disagreement, realism_opinion, stated_opinions
from closepass.decision.tracking_quality import TrackingQuality, tracking_quality
from closepass.decision.update_result import UpdateResult
from closepass.flags import Flag, distinct
from closepass.fleet import Satellite
from closepass.messages import trend_series
from closepass.results.levels import Level
from closepass.robust import RobustInterval, robust_interval
from closepass.significance import Significance, miss_significance

if TYPE_CHECKING:
    from closepass.realism import Jumps, Realism
    from closepass.trend import Chance, Trend

# Within this long of the time to decide, one more update can be expected at most.
ACT_WITHIN_DAYS = 0.5
# How long before TCA the last update usually comes.
_LAST_UPDATE_DAYS = 0.25
_NO_JUMPS = Flag(
    "jumps_need_two_updates", "A jump of the miss needs two updates of one series, with covariances."
)


class ChanceOfRed(NamedTuple):
    chance: Chance
    when: str  # such as "at the time to decide"


@dataclass(frozen=True, eq=False)
class EventAnalyses:
    """The analyses and checks of the update that sets an event's colour.

    Each is computed when it is first asked for, so that a list of thousands of greens costs little. An
    analysis gives its result, or a flag that says why it has none. The analyses that are imported late are
    slow to import, and a single CDM with no profile needs none of them.
    """

    colour: EventColour

    @property
    def satellite(self) -> Satellite:
        return self.colour.settings.fleet.satellite_of(self.colour.event)

    @cached_property
    def update_results(self) -> tuple[UpdateResult, ...]:
        """The Pc and colour of each of the event's updates, oldest first."""
        return tuple(map(self.colour.result_of, self.colour.event.updates))

    @cached_property
    def trend_results(self) -> list[UpdateResult]:
        """The governing series' updates that have a Pc and were made before TCA, oldest first."""
        results = map(self.colour.result_of, trend_series(self.colour.history))
        return [each for each in results if each.pc is not None]

    @property
    def pc_history(self) -> tuple[list[float], list[float]]:
        """The days to TCA and the log10 Pc of `trend_results`."""
        log10_pc = [math.log10(each.pc) if each.pc else -math.inf for each in self.trend_results]
        return [each.days_to_tca for each in self.trend_results], log10_pc

    @cached_property
    def previous_pc(self) -> float | None:
        """The Pc of the update before the one that sets the colour, in the same series."""
        earlier = self.colour.history.updates[:-1]
        return self.colour.result_of(earlier[-1]).pc if earlier else None

    @cached_property
    def decision_lead_days(self) -> float:
        """How long before TCA the operator must say whether to burn."""
        return decision_lead_days(self.colour.event, self.colour.settings)

    @property
    def decision_time(self) -> datetime | None:
        tca = self.colour.event.tca
        return tca and tca - timedelta(days=self.decision_lead_days)

    @cached_property
    def trend(self) -> Trend | Flag:
        return attempt("trend", self._trend)

    @cached_property
    def significance(self) -> Significance | Flag:
        return attempt("significance", self._significance)

    @cached_property
    def realism(self) -> Realism | Flag:
        return attempt("realism", self._realism)

    @cached_property
    def robust(self) -> RobustInterval | Flag:
        return attempt("robust", self._robust)

    @property
    def unavailable(self) -> dict[str, Flag]:
        """For each of the four analyses that has no result, the flag that says why."""
        results = {
            "trend": self.trend,
            "significance": self.significance,
            "realism": self.realism,
            "robust": self.robust,
        }
        return {name: each for name, each in results.items() if isinstance(each, Flag)}

    @cached_property
    def jumps(self) -> Jumps | Flag:
        updates = self.colour.history.updates
        return attempt("jumps", self._jumps) if updates[1:] and updates[-1].has_states else _NO_JUMPS

    @cached_property
    def consequence(self) -> Consequence | Flag | None:
        """The size of a collision's debris cloud. It is None where a mass is not known."""
        return attempt("consequence", lambda: consequence(self.colour))

    @cached_property
    def chance_of_red(self) -> ChanceOfRed | Flag | None:
        """The chance of red at the time to decide, or at the last update once that time is near.

        It is None for a green, whose advice does not use it, and where there is nothing to forecast from.
        """
        return None if self.colour.level is Level.GREEN else attempt("trend", self._chance_of_red)

    @cached_property
    def quality(self) -> tuple[TrackingQuality, TrackingQuality]:
        """The tests of the primary's and of the secondary's orbit fit."""
        update = self.colour.headline.update
        return tracking_quality(update.primary, update), tracking_quality(update.secondary, update)

    @cached_property
    def opinions(self) -> list[Opinion]:
        """Every other value of Pc that could bear on the decision."""
        opinions, profiles = stated_opinions(self.colour), self.colour.settings.realism
        # The typical profile is no evidence about this object, so a list need not pay for it.
        if profiles and any(profiles.for_update(self.colour.headline.update)):
            realism = self.realism
            if not isinstance(realism, Flag) and realism.measured:
                opinions.append(realism_opinion(realism))
        return opinions

    @cached_property
    def disagreements(self) -> tuple[Flag, ...]:
        return tuple(filter(None, (disagreement(self.colour, opinion) for opinion in self.opinions)))

    def event_flags(self, at: datetime | None) -> tuple[Flag, ...]:
        """Return the flags of the event as a whole at the time `at`. Its updates have their own."""
        of_time = (self.colour.dated_ahead(at), self.colour.overdue(at)) if at else ()
        return *self._lasting_flags, *filter(None, of_time)

    def decision_flags(self, at: datetime | None) -> tuple[Flag, ...]:
        """Return every flag that the advice weighs: the event's own, and those of its headline."""
        return distinct((*self.colour.headline.flags, *self._radius_flags, *self.event_flags(at)))

    @cached_property
    def _radius_flags(self) -> tuple[Flag, ...]:
        return tuple(filter(None, [input_checks.assumed_radius_flag(self.colour)]))

    @cached_property
    def _lasting_flags(self) -> tuple[Flag, ...]:
        colour, jumps = self.colour, self.jumps
        flags = (
            *colour.flags,
            *self.disagreements,
            self._poor_tracking(),
            *(() if isinstance(jumps, Flag) else jumps.flags),
            input_checks.unused_radius_flag(colour),
            input_checks.unused_fleet_entry_flag(colour),
            *self._doubts_of_rivals(),
            *failures_among(jumps),
        )
        return tuple(filter(None, flags))

    def _poor_tracking(self) -> Flag | None:
        update, fleet = self.colour.headline.update, self.colour.settings.fleet
        sentences = [
            f"{fleet.name_of(body)} has {' and '.join(quality.faults)}."
            for body, quality in zip((update.primary, update.secondary), self.quality, strict=True)
            if quality.faults
        ]
        return Flag("tracking_poor", " ".join(sentences)) if sentences else None

    def _doubts_of_rivals(self) -> list[Flag]:
        """Return the warnings of other series, since one with a lower Pc may still hide a worse colour."""
        level, thresholds = self.colour.level, self.colour.settings.thresholds
        if not self.colour.series[1:] or level not in (Level.GREEN, Level.YELLOW):
            return []
        limit = thresholds.green if level is Level.GREEN else thresholds.red
        own = {flag.code for flag in self.colour.headline.flags if flag.warns(limit)}
        return [
            replace(flag, text=f"In another series ({rival.label}): {flag.text}")
            for rival in self.colour.rivals
            for flag in rival.result.flags
            if flag.warns(limit) and flag.code not in (*own, "hbr_assumed")
        ]

    def _trend(self) -> Trend:
        (days, log10_pc), settings = self.pc_history, self.colour.settings
        if len(days) < 2:
            raise Unavailable(
                "trend_needs_two_updates",
                "A trend needs two updates with a Pc, from one series and made before TCA. "
                f"This event has {len(days) or 'none'} so far.",
            )
        from closepass.trend import analyse_trend

        trend = analyse_trend(
            days,
            log10_pc,
            model=settings.trend_model,
            thresholds=settings.thresholds,
            decision_days=self.decision_lead_days,
            risks=[(each.days_to_tca, each.risk) for each in self.trend_results],
        )
        if self.colour.clearance.doubt:
            doubt = Flag("trend_doubtful", "The latest update is in doubt, so this forecast clears nothing.")
            return replace(trend, flags=(doubt, *trend.flags))
        return trend

    def _chance_of_red(self) -> ChanceOfRed | None:
        from closepass.trend import chance_at_least

        (days, log10_pc), settings = self.pc_history, self.colour.settings
        if not days:
            return None
        if days[-1] - self.decision_lead_days > ACT_WITHIN_DAYS:
            at_days, when = self.decision_lead_days, "at the time to decide"
        else:
            at_days, when = min(_LAST_UPDATE_DAYS, days[-1] / 2), "at the last update"
        chance = chance_at_least(days, log10_pc, settings.thresholds.red, at_days, model=settings.trend_model)
        return ChanceOfRed(chance, when) if chance else None

    def _significance(self) -> Significance:
        headline, settings = self.colour.headline, self.colour.settings
        return miss_significance(
            headline.update,
            headline.risk,
            threshold_m=settings.safety_threshold_m,
            epsilon=settings.epsilon,
            confidence=settings.confidence,
            thresholds=settings.thresholds,
        )

    def _realism(self) -> Realism:
        headline, settings = self.colour.headline, self.colour.settings
        if not headline.update.has_states:
            headline.risk.require_conjunction()
        if settings.realism is None:
            raise Unavailable(
                "no_profile", "No realism profile is loaded, so the covariances are taken as stated."
            )
        from closepass.realism import realistic_pc

        return realistic_pc(headline.update, headline.risk, settings.realism, settings.thresholds)

    def _robust(self) -> RobustInterval:
        headline, settings = self.colour.headline, self.colour.settings
        return robust_interval(
            headline.update,
            headline.risk,
            settings.thresholds,
            primary_variance_range=settings.primary_variance_range,
            secondary_variance_range=settings.secondary_variance_range,
        )

    def _jumps(self) -> Jumps:
        from closepass.realism import miss_jumps

        risks = [(each, self.colour.result_of(each).risk) for each in self.colour.history.updates]
        return miss_jumps(risks, self.colour.settings.thresholds)
