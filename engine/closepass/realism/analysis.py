"""Computing one update's Pc under the profiles of its objects, or else under the typical tail."""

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

# A profile is flagged if its horizon and the update's differ by more than these days and this ratio.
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
    """The Pc of an update if its errors behave as past errors did. It never sets the event's colour.

    Attributes
    ----------
    pc, level
        The Pc under the mixtures, and the colour that it would have.
    method
        The kind of mixture that gave `pc`.
    pc_low, pc_high
        The 95% credible interval of `pc`. They are None except for a matrix mixture whose components all fit
        one conjunction plane.
    nominal_pc, nominal_level
        The headline Pc, from the covariances as they are stated, and its colour.
    primary_profile, secondary_profile
        The profile that each object took, or None if it has none.
    flags
        The assumptions and limits of this result.
    typical
        The typical tail, if that was used because neither object has a profile.
    """

    pc: float
    level: Level
    method: MixtureKind
    pc_low: float | None
    pc_high: float | None
    nominal_pc: float
    nominal_level: Level
    primary_profile: Profile | None
    secondary_profile: Profile | None
    flags: tuple[Flag, ...]
    typical: Typical | None = None

    @property
    def measured(self) -> bool:
        """Whether the result comes from a measured profile and not from the typical tail.

        Only a measured profile may raise a warning, or make the advice more cautious.
        """
        return self.typical is None

    @property
    def profiles(self) -> dict[Role, Profile]:
        """The profiles that were used, by the role of the object that took each."""
        taken = {Role.PRIMARY: self.primary_profile, Role.SECONDARY: self.secondary_profile}
        return {role: profile for role, profile in taken.items() if profile}

    @property
    def profile(self) -> str:
        """A text that says which profile each object took."""
        if self.typical:
            return LABEL
        return "; ".join(
            f"{role}: {each.subject}, from {each.source}" for role, each in self.profiles.items()
        )

    @property
    def summary(self) -> str:
        level, stated = self.level, self.nominal_level
        before, after = pc_text(self.nominal_pc), pc_text(self.pc)
        if self._is_partial:
            after = f"at least {after}"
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
        """Whether `pc` is only a lower bound, because some components' Pc did not converge."""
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
    """Return the update's Pc under the profiles, by `method` or else by the profiles' own method.

    If only one object has a profile, the other's covariance is taken as stated. If neither has one, the
    profiles' fallback is used. Raises `Unavailable` if there is no fallback either, or if Pc cannot be
    computed.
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
        if not mixed.in_plane:
            flags.append(_NOT_PLANAR)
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
        flags=distinct((*flags, *_lower_bound_flags(mixed))),
        typical=typical,
    )


def mixture_level(mixed: MixturePc, risk: Risk, thresholds: Thresholds) -> Level:
    """Return the colour of a mixture's Pc.

    A doubt about the stated Pc forbids a green here too. If the stated colour is unknown, the mixture can
    make it red, and otherwise it stays unknown.
    """
    stated = risk.clearance(thresholds)
    doubt = stated.doubt or first_doubt(_lower_bound_flags(mixed), thresholds.green)
    level = Clearance(thresholds, doubt).level(mixed.pc)
    return Level.UNKNOWN if stated.level(risk.pc) is Level.UNKNOWN and level is not Level.RED else level


def _lower_bound_flags(mixed: MixturePc) -> Iterator[Flag]:
    """Yield a flag if some components' Pc did not converge, so that their sum is only a lower bound."""
    if mixed.unresolved:
        text = (
            f"No Pc converges for {100 * mixed.unresolved:.2g}% of the mixture, so its sum is a lower bound."
        )
        yield Flag("mixture_partial", text, up_to_pc=mixed.pc + mixed.unresolved)


def _no_match(update: Update, profiles: Profiles) -> Unavailable:
    """Return the error that explains why none of the profiles applies to this update."""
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
    """Return the flags that come with using this profile for the object in this role."""
    if profile is None:
        return []
    # The flag `not_whitened` concerns the fit, so it is shown with the profile and not with every event.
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
