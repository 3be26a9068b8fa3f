"""A set of profiles, with the rule for which of them an update takes."""

from __future__ import annotations

import os
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from closepass.common.caching import cached_property
from closepass.common.errors import InputError
from closepass.common.files import write_atomically
from closepass.messages.model import Rejection, SpaceObject, Update
from closepass.realism.mixtures.mixture import MixtureKind
from closepass.realism.profiles import profile_format
from closepass.realism.profiles.profile import Profile, variance_range
from closepass.realism.profiles.subject import Role
from closepass.realism.typical.tail import Typical
from closepass.results import Result, jsonable
from closepass.results.wording import count_text

if TYPE_CHECKING:
    import pandas as pd

VarianceRange = tuple[float, float]
_SHIPPED = Path(__file__).parents[1] / "typical" / "shipped.json"


@dataclass(frozen=True, eq=False, repr=False)
class Profiles(Result):
    """Realism profiles by object and horizon, and the method whose Pc is reported."""

    profiles: tuple[Profile, ...]
    method: MixtureKind = MixtureKind.MATRIX
    rejected: tuple[Rejection, ...] = ()  # what the fit left out; this is not saved to the file
    fallback: Typical | None = None  # used where neither object of an update has a profile

    @staticmethod
    @cache
    def typical() -> Profiles:
        """Return the set that holds only the shipped tail.

        That tail is typical of low orbits and good to an order of magnitude. It is no measurement of any
        object.
        """
        return Profiles.load(_SHIPPED)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Profiles:
        """Read a file that `save` wrote. Raises `InputError` if it is unreadable, damaged or too new."""
        try:
            return cls.from_bytes(str(path), Path(path).read_bytes())
        except OSError as error:
            raise InputError(f"{path}: cannot be read: {error.strerror}.") from error

    @classmethod
    def from_bytes(cls, name: str, data: bytes) -> Profiles:
        """Read the bytes of a profile file. `name` is used only in error messages."""
        profiles, method, fallback = profile_format.decode(name, data)
        return cls(profiles, method, fallback=fallback)

    def save(self, path: str | os.PathLike[str]) -> None:
        write_atomically(path, self.to_bytes())

    def to_bytes(self) -> bytes:
        return profile_format.encode(self.profiles, self.method, self.fallback)

    def or_typical(self) -> Profiles:
        """Return these profiles, with the typical tail as the fallback if they have none."""
        return self if self.fallback else replace(self, fallback=Profiles.typical().fallback)

    def updated(self, newer: Profiles) -> Profiles:
        """Return these profiles together with `newer`, and with its method.

        A subject that `newer` has loses all its old profiles, at every horizon.
        """
        replaced = {(each.simulated, each.subject.at(None)) for each in newer.profiles}
        kept = [each for each in self.profiles if (each.simulated, each.subject.at(None)) not in replaced]
        return Profiles((*newer.profiles, *kept), newer.method, fallback=newer.fallback or self.fallback)

    def for_update(self, update: Update) -> tuple[Profile | None, Profile | None]:
        """Return the primary's profile and the secondary's, or None for an object that has none.

        An object takes its own profile, else that of its type, else that of its role. Among those it takes
        the nearest horizon. A profile of simulated errors is never given to a real update.
        """
        return (
            self._nearest(update, update.primary, Role.PRIMARY),
            self._nearest(update, update.secondary, Role.SECONDARY),
        )

    def variance_ranges(self, update: Update) -> tuple[VarianceRange | None, VarianceRange | None]:
        """Return the range of variance factors that each object's profile supports, for the robust interval.

        The typical tail says nothing of errors smaller than stated, so its range starts at 1.
        """
        taken = self.for_update(update)
        if self.fallback and not any(taken):
            ends = 1.0, self.fallback.tail.sigma_factor**2
            return ends, ends
        primary, secondary = (variance_range(each.mixtures[self.method]) if each else None for each in taken)
        return primary, secondary

    @property
    def summary(self) -> str:
        if self.fallback and not self.profiles:
            return self.fallback.summary
        if len(self.profiles) == 1:
            return self.profiles[0].summary
        errors = sum(each.count for each in self.profiles)
        return f"{count_text(len(self.profiles), 'profile')} from {count_text(errors, 'error')}."

    def to_dict(self) -> dict[str, Any]:
        return jsonable({"method": self.method, "profiles": self.profiles, "typical": self.fallback})

    def to_frame(self) -> pd.DataFrame:
        import pandas as pd

        return pd.json_normalize(self.to_dict()["profiles"])

    def _nearest(self, update: Update, body: SpaceObject, role: Role) -> Profile | None:
        for key in (
            (body.id, None, None),
            (None, body.object_type, None),
            (None, None, role),
            (None, None, Role.BOTH),
        ):
            suitable = [
                each
                for each in self._index.get(key, ())
                if (update.simulated or not each.simulated)
                and each.subject.operator_ephemeris in (None, body.ephemeris is not None)
            ]
            if suitable:
                return min(suitable, key=lambda each: _horizon_gap(each, update))
        return None

    @cached_property
    def _index(self) -> dict[tuple[str | None, str | None, Role | None], list[Profile]]:
        """The profiles by their subject's object id, object type and role."""
        index = defaultdict(list)
        for each in self.profiles:
            subject = each.subject
            index[subject.object_id, subject.object_type, subject.role].append(each)
        return dict(index)


def _horizon_gap(profile: Profile, update: Update) -> float:
    """Return the days between a profile's horizon and the update's, or infinity if the profile has none."""
    horizon_days = profile.subject.horizon_days
    return float("inf") if horizon_days is None else abs(horizon_days - update.days_to_tca)
