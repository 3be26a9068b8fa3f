"""The part of the Robust view that bounds one message's Pc."""

import math
from functools import partial

import panel as pn

from closepass.assessment import Assessment
from closepass.robust import DEFAULT_VARIANCE_RANGE
from closepass.robust.interval import Range
from closepass_dashboard import markup
from closepass_dashboard.views.parts import Part
from closepass_dashboard.views.robust.plots import SIGMA_FACTORS, end_ellipses, interval_scale, pc_surface
from closepass_dashboard.widgets.layout import row
from closepass_dashboard.widgets.text import Text

_SETTINGS = {"Primary": "primary_variance_range", "Secondary": "secondary_variance_range"}
_GUIDE = (
    "Set how wrong each object's stated sigmas might be. If the whole bar lies in one zone, the "
    "decision does not hang on the covariances."
)


class IntervalPart(Part):
    def _build(self) -> list[pn.viewable.Viewable]:
        self._shown: dict[str, tuple[int, ...]] = {}
        self._from_profile: dict[str, Range] = {}
        self._sliders = {
            role: pn.widgets.IntRangeSlider(
                start=0, end=len(SIGMA_FACTORS) - 1, show_value=False, width=250, margin=(0, 24, 0, 6)
            )
            for role in _SETTINGS
        }
        self._captions = {role: Text(width=250) for role in _SETTINGS}
        sliders = [pn.Column(self._captions[role], self._sliders[role], margin=0) for role in _SETTINGS]
        for role, slider in self._sliders.items():
            slider.param.watch(partial(self._slide, role), "value")
        reset = pn.widgets.Button(label="Reset", margin=(4, 8, 0, 0))
        reset.on_click(lambda _: self.change(**dict.fromkeys(_SETTINGS.values(), DEFAULT_VARIANCE_RANGE)))
        self._adopt = pn.widgets.Button(label="Use the realism profile's ranges", margin=(4, 0, 0, 0))
        self._adopt.on_click(lambda _: self.change(**self._from_profile))
        self._scale, self._surface, self._ellipses = (
            self.new_plot(115),
            self.new_plot(400),
            self.new_plot(400),
        )
        return [row(*sliders, reset, self._adopt), self._scale, row(self._surface, self._ellipses)]

    def show(self, assessment: Assessment) -> None:
        interval, profiles = assessment.require("robust"), assessment.settings.realism
        self._lead.show(
            markup.finding(interval.summary), markup.aside(_GUIDE), markup.warnings(interval.flags)
        )
        for (role, slider), limits in zip(self._sliders.items(), interval.variance_ranges, strict=True):
            low, high = map(math.sqrt, limits)
            self._shown[role] = _notch(low), _notch(high)
            self._captions[role].show(f"{role}'s sigmas: ×{low:.2g} to ×{high:.2g}")
            slider.value = self._shown[role]
        ranges = profiles.variance_ranges(assessment.headline.update) if profiles else (None, None)
        self._from_profile = {
            key: limits for key, limits in zip(_SETTINGS.values(), ranges, strict=True) if limits
        }
        self._adopt.visible = bool(self._from_profile)
        self._scale.show(interval_scale(interval))
        self._surface.show(pc_surface(interval))
        self._ellipses.pane.visible = interval.encounter is not None
        if interval.encounter:
            self._ellipses.show(end_ellipses(interval, interval.encounter))

    def _slide(self, role: str, _: object) -> None:
        notches = self._sliders[role].value
        if notches != self._shown.get(role):
            self.change(**{_SETTINGS[role]: tuple(round(SIGMA_FACTORS[notch] ** 2, 6) for notch in notches)})


def _notch(sigma_factor: float) -> int:
    return min(
        range(len(SIGMA_FACTORS)), key=lambda notch: abs(math.log(SIGMA_FACTORS[notch] / sigma_factor))
    )
