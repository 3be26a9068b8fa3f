"""What bears on the decision beside the colour: second opinions, the tracking, and the time left."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import TYPE_CHECKING, NamedTuple

from closepass.common.caching import cached_property
from closepass.common.constants import SECONDS_PER_DAY
from closepass.common.errors import Unavailable
from closepass.decision.attempt import attempt
from closepass.decision.standing import Standing
from closepass.decision.tracking_quality import Quality, period_s, tracking_quality
from closepass.decision.update_result import UpdateResult
from closepass.flags import Flag, distinct
from closepass.fleet import Satellite, hard_body
from closepass.messages import SpaceObject, trend_series
from closepass.probability import Method
from closepass.results.levels import Level
from closepass.results.wording import pc_text
from closepass.robust import RobustInterval, robust_interval

if TYPE_CHECKING:
    from closepass.realism import Jumps, Realism
    from closepass.trend import Chance

ACT_WITHIN_DAYS = 0.5  # of the commit time: one more update at most
_LAST_UPDATE_DAYS = 0.25
_LOW_ORBIT_S = 6000.0  # where a message has no state
_USUAL_BURN_MPS = 0.1
_USUAL_BRAKING = timedelta(days=1)
# How far an assumed radius may be out: most debris is under a tenth of it, a large payload in low orbit
# 1.5 times, and a large geostationary one twice.
_RADIUS_FACTORS = {Level.RED: (0.25,), Level.YELLOW: (1.5, 0.25), Level.GREEN: (2.0,), Level.UNKNOWN: ()}
_SAME_PC_WITHIN = 2.0  # Space-Track's square body gives up to 1.7 times the circle's Pc
_NO_JUMPS = Flag(
    "jumps_need_two_updates", "A jump of the miss needs two updates of one series, with covariances."
)


class Opinion(NamedTuple):
    """A second Pc, and whether it may make the advice more cautious."""

    code: str
    name: str
    pc: float
    counts: bool


def realism_opinion(realism: Realism) -> Opinion:
    name = "Pc under the realism profile" if realism.measured else "Pc under typical errors"
    return Opinion("realism_disagrees", name, realism.pc, realism.measured)


@dataclass(frozen=True, eq=False)
class Triage:
    """Each part is computed when first asked for, so that a list of thousands of greens costs little."""

    standing: Standing

    @property
    def satellite(self) -> Satellite:
        return self.standing.settings.fleet.satellite_of(self.standing.event)

    @property
    def other(self) -> SpaceObject:
        """The object that is not ours, as the governing message describes it."""
        update, ours = self.standing.headline.update, self.standing.settings.fleet.own(self.standing.event)[0]
        return update.primary if ours is not self.standing.event.primary else update.secondary

    @cached_property
    def quality(self) -> tuple[Quality, Quality]:
        update = self.standing.headline.update
        return tracking_quality(update.primary, update), tracking_quality(update.secondary, update)

    @cached_property
    def robust(self) -> RobustInterval | Flag:
        """Or why there is none."""
        return attempt("robust", self._robust)

    @cached_property
    def realism(self) -> Realism | Flag:
        """Or why there is none."""
        return attempt("realism", self._realism)

    @cached_property
    def jumps(self) -> Jumps | Flag:
        """Or why there are none."""
        updates = self.standing.history.updates
        return attempt("realism", self._jumps) if updates[1:] and updates[-1].has_states else _NO_JUMPS

    @cached_property
    def headlines(self) -> list[UpdateResult]:
        """Of the governing series, oldest first: those with a Pc that were made before TCA."""
        headlines = map(self.standing.headline_of, trend_series(self.standing.history))
        return [each for each in headlines if each.pc is not None]

    @property
    def pc_history(self) -> tuple[list[float], list[float]]:
        """Their days to TCA and log10 Pc."""
        log10_pc = [math.log10(each.pc) if each.pc else -math.inf for each in self.headlines]
        return [each.days_to_tca for each in self.headlines], log10_pc

    @cached_property
    def commit_days(self) -> float:
        """How long before TCA the operator must say whether to burn."""
        satellite, tca = self.satellite, self.standing.event.tca
        before = (
            self._time_to_move() if satellite.lead_hours is not None or satellite.thrust_n else timedelta()
        )
        if satellite.lead_hours is None:
            before = max(before, timedelta(days=min(self.standing.settings.decision_days, 3650)))
        if tca and satellite.blackouts:
            before = tca - satellite.last_free_moment(tca - before, _thrusting(satellite))
        return (before + satellite.lead).total_seconds() / SECONDS_PER_DAY

    @property
    def commit_time(self) -> datetime | None:
        tca = self.standing.event.tca
        return tca and tca - timedelta(days=self.commit_days)

    @cached_property
    def chance_of_red(self) -> tuple[Chance, str] | None:
        """At the commit time, or at the last update once that is near; and which, in words."""
        from closepass.trend import chance_at_least

        (days, log10_pc), settings = self.pc_history, self.standing.settings
        if not days:
            return None
        is_ahead = days[-1] - self.commit_days > ACT_WITHIN_DAYS
        at_days = self.commit_days if is_ahead else min(_LAST_UPDATE_DAYS, days[-1] / 2)
        chance = chance_at_least(days, log10_pc, settings.thresholds.red, at_days, model=settings.trend_model)
        return (chance, "at the time to decide" if is_ahead else "at the last update") if chance else None

    @cached_property
    def opinions(self) -> list[Opinion]:
        headline = self.standing.headline
        found = _second_opinions(headline)
        if headline.pc_2d is not None:
            classic = "The classic 2-D Pc, which does not hold here,"
            found.insert(1, Opinion("classic_disagrees", classic, headline.pc_2d, False))
        for rival in self.standing.rivals:
            found += [
                each
                for each in _second_opinions(rival.headline, f" in another series ({rival.label})")
                if each.counts and headline.thresholds.level(each.pc).rank < self.standing.level.rank
            ]
        profiles = self.standing.settings.realism
        # The typical profile is no evidence about this object, and a list need not pay for it.
        if profiles and any(profiles.for_update(headline.update)):
            realism = self.realism
            found += [realism_opinion(realism)] if not isinstance(realism, Flag) and realism.measured else []
        return found

    @cached_property
    def disagreements(self) -> tuple[Flag, ...]:
        """Where another number has another colour. One that is better changes no decision."""
        flags = (self.disagreement(opinion) for opinion in self.opinions)
        return tuple(flag for flag in flags if flag)

    def disagreement(self, opinion: Opinion) -> Flag | None:
        level, other = self.standing.level, self.standing.settings.thresholds.level(opinion.pc)
        if opinion.pc == self.standing.pc or other is level or (other, level) == (Level.GREEN, Level.UNKNOWN):
            return None
        text = f"{opinion.name} is {other} ({pc_text(opinion.pc)}), but the event is {level}."
        return Flag(opinion.code, text, affects_decision=opinion.counts and other.rank < level.rank)

    @cached_property
    def poor_tracking(self) -> Flag | None:
        update = self.standing.headline.update
        said = [
            f"{body.name} has {' and '.join(quality.faults)}."
            for body, quality in zip((update.primary, update.secondary), self.quality, strict=True)
            if quality.faults
        ]
        return Flag("tracking_poor", " ".join(said)) if said else None

    @cached_property
    def radius_assumed(self) -> Flag | None:
        """Says whether the colour hangs on it. A yellow that might be green changes no decision."""
        headline, level = self.standing.headline, self.standing.level
        if not (headline.risk.hbr.assumed and headline.update.has_states):
            return None
        assumed = f"assumed radius of {headline.hbr_m:g} m"
        for factor in _RADIUS_FACTORS[level]:
            if (other := headline.with_radius(factor * headline.hbr_m).level) is not level:
                text = f"The colour hangs on the {assumed}: at {factor * headline.hbr_m:g} m it is {other}."
                return Flag(
                    "hbr_assumed", text, affects_decision=(level, other) != (Level.YELLOW, Level.GREEN)
                )
        return Flag(
            "hbr_assumed",
            f"The message lacks a hard-body radius, so Pc is for an {assumed}.",
            affects_decision=False,
        )

    @cached_property
    def radius_unused(self) -> Flag | None:
        """A stated Pc cannot be recomputed. That warns if a larger radius could make its colour worse."""
        headline, settings = self.standing.headline, self.standing.settings
        if headline.risk.method is not Method.REPORTED:
            return None
        wanted = hard_body(
            headline.update, settings.hbr_m, settings.object_radii_m, settings.fleet, settings.sizes
        )
        if wanted.radius_m == headline.hbr_m:
            return None
        # Pc grows about as the area of the body.
        scaled = settings.thresholds.level((headline.pc or 0.0) * (wanted.radius_m / headline.hbr_m) ** 2)
        text = f"The radius of {wanted.radius_m:.3g} m was not used: this Pc is as the provider states it."
        return Flag("hbr_unused", text, affects_decision=scaled.rank < headline.level.rank)

    @cached_property
    def _timeless(self) -> tuple[Flag, ...]:
        jumps = () if isinstance(self.jumps, Flag) else self.jumps.flags
        poor = (self.poor_tracking,) if self.poor_tracking else ()
        unused = (self.radius_unused,) if self.radius_unused else ()
        return *self.standing.flags, *self.disagreements, *poor, *jumps, *unused, *self._doubts_of_rivals()

    def _doubts_of_rivals(self) -> list[Flag]:
        """A series with a lower Pc may still hide a worse colour than the one that governs."""
        level, thresholds = self.standing.level, self.standing.settings.thresholds
        if not self.standing.series[1:] or level not in (Level.GREEN, Level.YELLOW):
            return []
        limit = thresholds.green if level is Level.GREEN else thresholds.red
        own = {flag.code for flag in self.standing.headline.flags if flag.warns(limit)}
        return [
            replace(flag, text=f"In another series ({rival.label}): {flag.text}")
            for rival in self.standing.rivals
            for flag in rival.headline.flags
            if flag.warns(limit) and flag.code not in (*own, "hbr_assumed")
        ]

    def flags(self, now: datetime | None) -> tuple[Flag, ...]:
        """Of the event, as distinct from those of the update that sets its colour."""
        overdue = now and self.standing.overdue(now)
        return (*self._timeless, overdue) if overdue else self._timeless

    def cautions(self, now: datetime | None) -> tuple[Flag, ...]:
        """Every flag of the event and of that update."""
        radius = (self.radius_assumed,) if self.radius_assumed else ()
        return distinct((*self.standing.headline.flags, *radius, *self.flags(now)))

    def warnings(self, now: datetime | None) -> tuple[Flag, ...]:
        green = self.standing.settings.thresholds.green
        return tuple(flag for flag in self.cautions(now) if flag.warns(green))

    def _robust(self) -> RobustInterval:
        headline, settings = self.standing.headline, self.standing.settings
        return robust_interval(
            headline.update,
            headline.risk,
            settings.thresholds,
            primary_variance_range=settings.primary_variance_range,
            secondary_variance_range=settings.secondary_variance_range,
        )

    def _realism(self) -> Realism:
        headline, settings = self.standing.headline, self.standing.settings
        if not headline.update.has_states:
            headline.risk.require_conjunction()
        if settings.realism is None:
            raise Unavailable(
                "no_profile", "No realism profile is loaded, so the covariances are taken as stated."
            )
        from closepass.realism import realistic_pc  # late: a run with no profile starts sooner

        return realistic_pc(headline.update, headline.risk, settings.realism, settings.thresholds)

    def _jumps(self) -> Jumps:
        from closepass.realism import miss_jumps

        settings, updates = self.standing.settings, self.standing.history.updates
        return miss_jumps(
            [(each, self.standing.headline_of(each).risk) for each in updates], settings.thresholds
        )

    def _time_to_move(self) -> timedelta:
        """From the start of a usual manoeuvre to TCA: the thrusting, then half an orbit to take effect."""
        satellite = self.satellite
        ours = self.standing.settings.fleet.own(self.standing.event)[0]
        coast = timedelta(seconds=min((period_s(ours) or _LOW_ORBIT_S) / 2, SECONDS_PER_DAY))
        if satellite.thrust_n == 0:
            return _USUAL_BRAKING if satellite.drag_area_m2 else timedelta()
        return coast + _thrusting(satellite)


def _thrusting(satellite: Satellite) -> timedelta:
    if not (satellite.thrust_n and satellite.mass_kg):
        return timedelta()
    return timedelta(
        seconds=min(_USUAL_BURN_MPS * satellite.mass_kg / satellite.thrust_n, 7 * SECONDS_PER_DAY)
    )


def _provider_counts(headline: UpdateResult) -> bool:
    """Its Pc adds nothing if it is higher only by the message's radius, where the analyst knows a better."""
    if not (headline.pc_reported and headline.update.has_states) or headline.risk.hbr.assumed:
        return True
    stated_m = hard_body(headline.update).radius_m
    if stated_m <= headline.hbr_m or headline.thresholds.level(headline.pc_reported) is headline.level:
        return True
    return headline.pc_reported > _SAME_PC_WITHIN * (headline.with_radius(stated_m).pc or 0.0)


def _second_opinions(headline: UpdateResult, where: str = "") -> list[Opinion]:
    opinions = [
        ("provider_disagrees", "The provider's Pc", headline.pc_reported, _provider_counts(headline)),
        ("shared_drag_disagrees", "Pc with the shared drag error", headline.pc_shared_drag, True),
    ]
    return [Opinion(code, name + where, pc, counts) for code, name, pc, counts in opinions if pc is not None]
