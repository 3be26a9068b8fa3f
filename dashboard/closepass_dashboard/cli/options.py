"""The options that several commands take."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any

from cyclopts import Parameter

from closepass.assessment import settings_with
from closepass.errors import InputError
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
    red: float | None = None
    "An event is red at this Pc or above. The default is 1e-4."
    green: float | None = None
    "An event is green below this Pc. The default is 1e-7."
    decision_days: float | None = None
    "Days before TCA at which the decision falls. The default is 2."

    def settings(self, base: Settings | None = None) -> Settings:
        """`base`, or the defaults, with the options that were given."""
        base = base or Settings()
        try:
            thresholds = replace(base.thresholds, **_given(red=self.red, green=self.green))
            numbers = replace(
                base, thresholds=thresholds, **_given(hbr_m=self.hbr, decision_days=self.decision_days)
            )
        except InputError as error:
            raise UsageError(str(error)) from None
        return settings_with(numbers, **_given(realism=self.realism, trend_model=self.trend_model))


def _given(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}
