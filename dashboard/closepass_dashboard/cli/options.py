"""The options that several commands take."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from closepass.assessment import settings_with
from closepass.errors import InputError
from closepass.levels import DEFAULT_THRESHOLDS, Thresholds
from closepass.settings import Settings
from closepass_dashboard.cli.console import UsageError

Paths = Annotated[
    list[Path], Parameter(name="PATH", help="Files, folders or archives.", negative_iterable=())
]


@Parameter(name="*")
@dataclass(frozen=True, kw_only=True)
class AssessmentOptions:
    hbr: float | None = None
    "Combined hard-body radius in metres, in place of the messages' own."
    realism: Path | None = None
    "A profile from `closepass realism fit`."
    trend_model: Path | None = None
    "A model from `closepass trend fit`, in place of the shipped one."
    red: float = DEFAULT_THRESHOLDS.red
    "An event is red at this Pc or above."
    green: float = DEFAULT_THRESHOLDS.green
    "An event is green below this Pc."
    decision_days: float = Settings().decision_days
    "Days before TCA at which the decision falls."

    def settings(self) -> Settings:
        try:
            thresholds = Thresholds(self.red, self.green)
            numbers = Settings(hbr_m=self.hbr, thresholds=thresholds, decision_days=self.decision_days)
        except InputError as error:
            raise UsageError(str(error)) from None
        return settings_with(numbers, realism=self.realism, trend_model=self.trend_model)
