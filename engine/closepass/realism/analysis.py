"""One update's Pc under the profiles of its objects, or else under the typical tail."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from closepass.common.errors import Unavailable
from closepass.flags import Flag, distinct, first_doubt
from closepass.messages import Update
from closepass.probability import Risk
from closepass.realism.mixture_pc import MixturePc, mixture_pc, shared_pc
from closepass.realism.mixtures.mixture import AS_STATED, MixtureKind
from closepass.realism.profiles.profile import Profile
from closepass.realism.profiles.profile_set import Profiles
from closepass.realism.profiles.subject import Role
from closepass.realism.typical.tail import LABEL, Typical, is_low_orbit
from closepass.results import Result, jsonable
from closepass.results.levels import DEFAULT_THRESHOLDS, Level, Thresholds
from closepass.results.reassurance import Clearance
from closepass.results.wording import duration_text, pc_text

_FAR_HORIZON_DAYS = 2.0
_FAR_HORIZON_RATIO = 2.0

_TYPICAL = Flag("profile_typical", f"The profile is {LABEL}.")
_NOT_LOW = Flag(
    "typical_not_low_orbit", "This pair is not in low orbit, so the typical profile is only a guess for it."
)
_NOT_PLANAR = Flag(
    "mixture_not_planar",
    "One plane does not fit every component, so each was computed in full, with no credible interval.",
)


@dataclass(frozen=True, eq=False, repr=False)
class Realism(Result):
    """Pc if the errors behave as they have in the past. It informs, and never sets the event's colour."""

    pc: float
    level: Level
    method: MixtureKind
    pc_low: float | None  # 95% credible interval: the matrix mixture only
    pc_high: float | None
    nominal_pc: float
    nominal_level: Level
    primary_profile: Profile | None
    secondary_profile: Profile | None
    flags: tuple[Flag, ...]
    typical: Typical | None = None  # in the place of both profiles

    @property
    def measured(self) -> bool:
        """Only a measured profile may raise a warning, or make the advice more cautious."""
        return self.typical is None

    @property
    def profiles(self) -> dict[Role, Profile]:
        taken = {Role.PRIMARY: self.primary_profile, Role.SECONDARY: self.secondary_profile}
        return {role: profile for role, profile in taken.items() if profile}

    @property
    def profile(self) -> str:
        """Which profile each object took."""
        if self.typical:
            return LABEL
        return "; ".join(
            f"{role}: {each.subject}, from {each.source}" for role, each in self.profiles.items()
        )

    @property
    def summary(self) -> str:
        level, stated = self.level, self.nominal_level
        before, after = pc_text(self.nominal_pc), f"{'at least ' * self._is_partial}{pc_text(self.pc)}"
        is_alike = level is stated and abs(self.pc - self.nominal_pc) <= 0.2 * self.nominal_pc
        change = f"is {after}" if is_alike or before == after else f"goes from {before} to {after}"
        finding = f"With {self._errors_text}, Pc {change}"
        if level is stated is Level.UNKNOWN:
            return f"{finding}, which clears nothing: the event stays unknown."
        if level is stated:
            outcome = f": still {level}."
        elif level is Level.UNKNOWN:
            outcome = f", which clears nothing: the event stays {stated}."
        elif level.rank < stated.rank:
            outcome = f": {level}, not {stated} as stated."
        else:
            outcome = f", or {level}. That does not clear it: the event stays {stated}."
        if not self.typical:
            return finding + outcome
        caveat = "not in low orbit, so a guess" if _NOT_LOW in self.flags else "good to an order of magnitude"
        return f"{finding}{outcome} Not measured for this pair; {caveat}."

    def to_dict(self) -> dict[str, Any]:
        names = "profile", "measured", "method", "pc", "level", "pc_low", "pc_high", "flags"
        return jsonable({name: getattr(self, name) for name in names})

    @property
    def _is_partial(self) -> bool:
        return any(flag.code == "mixture_partial" for flag in self.flags)

    @property
    def _errors_text(self) -> str:
        if self.typical:
            return "errors typical of low orbits"
        whose = "both objects'" if len(self.profiles) > 1 else f"the {next(iter(self.profiles))}'s"
        simulated = any(each.simulated for each in self.profiles.values())
        return f"{whose} {'simulated' if simulated else 'past'} errors"


