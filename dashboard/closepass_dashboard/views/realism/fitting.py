"""The parts of the realism view that work on more than one event, in the background."""

from collections.abc import Iterator
from typing import Any

import panel as pn

from closepass.assessment import Assessment
from closepass.batch import IN_PROCESS
from closepass.decision.headline import Headline
from closepass.messages import Update
from closepass.probability import Risk
from closepass.progress import Progress
from closepass.realism import (
    Evidence,
    FitOptions,
    MixtureKind,
    Profiles,
    Reclassification,
    Role,
    Whitener,
    fit_profiles,
    reclassify,
)
from closepass.realism.mixtures.matrix_fit import MOST_COMPONENTS
from closepass.realism.profiles.profile_format import is_profile_file
from closepass.realism.profiles.subject import FEWEST_ERRORS
from closepass.wording import count_text
from closepass_dashboard import markup
from closepass_dashboard.stored_settings import stored_settings
from closepass_dashboard.views.parts import Part
from closepass_dashboard.views.realism.list_plots import colour_moves, ratio_distribution
from closepass_dashboard.views.realism.plots import METHOD_LABELS
from closepass_dashboard.widgets.file_drop import FileDrop, Files
from closepass_dashboard.widgets.layout import column, row
from closepass_dashboard.widgets.task import Task, Work
from closepass_dashboard.widgets.text import Text

_MOST_LISTED = 8


class AllEventsPart(Part):
    def _build(self) -> list[pn.viewable.Viewable]:
        self._inputs: tuple[Any, ...] = ()
        self._task = Task(self.state.tab, "Compare again", self._prepare, self._done)
        self._moves, self._ratios, self._table = (
            self.new_plot(330),
            self.new_plot(330),
            Text(margin=(10, 0, 0, 0)),
        )
        plots = row(self._moves, self._ratios)
        self._results = column(plots, self._table)
        return [self._results, self._task]

    def show(self, assessment: Assessment) -> None:
        if assessment.settings.realism is None:
            assessment.require("realism")
        inputs = self.state.open_events(), assessment.settings
        if inputs != self._inputs:
            self._inputs = inputs
            self._task.start()

    def _prepare(self) -> Work:
        events, settings = self.state.open_events(), self.state.settings
        profiles = settings.realism or Profiles(())
        self._lead.show()
        self._results.visible = False

        def risks(progress: Progress) -> Iterator[tuple[Update, Risk]]:
            for index, event in enumerate(events):
                progress(index / len(events), "Comparing the open events")
                yield event.latest, Headline.of(event.latest, settings).risk

        return lambda progress: reclassify(risks(progress), profiles, settings.thresholds)

    def _done(self, result: Reclassification) -> None:
        left_out = f" {count_text(result.left_out, 'other event')} had no profile or no covariance."
        self._lead.show(
            markup.finding(result.summary),
            markup.aside("The latest update of every open event.", left_out if result.left_out else ""),
        )
        self._moves.show(colour_moves(result))
        self._ratios.show(ratio_distribution(result))
        rows = [
            (label, *(f"{result.agreement(first, second):.0%}" for second in METHOD_LABELS))
            for first, label in METHOD_LABELS.items()
        ]
        self._table.show(markup.table(("Same colour", *METHOD_LABELS.values()), rows))
        self._results.visible = True


class FittingPart(Part):
    def _build(self) -> list[pn.viewable.Viewable]:
        self._lead.show(
            markup.finding("Fit a profile from residuals, or from old CDMs if you have none."),
            markup.aside(
                "A residual table has the columns r_m, t_m, n_m, cr_r, ct_r, ct_t, cn_r, cn_t, cn_n, and may "
                f"have object_id, epoch and horizon_days. CDMs need {FEWEST_ERRORS} or more events with "
                "several updates each. A saved profile can be dropped here too."
            ),
        )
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
        self._remove = pn.widgets.Button(label="Remove all profiles", margin=(2, 0))
        self._remove.on_click(self._remove_all)
        actions = row(FileDrop("Fit from files", self._fit_files), self._task, margin=(0, 0, 8, 0))
        return [pn.Row(*self._options.values(), margin=0), actions, self._outcome, self._loaded, self._remove]

    def show(self, assessment: Assessment) -> None:
        profiles = assessment.settings.realism
        self._remove.visible = profiles is not None
        if profiles is None:
            self._loaded.show()
            return
        rows = [
            (
                markup.join(str(each.subject), " ", markup.tag("simulated") if each.simulated else ""),
                each.source,
                f"{each.count:,}",
                f"×{each.sigma_factor:.2f}",
            )
            for each in profiles.profiles[:_MOST_LISTED]
        ]
        more = len(profiles.profiles) - len(rows)
        self._loaded.show(
            markup.table(("Loaded profile", "From", "Errors", "Typical sigma factor"), rows),
            markup.aside(f"And {more:,} more.") if more else "",
        )

    def _fit_files(self, files: Files) -> None:
        self._files = files
        self._task.start()

    def _prepare(self) -> Work:
        files, self._files = self._files, []
        events = self.state.catalog.events
        options = FitOptions(**{name: menu.value for name, menu in self._options.items()})
        self._outcome.show()

        def fit(progress: Progress) -> Profiles:
            if len(files) == 1 and is_profile_file(files[0][1]):
                return Profiles.from_bytes(*files[0])
            evidence = Evidence.from_uploads(files, progress) if files else Evidence(events=events)
            return fit_profiles(
                evidence.residuals,
                evidence.events,
                unread=evidence.rejected,
                options=options,
                workers=IN_PROCESS,
                progress=progress,
            )

        return fit

    def _done(self, fitted: Profiles) -> None:
        unread = [markup.warning(f"{each.source}: {each.reason}") for each in fitted.rejected[:_MOST_LISTED]]
        more = len(fitted.rejected) - len(unread)
        self._outcome.show(
            markup.paragraph(f"Added. {fitted.summary}"),
            *unread,
            markup.aside(f"And {more:,} more left out.") if more else "",
        )
        # The tab's own settings hold the samples' profiles while a sample is chosen, and not the workspace's.
        for earlier in self.state.settings.realism, stored_settings(self.state.inbox)["realism"]:
            fitted = earlier.updated(fitted) if earlier else fitted
        self.change(realism=fitted)

    def _remove_all(self, _: object) -> None:
        self._outcome.show()
        self.change(realism=None)
