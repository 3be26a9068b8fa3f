"""Fitting a realism profile, and the evidence for the profiles in use."""

from itertools import islice
from typing import Any

import panel as pn

from closepass.batch import IN_PROCESS
from closepass.common.progress import Progress
from closepass.desk.learning import MOST_EVENTS
from closepass.realism import (
    Evidence,
    FitOptions,
    MixtureKind,
    Profile,
    Profiles,
    Role,
    Whitener,
    fit_profiles,
)
from closepass.realism.mixtures.matrix_fit import MOST_COMPONENTS
from closepass.realism.profiles.profile_format import is_profile_file
from closepass.realism.profiles.subject import FEWEST_ERRORS
from closepass_dashboard import markup
from closepass_dashboard.views.base import Tool
from closepass_dashboard.views.fitting import evidence
from closepass_dashboard.views.fitting.plots import autocorrelation_plot, distance_tails
from closepass_dashboard.widgets.file_drop import FileDrop, Files
from closepass_dashboard.widgets.layout import column, row
from closepass_dashboard.widgets.task import Task, Work
from closepass_dashboard.widgets.text import Text

_FIT, _ERRORS, _AUTOCORRELATION = "Fit a profile", "Past errors", "Autocorrelation"
_MOST_LISTED, _MOST_OFFERED = 8, 200
_GUIDE = (
    "Fit one from your predicted and definitive OEMs, from a residual table (columns r_m, t_m, n_m, cr_r, "
    "ct_r, ct_t, cn_r, cn_t, cn_n, and perhaps object_id, epoch and horizon_days), or from old CDMs. "
    f"It needs {FEWEST_ERRORS} predictions, rows or events. A saved profile can be dropped here too."
)


