"""The buttons that take a plan out of the page: to the record, to flight dynamics, and to the provider."""

from collections.abc import Callable
from io import StringIO

import panel as pn

from closepass.common.errors import InputError
from closepass.common.progress import Progress
from closepass.ephemerides import Ephemeris, oem_text, parse_oem
from closepass.ephemerides.reading import MAX_OEM_BYTES
from closepass.maneuver import Plan, opm_text, trial_ephemeris
from closepass.workspace import Status
from closepass_dashboard import markup
from closepass_dashboard.background import Job
from closepass_dashboard.state import State
from closepass_dashboard.widgets.file_drop import FileDrop, Files
from closepass_dashboard.widgets.layout import column, row
from closepass_dashboard.widgets.text import Text

_MARGIN = (4, 8, 4, 0)


class Exports:
    """The buttons that choose a plan and download its OPM and trial OEM.

    The files are made in the background beforehand, so that a click only has to send them.
    """

    def __init__(self, state: State, on_chosen: Callable[[], object]) -> None:
        self._state, self._on_chosen, self._job = state, on_chosen, Job(state.tab)
        self._plan: Plan | None = None
        self._nominal: tuple[str, Ephemeris] | None = None  # with its satellite's id
        self._texts = {"opm": "", "oem": ""}
        self._choose = pn.widgets.Button(label="Choose this plan", color="primary", margin=_MARGIN)
        self._choose.on_click(self._record)
        self._opm, self._oem = (
            self._download("opm", "Download OPM"),
            self._download("oem", "Download trial OEM"),
        )
        upload = FileDrop("Open your nominal OEM", self._receive, most_bytes=MAX_OEM_BYTES)
        self._status = Text()
        self.layout = column(row(self._choose, self._opm, upload, self._oem), self._status, visible=False)

    def show(self, plan: Plan | None, can_be_chosen: bool = False) -> None:
        """Offer this plan. The buttons are hidden if there is no plan, or if it has no burn."""
        self._job.cancel()
        self._plan = plan if plan and plan.burns else None
        self.layout.visible, self._choose.visible = self._plan is not None, can_be_chosen
        self._prepare(None)

    def _download(self, kind: str, label: str) -> pn.widgets.FileDownload:
        return pn.widgets.FileDownload(
            callback=lambda: StringIO(self._texts[kind]), filename=f"plan.{kind}", label=label, margin=_MARGIN
        )

    def _record(self, _: object) -> None:
        if plan := self._plan:
            desk, event, analyst = self._state.desk, plan.situation.event, self._state.analyst
            try:
                desk.choose_plan(event, plan.essentials(), plan.summary, analyst)
                desk.set_status(event, Status.MANEUVER_PLANNED, analyst)
            except InputError as error:
                self._status.show(markup.warning(str(error)))
            else:
                self._on_chosen()

    def _receive(self, files: Files) -> None:
        if len(files) == 1:
            self._prepare(files[0])
        else:
            self._status.show(markup.warning("Open one file: the satellite's nominal OEM."))

    def _prepare(self, upload: tuple[str, bytes] | None) -> None:
        """Make the files from the uploaded nominal OEM, or else from the last one of the same satellite."""
        self._opm.disabled = self._oem.disabled = True
        self._status.show(markup.aside("Adding the burns to the ephemeris…") if upload else "")
        if (plan := self._plan) is None:
            return
        satellite_id = plan.situation.body.id
        kept = self._nominal[1] if self._nominal and self._nominal[0] == satellite_id else None

        def work(_: Progress) -> tuple[Ephemeris | None, dict[str, str], tuple[str, ...]]:
            try:
                nominal = parse_oem(upload[1], upload[0]) if upload else kept
                if nominal:
                    trial = trial_ephemeris(plan, nominal)
                    return nominal, {"opm": opm_text(plan, nominal), "oem": oem_text(trial)}, trial.notes
            except InputError as error:
                return None, {"opm": opm_text(plan), "oem": ""}, (str(error),)
            return None, {"opm": opm_text(plan), "oem": ""}, ()

        def done(made: tuple[Ephemeris | None, dict[str, str], tuple[str, ...]]) -> None:
            nominal, self._texts, notes = made
            self._nominal = (satellite_id, nominal) if nominal else None
            ending = "xml" if nominal and nominal.xml else "oem"
            self._opm.param.update(filename=f"{plan.trial_name}.opm", disabled=False)
            self._oem.param.update(filename=f"{plan.trial_name}.{ending}", disabled=not nominal)
            self._status.show(*map(markup.warning, notes))

        self._job.start(work, done, lambda reason: self._status.show(markup.warning(reason)))
