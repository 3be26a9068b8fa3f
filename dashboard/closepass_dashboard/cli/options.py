"""The options that several commands take."""

import glob
import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import Annotated, Any

from cyclopts import Parameter

from closepass.common.clock import SYSTEM_CLOCK
from closepass.common.errors import InputError
from closepass.messages import check_columns, parse_time
from closepass.settings import Settings, settings_with
from closepass_dashboard.cli.console import UsageError


def expanded(paths: Iterable[str | Path]) -> list[Path]:
    """Return the paths with their wildcards expanded, because Windows shells do not expand them."""
    found = []
    for path in map(str, paths):
        is_pattern = any(mark in path for mark in "*?") and not os.path.lexists(path)
        # Brackets are not wildcards on Windows, and are common in names, so they are escaped.
        matches = glob.glob(path.replace("[", "[[]"), recursive=True) if is_pattern else []  # noqa: PTH207
        found += sorted(matches) or [path]
    return list(map(Path, found))


def paths_parameter(**keywords: Any) -> Parameter:
    """Return the Cyclopts parameter for a list of paths whose wildcards are expanded."""
    return Parameter(
        negative_iterable=(), converter=lambda _, tokens: expanded(t.value for t in tokens), **keywords
    )


Paths = Annotated[list[Path], paths_parameter(name="PATH", help="Files, folders or archives.")]


@Parameter(name="*")
@dataclass(frozen=True, kw_only=True)
class AssessmentOptions:
    # Cyclopts turns each field into an option, and shows the string below it as its help.
    hbr: float | None = None
    "Combined hard-body radius in metres, in place of the messages' own."
    realism: Path | None = None
    "A profile from `closepass realism fit`, or `typical` for the shipped one."
    trend_model: Path | None = None
    "A model from `closepass trend fit`, in place of the shipped one."
    red: float | None = None
    "An event is red at this Pc or above. The default is 1e-4."
    green: float | None = None
    "An event is green below this Pc. The default is 1e-7."
    decision_days: float | None = None
    "Days before TCA at which the decision falls. The default is 2."
    fleet: Path | None = None
    "A fleet file: each satellite's radius, mass, propulsion, lead time and thresholds."
    sizes: Path | None = None
    "A table of other objects' radii and masses, in the layout of NASA's."
    now: str | None = None
    "A time in UTC, or `clock`. The default is the creation of the newest message."
    column: Annotated[tuple[str, ...], Parameter(negative_iterable=())] = ()
    "NAME=HEADER: a table's own header for primary_id, secondary_id, created, tca, pc, miss_m or series."

    @property
    def columns(self) -> dict[str, str]:
        """The headers that --column gives, by our names for the columns."""
        pairs = [each.partition("=") for each in self.column]
        for name, equals, header in pairs:
            if not (name.strip() and header.strip()):
                raise UsageError(f"--column takes NAME=HEADER, such as pc=cdmPc, not {name}{equals}{header}.")
        columns = {name.strip(): header.strip() for name, _, header in pairs}
        try:
            check_columns(columns)
        except InputError as error:
            raise UsageError(f"--column: {error}") from None
        return columns

    def settings(self, base: Settings | None = None) -> Settings:
        """Return `base`, or the default settings, with the options that were given."""
        base = base or Settings()
        try:
            thresholds = replace(base.thresholds, **_given(red=self.red, green=self.green))
            given = _given(hbr_m=self.hbr, decision_days=self.decision_days, now=_moment(self.now))
            numbers = replace(base, thresholds=thresholds, **given)
        except InputError as error:
            raise UsageError(str(error)) from None
        files = _given(realism=self.realism, trend_model=self.trend_model, fleet=self.fleet, sizes=self.sizes)
        return settings_with(numbers, **files)


def _moment(text: str | None) -> datetime | None:
    """Return the time that --now names."""
    if text is None:
        return None
    if text == "clock":
        return SYSTEM_CLOCK.now()
    try:
        return parse_time(text)
    except InputError as error:
        raise InputError(f"--now takes a time or `clock`: {error}") from None


def _given(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}
