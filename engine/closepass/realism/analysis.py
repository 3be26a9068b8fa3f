"""One update's Pc under the profiles of its objects."""

import math
from dataclasses import dataclass
from typing import Any

from closepass.errors import Unavailable
from closepass.flags import Flag
from closepass.levels import DEFAULT_THRESHOLDS, Level, Thresholds
from closepass.messages import Update
from closepass.probability import Risk
from closepass.realism.mixture_pc import mixture_pc
from closepass.realism.mixtures.mixture import AS_STATED, MixtureKind
from closepass.realism.profiles.profile import Profile
from closepass.realism.profiles.profile_set import Profiles
from closepass.realism.profiles.subject import Role
from closepass.results import Result, jsonable
from closepass.wording import duration_text, pc_text

_FAR_HORIZON_DAYS = 2.0
_FAR_HORIZON_RATIO = 2.0
# These concern the fit, and are shown with the profile, not with every event.
_FIT_ONLY_FLAGS = {"not_whitened"}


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

    @property
    def profiles(self) -> dict[Role, Profile]:
        taken = {Role.PRIMARY: self.primary_profile, Role.SECONDARY: self.secondary_profile}
        return {role: profile for role, profile in taken.items() if profile}

    @property
    def profile(self) -> str:
        """Which profile each object took."""
        return "; ".join(
            f"{role}: {each.subject}, from {each.source}" for role, each in self.profiles.items()
        )

    @property
    def summary(self) -> str:
        whose = "both objects'" if len(self.profiles) > 1 else f"the {next(iter(self.profiles))}'s"
        simulated = any(flag.code == "simulated_profile" for flag in self.flags)
        finding = f"With {whose} {'simulated' if simulated else 'past'} errors, Pc is {pc_text(self.pc)}"
        if self.level is self.nominal_level:
            return f"{finding}: still {self.level}."
        if self.level.rank < self.nominal_level.rank:
            return f"{finding}: {self.level}, where the stated covariances give {self.nominal_level}."
        caution = f"That alone does not clear it: the event stays {self.nominal_level}."
        return f"{finding}, in the {self.level} range. {caution}"

    def to_dict(self) -> dict[str, Any]:
        names = "profile", "method", "pc", "level", "pc_low", "pc_high", "flags"
        return jsonable({name: getattr(self, name) for name in names})


def realistic_pc(
    update: Update,
    risk: Risk,
    profiles: Profiles,
    thresholds: Thresholds = DEFAULT_THRESHOLDS,
    *,
    method: MixtureKind | None = None,
) -> Realism:
    """The mixture Pc by `method`, or else the profiles' own. An object with no profile is taken as stated."""
    primary, secondary = profiles.for_update(update)
    if primary is None and secondary is None:
        raise _no_match(update, profiles)
    method = method or profiles.method
    mixed = mixture_pc(risk, *(each.mixtures[method] if each else AS_STATED for each in (primary, secondary)))
    if risk.pc is None or math.isnan(mixed.pc):
        raise Unavailable("mixture_failed", "Pc could not be computed for one of the mixture's components.")
    flags = [*_cautions(primary, Role.PRIMARY, update), *_cautions(secondary, Role.SECONDARY, update)]
    if not mixed.in_plane:
        text = (
            "One plane does not fit every component, so each was computed in full, with no credible interval."
        )
        flags.append(Flag("mixture_not_planar", text))
    low, high = mixed.interval or (None, None)
    return Realism(
        pc=mixed.pc,
        level=risk.clearance(thresholds).level(mixed.pc),
        method=method,
        pc_low=low,
        pc_high=high,
        nominal_pc=risk.pc,
        nominal_level=risk.clearance(thresholds).level(risk.pc),
        primary_profile=primary,
        secondary_profile=secondary,
        flags=tuple({flag.code: flag for flag in flags}.values()),
    )


def _no_match(update: Update, profiles: Profiles) -> Unavailable:
    if not update.simulated and all(each.simulated for each in profiles.profiles):
        return Unavailable(
            "no_profile", "The loaded profiles are of simulated errors, and this event is real."
        )
    return Unavailable("no_profile", "No loaded profile is for either of these objects or their types.")


def _cautions(profile: Profile | None, role: Role, update: Update) -> list[Flag]:
    if profile is None:
        return []
    flags = [flag for flag in profile.flags if flag.code not in _FIT_ONLY_FLAGS]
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