def realistic_pc(
    update: Update,
    risk: Risk,
    profiles: Profiles,
    thresholds: Thresholds = DEFAULT_THRESHOLDS,
    *,
    method: MixtureKind | None = None,
) -> Realism:
    """The mixture Pc by `method`, or else the profiles' own.

    Where one object has a profile, the other is taken as stated. Where neither has, the fallback holds.
    """
    primary, secondary = profiles.for_update(update)
    typical = None if primary or secondary else profiles.fallback
    if typical:
        method, mixed = MixtureKind.SCALAR, shared_pc(risk, typical.tail.mixture)
        flags = [_TYPICAL] if is_low_orbit(update) else [_TYPICAL, _NOT_LOW]
    elif primary or secondary:
        method = method or profiles.method
        mixed = mixture_pc(
            risk, *(each.mixtures[method] if each else AS_STATED for each in (primary, secondary))
        )
        flags = [*_cautions(primary, Role.PRIMARY, update), *_cautions(secondary, Role.SECONDARY, update)]
        flags += [] if mixed.in_plane else [_NOT_PLANAR]
    else:
        raise _no_match(update, profiles)
    if risk.pc is None or (not mixed.pc and mixed.unresolved > 0.5):
        raise Unavailable("mixture_failed", "No method for Pc converges with the mixture's errors.")
    low, high = mixed.interval or (None, None)
    return Realism(
        pc=mixed.pc,
        level=mixture_level(mixed, risk, thresholds),
        method=method,
        pc_low=low,
        pc_high=high,
        nominal_pc=risk.pc,
        nominal_level=risk.clearance(thresholds).level(risk.pc),
        primary_profile=primary,
        secondary_profile=secondary,
        flags=distinct((*flags, *_partial(mixed))),
        typical=typical,
    )


def mixture_level(mixed: MixturePc, risk: Risk, thresholds: Thresholds) -> Level:
    """A mixture can find an unknown event red, and can give it no other colour."""
    stated = risk.clearance(thresholds)
    level = Clearance(thresholds, stated.doubt or first_doubt(_partial(mixed), thresholds.green)).level(
        mixed.pc
    )
    return Level.UNKNOWN if stated.level(risk.pc) is Level.UNKNOWN and level is not Level.RED else level


def _partial(mixed: MixturePc) -> Iterator[Flag]:
    if mixed.unresolved:
        text = (
            f"No Pc converges for {100 * mixed.unresolved:.2g}% of the mixture, so its sum is a lower bound."
        )
        yield Flag("mixture_partial", text, up_to_pc=mixed.pc + mixed.unresolved)


def _no_match(update: Update, profiles: Profiles) -> Unavailable:
    if not update.simulated and all(each.simulated for each in profiles.profiles):
        return Unavailable(
            "no_profile", "The loaded profiles are of simulated errors, and this event is real."
        )
    if all(each.subject.operator_ephemeris for each in profiles.profiles) and not update.primary.ephemeris:
        return Unavailable(
            "no_profile", "The loaded profiles are of an operator's ephemerides, and this message uses none."
        )
    return Unavailable("no_profile", "No loaded profile is for either of these objects or their types.")


def _cautions(profile: Profile | None, role: Role, update: Update) -> list[Flag]:
    if profile is None:
        return []
    # That one concerns the fit, and is shown with the profile, not with every event.
    flags = [flag for flag in profile.flags if flag.code != "not_whitened"]
    if profile.simulated:
        flags.append(Flag("simulated_profile", "The profile was fitted to simulated errors."))
    if profile.subject.role is not None:
        whom = "both objects" if profile.subject.role is Role.BOTH else f"the {role}"
        text = f"The profile names no object or type, and is assumed to hold for {whom}."
        flags.append(Flag("profile_assumed", text))
    if (horizon_days := profile.subject.horizon_days) is not None:
        shorter, longer = sorted((horizon_days, update.days_to_tca))
        if longer - shorter > _FAR_HORIZON_DAYS and longer > _FAR_HORIZON_RATIO * shorter:
            text = (
                f"The {role}'s nearest profile is for predictions of {duration_text(horizon_days)}; "
                f"this one is of {duration_text(update.days_to_tca)}."
            )
            flags.append(Flag("profile_horizon_far", text))
    return flags
