"""The conjunction plane: where the secondary could pass the primary."""

import panel as pn
from markupsafe import Markup

from closepass.assessment import Assessment
from closepass.probability import Cloud, Risk, error_cloud
from closepass.probability.checks.cloud import CONTOUR_SIGMAS, SAMPLED_MISSES
from closepass.wording import count_text, distance_text, pc_text, speed_text
from closepass_dashboard import markup
from closepass_dashboard.plots.style import BLUE, BROWN, GREY, PINK
from closepass_dashboard.views.base import View
from closepass_dashboard.views.plane.plots import Scale, plane_plot
from closepass_dashboard.widgets.layout import column, row
from closepass_dashboard.widgets.text import Text

_SWATCH = Markup('<span style="display: inline-block; border-radius: 50%; color: {}; {}"></span>')
_OUTLINE = "width: 14px; height: 8px; border: 1.5px solid"
_AREA = f"{_OUTLINE}; background: color-mix(in srgb, currentColor 35%, transparent)"
_DOT = "width: 6px; height: 6px; margin-left: 5px; background: currentColor"
_GUIDE = (
    "The view is along the relative velocity, with the primary at the origin. "
    "Pc is the share of the blue cloud that falls in the hard-body disc."
)


class PlaneView(View):
    """The hard body, the miss and its errors, in the plane normal to the relative velocity."""

    def _build(self) -> pn.Column:
        self._lead, self._beside = Text(), Text(width=260, margin=(0, 0, 0, 16))
        self._scale = pn.widgets.RadioButtonGroup(options=[each.value for each in Scale], margin=(0, 0, 4, 0))
        self._scale.param.watch(self.refresh, "value")
        self._chart = self.new_plot(540)
        return column(self._lead, row(column(self._scale, self._chart), self._beside))

    def _show(self, assessment: Assessment) -> None:
        risk = assessment.headline.risk
        cloud = error_cloud(risk, [(each.days_to_tca, each.risk) for each in assessment.updates[:-1]])
        self._lead.show(markup.finding(risk.summary), markup.aside(_GUIDE))
        self._chart.show(plane_plot(cloud, Scale(self._scale.value)))
        reason = markup.paragraph(risk.reason) if risk.pc is not None else ""
        flags = [flag for flag in risk.flags if flag.code != "classic_fails" and flag.text != risk.summary]
        self._beside.show(_figures(risk), _key(risk, cloud), reason, markup.warnings(flags))


def _figures(risk: Risk) -> Markup:
    rows = [("Estimated miss", distance_text(risk.miss_m)), ("Relative speed", speed_text(risk.speed_mps))]
    if risk.classic:
        _, _, sigma_major_m, sigma_minor_m = risk.classic.principal
        rows += [
            ("Sigma, long axis", distance_text(sigma_major_m)),
            ("Sigma, across", distance_text(sigma_minor_m)),
        ]
    if risk.encounter:
        rows.append(("Sigmas to the disc's centre", f"{risk.encounter.sigmas:,.1f}"))
    return markup.table((), rows)


def _key(risk: Risk, cloud: Cloud) -> Markup:
    entries = [(PINK, _AREA, f"Hard body, radius {distance_text(cloud.hbr_m)}, and the line to the miss")]
    bent = len(cloud.classic_m) > 0
    if cloud.contours_m:
        entries.append(
            (BLUE, _AREA, "Errors at 1, 2 and 3 sigma" + (", bent along the orbit" if bent else ""))
        )
    if len(cloud.samples_m):
        entries.append(
            (
                BLUE,
                _DOT,
                f"Closest approaches of {SAMPLED_MISSES:,} simulated orbit pairs; some are out of view",
            )
        )
    if bent:
        classic = (
            f"The classic method's straight {CONTOUR_SIGMAS[-1]}-sigma ellipse (Pc {pc_text(risk.pc_2d)})"
        )
        entries.append((BROWN, _OUTLINE, classic))
    if cloud.earlier:
        earlier = count_text(len(cloud.earlier), "earlier update")
        entries.append((GREY, _DOT, f"{earlier}, fading with age; ellipses at 1 sigma"))
    return markup.table((), [(_SWATCH.format(colour, style), text) for colour, style, text in entries])
