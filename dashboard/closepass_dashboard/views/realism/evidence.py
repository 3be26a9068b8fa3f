"""The parts of the realism view that show the errors behind a profile."""

import panel as pn

from closepass.assessment import Assessment
from closepass.realism import Profile, Role
from closepass.realism.whitening.autocorrelation import null_band
from closepass_dashboard import markup
from closepass_dashboard.views.parts import Part
from closepass_dashboard.views.realism.evidence_plots import autocorrelation_plot, distance_tails
from closepass_dashboard.views.realism.plots import METHOD_LABELS
from closepass_dashboard.widgets.layout import row
from closepass_dashboard.widgets.text import Text


class _ProfilePart(Part):
    """Shows one of the event's profiles, with a choice where both objects have one."""

    def _build(self) -> list[pn.viewable.Viewable]:
        options = {role.capitalize(): role for role in (Role.SECONDARY, Role.PRIMARY)}
        self._role = pn.widgets.RadioButtonGroup(options=options, margin=(0, 0, 4, 0))
        self._role.param.watch(self.refresh, "value")
        self._figure, self._notes = self.new_plot(460), Text(width=330, margin=(28, 0, 0, 16))
        return [self._role, row(self._figure, self._notes)]

    def _profile(self, assessment: Assessment) -> Profile:
        profiles = assessment.require("realism").profiles
        self._role.visible = len(set(profiles.values())) > 1
        return profiles.get(self._role.value) or next(iter(profiles.values()))


class DistancesPart(_ProfilePart):
    def show(self, assessment: Assessment) -> None:
        profile = self._profile(assessment)
        self._lead.show(
            markup.finding(profile.summary),
            markup.aside(
                "Right covariances put the points on the grey line. Points to its right mean that errors are "
                "larger than stated; the best mixture follows them into the tail."
            ),
        )
        self._figure.show(distance_tails(profile))
        scores = [
            (METHOD_LABELS[name], f"{each.cramer_von_mises:.2f}", f"{each.log_likelihood:.2f}")
            for name, each in profile.scores.items()
        ]
        self._notes.show(
            markup.heading("Scores on errors that the fit had not seen"),
            markup.table(("Model", "Misfit", "Log-likelihood"), scores),
            markup.aside(
                "Five folds. Misfit is the Cramér-von Mises statistic of the sizes: about 0.2 is ideal. "
                "Log-likelihood also sees direction: higher is better."
            ),
            markup.aside(
                f"The matrix mixture's chains agree to R-hat {profile.matrix.r_hat:.3f} (1 is ideal), with "
                f"{profile.matrix.effective_draws:.0f} effective draws."
            ),
            markup.warnings(profile.flags),
        )


class AutocorrelationPart(_ProfilePart):
    def show(self, assessment: Assessment) -> None:
        profile = self._profile(assessment)
        whitening = profile.whitening
        self._figure.pane.visible, self._notes.pane.visible = whitening is not None, False
        if whitening is None:
            self._lead.show(
                *(markup.finding(flag.text) for flag in profile.flags if flag.code == "not_whitened"),
                markup.aside("The test and the whitening need residuals of one object with an epoch column."),
            )
            return
        before, after = (
            int((abs(lags) > null_band(whitening.count)).sum())
            for lags in (whitening.before, whitening.after)
        )
        self._lead.show(
            markup.finding(
                f"For {profile.subject}, {before} of {whitening.before.size} lags lie outside the band "
                f"before whitening and {after} after. Chance alone gives about 2."
            ),
            markup.aside(
                "Successive orbit fits share tracking, so their errors resemble one another. Whitening "
                f"removes that ({whitening.model.label} model), so that each error counts once."
            ),
        )
        self._figure.show(autocorrelation_plot(whitening))
