"""The parts of the realism view that give this event's Pc."""

from contextlib import suppress

import panel as pn

from closepass.assessment import Assessment
from closepass.errors import Unavailable
from closepass.realism import MixtureKind, Role, realistic_pc, what_if
from closepass.realism.supposition import pc_or_nan
from closepass_dashboard import markup
from closepass_dashboard.views.parts import Part
from closepass_dashboard.views.realism.plots import pc_by_method, what_if_curves
from closepass_dashboard.widgets.text import Text

_ROLES = (Role.PRIMARY, Role.SECONDARY)
_SIGMA_FACTORS = (0.1, 0.15, 0.2, 0.25, 0.33, 0.4, 0.5, 0.75, 1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 7.0, 10.0)


class MixturePart(Part):
    def _build(self) -> list[pn.viewable.Viewable]:
        self._scale, self._details = self.new_plot(300), Text(margin=(10, 0, 0, 0))
        self._ranges: dict[str, tuple[float, float]] = {}
        self._adopt = pn.widgets.Button(label="Use these ranges in the robust interval", margin=(2, 0))
        self._adopt.on_click(lambda _: self.change(**self._ranges))
        return [self._scale, self._details, self._adopt]

    def show(self, assessment: Assessment) -> None:
        realism, latest, settings = assessment.require("realism"), assessment.headline, assessment.settings
        assert settings.realism is not None
        results = [realism]
        for method in MixtureKind:
            if method is not realism.method:
                with suppress(Unavailable):
                    results.append(realistic_pc(latest.update, latest.risk, settings.realism, method=method))
        self._lead.show(
            markup.finding(realism.summary),
            markup.aside(
                "Each mixture replaces the stated covariance by several, weighted to match past errors. "
                f"Reported: {realism.method.label.lower()}. Only the stated Pc sets the colour."
            ),
        )
        self._scale.show(pc_by_method(results, settings.thresholds))
        ranges = dict(zip(_ROLES, settings.realism.variance_ranges(latest.update), strict=True))
        self._ranges = {f"{role}_variance_range": ends for role, ends in ranges.items() if ends}
        self._adopt.disabled = all(getattr(settings, name) == ends for name, ends in self._ranges.items())
        rows = []
        for role, ends in ranges.items():
            name = f"{role.capitalize()}: {getattr(assessment, role).name}"
            if (profile := realism.profiles.get(role)) and ends:
                origin = f"{profile.subject}, from {profile.source}"
                spread = "×{:.2g} to ×{:.2g}".format(*(end**0.5 for end in ends))
                rows.append((name, origin, f"{profile.count:,}", f"×{profile.sigma_factor:.2f}", spread))
            else:
                rows.append((name, "none: taken as stated", "", "", ""))
        header = "Object", "Profile", "Errors", "Typical sigma factor", "Plausible range"
        self._details.show(markup.table(header, rows), markup.warnings(realism.flags))


class WhatIfPart(Part):
    def _build(self) -> list[pn.viewable.Viewable]:
        options = {f"×{factor:g}": factor for factor in _SIGMA_FACTORS}
        self._sliders = [
            pn.widgets.DiscreteSlider(
                label=f"{role.capitalize()}'s sigmas", options=options, value=1.0, width=300
            )
            for role in _ROLES
        ]
        for slider in self._sliders:
            slider.param.watch(self.refresh, "value")
        self._curves = self.new_plot(440)
        return [pn.Row(*self._sliders, margin=0), self._curves]

    def show(self, assessment: Assessment) -> None:
        risk, thresholds = assessment.headline.risk, assessment.settings.thresholds
        primary, secondary = (slider.value for slider in self._sliders)
        supposed = what_if(risk, primary, secondary, thresholds)
        missing = assessment.unavailable.get("realism")
        self._lead.show(
            markup.finding(markup.tag("what-if"), " ", supposed.summary),
            markup.aside(
                "These factors are your supposition, not a measurement. ",
                f"{missing.text} “Fit a profile” measures them." if missing else "",
            ),
        )
        pcs: dict[str, list[float]] = {
            Role.PRIMARY: [pc_or_nan(risk, factor, secondary) for factor in _SIGMA_FACTORS],
            Role.SECONDARY: [pc_or_nan(risk, primary, factor) for factor in _SIGMA_FACTORS],
        }
        self._curves.show(what_if_curves(supposed, _SIGMA_FACTORS, pcs, thresholds))
