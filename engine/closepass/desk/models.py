"""The fitted models that a workspace keeps: realism profiles and a trend model.

None of them sets a colour.
"""

import json
from collections.abc import Callable
from dataclasses import asdict, replace
from typing import Any

from closepass.common import schema
from closepass.common.errors import InputError
from closepass.realism import Profiles
from closepass.realism.profiles.learning import FitStatus
from closepass.trend import TrendModel
from closepass.workspace import Workspace

# The names under which the workspace keeps them.
_CHOSEN, _LEARNED, _FIT_STATUS, _TREND = "realism", "learned realism", "realism lesson", "trend model"
_FIT_STATUS_VERSION = 1


class StoredModels:
    """Each model stays the same object while it is unchanged, so that cached assessments stay valid."""

    def __init__(self, workspace: Workspace) -> None:
        self.chosen_profile: Profiles | None = None
        self.learned_profile: Profiles | None = None
        # The chosen profile, or else the learned one, with the typical profile for all that it does not
        # cover.
        self.profile_in_use = Profiles.typical().or_typical()
        self.trend_model: TrendModel | None = None
        self._workspace = workspace
        self._checksums: dict[str, str] = {}

    def reload(self) -> None:
        checksums, before = self._workspace.model_checksums(), self.chosen_profile or self.learned_profile

        def stored(name: str, known: Any, parse: Callable[[str, bytes], Any]) -> Any:
            if checksums.get(name) == self._checksums.get(name):
                return known
            data = self._workspace.model(name)
            return parse(f"The workspace's {name}", data) if data else None

        self.chosen_profile = stored(_CHOSEN, self.chosen_profile, Profiles.from_bytes)
        self.learned_profile = stored(_LEARNED, self.learned_profile, Profiles.from_bytes)
        self.trend_model = stored(_TREND, self.trend_model, TrendModel.from_bytes)
        self._checksums = checksums
        if (own := self.chosen_profile or self.learned_profile) is not before:
            self.profile_in_use = (own or Profiles.typical()).or_typical()

    def choose_profile(self, profiles: Profiles | None) -> None:
        """Keep the analyst's choice of profile. None leaves the choice to the workspace again."""
        if profiles and profiles.fallback is Profiles.typical().fallback:
            # The typical profile is not stored, so that a later release's is taken.
            profiles = replace(profiles, fallback=None)
        self._workspace.save_model(_CHOSEN, profiles.to_bytes() if profiles else None)

    def choose_trend_model(self, model: TrendModel | None) -> None:
        self._workspace.save_model(_TREND, model.to_bytes() if model else None)

    def save_learned(self, profiles: Profiles | None, status: FitStatus) -> None:
        with self._workspace.transaction():
            self._workspace.save_model(_LEARNED, profiles.to_bytes() if profiles else None)
            document = {"version": _FIT_STATUS_VERSION, **asdict(status)}
            self._workspace.save_model(_FIT_STATUS, json.dumps(document).encode())

    def fit_status(self) -> FitStatus:
        """Return how far the learning of a profile has come. What cannot be read is learned again."""
        try:
            stored = schema.parse_json(self._workspace.model(_FIT_STATUS) or "{}")
            is_ours = isinstance(stored, dict) and stored.get("version") == _FIT_STATUS_VERSION
            return schema.checked(stored, FitStatus) if is_ours else FitStatus()
        except InputError:
            return FitStatus()

    def profile_text(self, in_use: Profiles | None) -> str:
        """Say which profile `in_use` is, and what a measured one still needs."""
        if in_use is not self.profile_in_use:
            return "In use: the profile that was given for this run." if in_use else "No profile is in use."
        if self.chosen_profile and self.chosen_profile.profiles:
            return (
                "In use: the profile that was chosen for this workspace, "
                "and the typical one where it has none."
            )
        if self.chosen_profile:
            return "In use: the typical profile, by choice."
        status = self.fit_status()
        if status.learned:
            return f"In use: a profile learned from {status.usable_events:,} events here. {status.summary}"
        return f"In use: the typical profile. {status.summary}"