class FittingView(Tool):
    """Fit a realism profile to past errors, and see the evidence for it.

    "Fit a profile" takes predicted and definitive OEMs, a table of residuals, old CDMs or a saved profile.
    "Past errors" compares the sizes of the errors with each fitted model. "Autocorrelation" shows how much
    successive errors resemble each other, before and after whitening.

    Parameters
    ----------
    event : Event, optional
        Not needed, because the errors come from the files that are opened in the view.
    dark : bool, default False
        Whether to use the dark theme.
    **settings
        Keywords of `closepass.assess`. `realism` is the path of a profile whose evidence to show.

    Examples
    --------
    >>> import closepass_dashboard as views
    >>> view = views.FittingView(realism=views.SAMPLES.parent / "profile.json")

    End a notebook cell with `view` to show it.
    """

    def _build(self) -> pn.Column:
        self._choice = pn.widgets.RadioButtonGroup(
            options=[_FIT, _ERRORS, _AUTOCORRELATION], margin=(0, 12, 8, 0)
        )
        self._which = pn.widgets.Select(width=380, margin=(0, 0, 8, 0))
        self._choice.param.watch(self.refresh, "value")
        self._which.param.watch(self.refresh, "value")
        self._lead, self._notes = Text(), Text(width=330, margin=(28, 0, 0, 16))
        self._figure = self.new_plot(360)
        self._form, self._evidence = self._build_form(), row(self._figure, self._notes)
        return column(row(self._choice, self._which), self._lead, self._form, self._evidence)

    def _build_form(self) -> pn.Column:
        defaults = FitOptions()
        menus: dict[str, tuple[str, dict[str, Any]]] = {
            "method": ("Reported Pc", {each.label: each for each in MixtureKind}),
            "components": (
                "Matrix components",
                {str(count): count for count in range(2, MOST_COMPONENTS + 1)},
            ),
            "whitener": ("Whitening", {each.label: each for each in Whitener} | {"none": None}),
            "apply_to": ("Without object_id, apply to", {each.value: each for each in Role}),
        }
        self._options = {
            name: pn.widgets.Select(
                label=label, options=options, value=getattr(defaults, name), width=190, margin=(0, 12, 8, 0)
            )
            for name, (label, options) in menus.items()
        }
        self._files: Files = []
        self._task = Task(self.state.tab, "Fit from the loaded events", self._prepare, self._done)
        self._outcome, self._loaded = Text(), Text()
        self._forget = pn.widgets.Button(label="Let the workspace choose", margin=(2, 8, 2, 0))
        self._forget.on_click(lambda _: self._choose(None))
        self._typical = pn.widgets.Button(label="Use only the typical profile", margin=(2, 0))
        self._typical.on_click(lambda _: self._choose(Profiles.typical()))
        return column(
            row(*self._options.values()),
            row(FileDrop("Fit from files", self._fit_files), self._task, margin=(0, 0, 8, 0)),
            self._outcome,
            self._loaded,
            row(self._forget, self._typical),
        )

    def _update(self) -> None:
        profiles, page = self._profiles(), self._choice.value
        offered = {f"{each.subject}, from {each.source}": each for each in profiles[:_MOST_OFFERED]}
        kept = self._which.value if self._which.value in offered else next(iter(offered), None)
        self._which.param.update(options=list(offered), value=kept)
        self._form.visible, self._which.visible = page == _FIT, page != _FIT and len(offered) > 1
        self._evidence.visible = False
        if page == _FIT:
            self._show_form(profiles)
        elif not offered:
            self._lead.show(
                markup.reason("No measured profile is in use, so there are no past errors to show.")
            )
        elif page == _ERRORS:
            self._show_errors(offered[self._which.value])
        else:
            self._show_autocorrelation(offered[self._which.value])

    def _profiles(self) -> list[Profile]:
        """Return the measured profiles that this tab uses, with those of real objects first."""
        in_use = self.state.settings.realism
        return sorted(in_use.profiles if in_use else (), key=lambda each: each.simulated)

    def _show_form(self, profiles: list[Profile]) -> None:
        models, in_use = self.state.desk.models, self.state.settings.realism
        status = models.profile_text(in_use)
        self._lead.show(markup.finding(status), markup.aside(_GUIDE))
        self._forget.visible = models.chosen_profile is not None
        self._typical.visible = bool(in_use and in_use.profiles)
        rows = [
            (
                markup.join(str(each.subject), " ", markup.tag("simulated") if each.simulated else ""),
                each.source,
                f"{each.count:,}",
                f"×{each.sigma_factor:.2f}",
            )
            for each in profiles[:_MOST_LISTED]
        ]
        more = len(profiles) - len(rows)
        self._loaded.show(
            markup.table(("Measured profile", "From", "Errors", "Sigma factor"), rows) if rows else "",
            markup.aside(f"And {more:,} more.") if more else "",
            markup.aside(in_use.fallback.summary) if in_use and in_use.fallback else "",
        )

    def _show_errors(self, profile: Profile) -> None:
        self._lead.show(evidence.distances_lead(profile))
        self._figure.show(distance_tails(profile))
        self._notes.show(evidence.scores(profile))
        self._evidence.visible = self._notes.pane.visible = True

    def _show_autocorrelation(self, profile: Profile) -> None:
        self._lead.show(evidence.autocorrelation_lead(profile))
        if profile.whitening:
            self._figure.show(autocorrelation_plot(profile.whitening))
            self._evidence.visible, self._notes.pane.visible = True, False

    def _fit_files(self, files: Files) -> None:
        self._files = files
        self._task.start()

    def _prepare(self) -> Work:
        """Return the work of fitting the files that were just opened, or else the workspace's events."""
        files, self._files = self._files, []
        inbox, loaded = self.state.desk.inbox, self.state.catalog.events
        options = FitOptions(**{name: menu.value for name, menu in self._options.items()})
        self._outcome.show()

        def fit(progress: Progress) -> Profiles:
            if len(files) == 1 and is_profile_file(files[0][1]):
                return Profiles.from_bytes(*files[0])
            if files:
                found = Evidence.from_uploads(files, progress)
            else:
                stored = islice(inbox.all_events(), MOST_EVENTS)
                found = Evidence(events=list({each.id: each for each in (*stored, *loaded)}.values()))
            return fit_profiles(
                found.residuals,
                found.events,
                unread=found.rejected,
                options=options,
                workers=IN_PROCESS,
                progress=progress,
            )

        return fit

    def _done(self, fitted: Profiles) -> None:
        """Add the fitted profiles to those that were chosen before, and put them all to use."""
        unread = [markup.warning(f"{each.source}: {each.reason}") for each in fitted.rejected[:_MOST_LISTED]]
        more = len(fitted.rejected) - len(unread)
        self._outcome.show(
            markup.paragraph(f"Added. {fitted.summary}"),
            *unread,
            markup.aside(f"And {more:,} more left out.") if more else "",
        )
        # Real errors belong with the real events, and simulated ones with the samples.
        real_desk = self.state.real_desk
        if not all(each.simulated for each in fitted.profiles):
            self.state.show_desk(real_desk)
        elif fitted.profiles and real_desk.samples:
            self.state.show_desk(real_desk.samples)
        earlier = self.state.desk.models.chosen_profile
        self.change(realism=earlier.updated(fitted) if earlier else fitted)
        self.refresh()

    def _choose(self, profiles: Profiles | None) -> None:
        self._outcome.show()
        self.change(realism=profiles)
        self.refresh()
