"""The part of the robust view that says how wrong the covariances would have to be to change the colour.

A "margin" is the factor on the sigmas at which the colour changes. The page shows factors on sigma, while the
settings hold factors on variance, which are their squares.
"""

import math
from functools import partial

import panel as pn

from closepass.assessment import Assessment
from closepass.results.levels import Level
from closepass.robust import DEFAULT_VARIANCE_RANGE, RobustInterval
from closepass.robust.curves import SigmaCurves, sigma_curves
from closepass.robust.margins import factor_text
from closepass.robust.plane import Range
from closepass_dashboard import markup
from closepass_dashboard.background import Job
from closepass_dashboard.views.parts import ViewPart
from closepass_dashboard.views.robust.plots import CURVE_STYLES, sigma_plot
from closepass_dashboard.widgets.layout import row
from closepass_dashboard.widgets.text import Text

_SETTINGS = {"Primary": "primary_variance_range", "Secondary": "secondary_variance_range"}
_SLIDER_FACTORS = (0.1, 0.15, 0.2, 0.3, 0.5, 0.7, 1.0, 1.5, 2.0, 3.0, 5.0, 7.0, 8.0, 10.0)  # on sigma
_GUIDE = "The colour changes where a curve leaves its zone (○). ■ is Pc as stated, and ◆ its peak."
_SIDE_PX = 300


class MarginsPart(ViewPart):
    """Pc against a factor on the sigmas, with a table of margins and sliders for the assumed range."""

    def _build(self) -> list[pn.viewable.Viewable]:
        self._job = Job(self.state.tab)
        self._curves: SigmaCurves | None = None
        self._positions: dict[str, tuple[int, ...]] = {}
        self._from_profile: dict[str, Range] = {}
        self._sliders = {
            role: pn.widgets.IntRangeSlider(
                label=role, end=len(_SLIDER_FACTORS) - 1, show_value=False, width=_SIDE_PX - 20, margin=(2, 8)
            )
            for role in _SETTINGS
        }
        for role, slider in self._sliders.items():
            slider.param.watch(partial(self._slide, role), "value")
        self._reset = pn.widgets.Button(label="Reset", margin=(6, 0, 0, 0))
        self._reset.on_click(
            lambda _: self.change(**dict.fromkeys(_SETTINGS.values(), DEFAULT_VARIANCE_RANGE))
        )
        self._adopt = pn.widgets.Button(margin=(6, 8, 0, 0))
        self._adopt.on_click(lambda _: self.change(**self._from_profile))
        self._plot, self._table, self._offer = self.new_plot(370), Text(), Text()
        side = pn.Column(
            self._table,
            *self._sliders.values(),
            row(self._adopt, self._reset),
            self._offer,
            width=_SIDE_PX,
            margin=(0, 0, 0, 14),
        )
        return [row(self._plot, side)]

    def show(self, assessment: Assessment) -> None:
        self._job.cancel()
        interval = assessment.require("robust")
        self._table.show(markup.table(("Errors of", "Smaller", "Larger"), _margin_rows(interval)))
        self._show_ranges(assessment, interval)
        # The curves do not depend on the sliders' range, so they can be reused when only that has changed.
        known = self._curves
        if known and known.interval.risk is interval.risk and known.interval.margins == interval.margins:
            self._draw(SigmaCurves(interval, known.curves))
        elif interval.is_quick:
            self._draw(sigma_curves(interval))
        else:
            self._show_lead(interval, "Computing the curves…")
            self._plot.show(sigma_plot(interval))
            self._job.start(partial(sigma_curves, interval), self._draw, partial(self._show_lead, interval))

    def _draw(self, curves: SigmaCurves) -> None:
        self._curves = curves
        self._show_lead(curves.interval, curves.peak_text)
        self._plot.show(sigma_plot(curves.interval, curves))

    def _show_lead(self, interval: RobustInterval, about_curves: str) -> None:
        green = interval.thresholds.green
        self._lead.show(
            markup.finding(interval.summary),
            markup.aside(f"{_GUIDE} {about_curves}"),
            markup.warnings(flag for flag in interval.flags if flag.warns(green)),
            markup.notes(flag for flag in interval.flags if not flag.warns(green)),
        )

    def _show_ranges(self, assessment: Assessment, interval: RobustInterval) -> None:
        """Set the sliders to the ranges in use, and offer the ranges that the realism profile supports."""
        for (role, slider), limits in zip(self._sliders.items(), interval.variance_ranges, strict=True):
            self._positions[role] = tuple(map(_slider_position, limits))
            slider.param.update(
                label=f"Range for the {role.lower()}'s sigmas, {_range_text(limits)}",
                value=self._positions[role],
            )
        self._reset.disabled = set(interval.variance_ranges) == {DEFAULT_VARIANCE_RANGE}
        profiles, realism = assessment.settings.realism, assessment.realism
        ranges = profiles.variance_ranges(assessment.headline.update) if profiles else (None, None)
        offered = {role: limits for role, limits in zip(_SETTINGS, ranges, strict=True) if limits}
        self._from_profile = {_SETTINGS[role]: limits for role, limits in offered.items()}
        self._adopt.param.update(label="Use the profile's range", visible=bool(offered))
        if realism and realism.measured:
            profile = "realism profile"
        else:
            profile = "typical profile, which is not measured on these objects,"
        spans = ", ".join(f"{_range_text(limits)} for the {role.lower()}" for role, limits in offered.items())
        if len(offered) == 2 and ranges[0] == ranges[1]:
            spans = _range_text(offered["Primary"])
        self._offer.show(markup.aside(f"The {profile} supports {spans}.") if offered else "")

    def _slide(self, role: str, _: object) -> None:
        """Change the setting when the analyst moves a slider, but not when `_show_ranges` does."""
        positions = self._sliders[role].value
        if positions != self._positions.get(role):
            variance_range = tuple(round(_SLIDER_FACTORS[position] ** 2, 6) for position in positions)
            self.change(**{_SETTINGS[role]: variance_range})


def _margin_rows(interval: RobustInterval) -> list[tuple[str, str, str]]:
    def cell(factor: float | None, level: Level | None) -> str:
        if factor is None or level is None:
            return "no change" if interval.margins_are_complete else "none found"
        return f"×{factor_text(factor)}: {level}"

    return [
        (
            CURVE_STYLES[name][0],
            cell(margin.smaller, margin.level_if_smaller),
            cell(margin.larger, margin.level_if_larger),
        )
        for name, margin in interval.margins.by_name().items()
    ]


def _range_text(variance_range: Range) -> str:
    """Write a range of factors on variance as factors on sigma."""
    return " to ".join(f"×{factor_text(math.sqrt(limit))}" for limit in variance_range)


def _slider_position(variance_factor: float) -> int:
    """Return the slider position whose factor is nearest to this one, on a logarithmic scale."""
    distances = [abs(math.log(factor**2 / variance_factor)) for factor in _SLIDER_FACTORS]
    return distances.index(min(distances))
