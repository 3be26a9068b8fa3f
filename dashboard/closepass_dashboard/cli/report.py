"""`closepass report`: write the briefing as one HTML file."""

from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter, validators

from closepass.common.errors import InputError
from closepass.common.files import write_atomically
from closepass.desk import Desk
from closepass.messages import Event
from closepass.results.wording import count_text
from closepass.workspace import Workspace
from closepass.workspace.storage.store import existing_directory
from closepass_dashboard.cli.cautions import warn_of_inputs
from closepass_dashboard.cli.console import UsageError, progress_bar, warn, warn_rejected
from closepass_dashboard.cli.options import AssessmentOptions, expanded
from closepass_dashboard.desks import open_desk


def report(
    *paths: Annotated[Path, Parameter(name="PATH")],
    output: Annotated[Path, Parameter(name=["--output", "-o"])],
    event: str | None = None,
    worst: Annotated[int, Parameter(validator=validators.Number(gte=0))] = 10,
    workspace: Path | None = None,
    options: AssessmentOptions | None = None,
) -> int:
    """Write a self-contained HTML briefing.

    Parameters
    ----------
    paths
        Files, folders or archives. With --workspace they may be left out.
    output
        The file to write.
    event
        The id of one event, as `closepass assess` gives it. Without it, every event is listed.
    worst
        Without --event, how many of the worst events get a full briefing.
    workspace
        A workspace whose earlier messages, notes and settings to use. It keeps the messages in PATH too.
    """
    inputs, options = expanded(paths), options or AssessmentOptions()
    if output.resolve() in {path.resolve() for path in inputs}:
        raise UsageError(f"{output} is one of the inputs, and would be overwritten.")
    if not inputs:
        if workspace is None:
            raise UsageError("Name the files or folders with the messages, or a workspace with --workspace.")
        existing_directory(workspace)  # A mistyped name must not create an empty workspace.
    with Workspace(workspace) if workspace else nullcontext() as store, progress_bar() as progress:
        real_desk = open_desk(inputs, store, columns=options.columns, progress=progress)
        status = warn_rejected(real_desk.catalog.rejected, real_desk.storage_fault)
        desk, listed, wanted = _chosen_events(real_desk, event, only_served=bool(inputs))
        settings = options.settings(desk.settings)
        warn_of_inputs(listed, settings)

        from closepass_dashboard.outputs.report import report_html

        at = settings.assessment_time([*listed, *wanted])
        overview = desk.assess_all(wanted, settings, at, progress)
        in_full = overview[: 1 if event else worst]
        html = report_html(in_full, desk, overview, () if event else real_desk.catalog.rejected, progress)
    write_atomically(output, html.encode())
    warn(f"Wrote {output}: {count_text(len(in_full), 'event')} in full, of {len(overview):,}.")
    return status


def _chosen_events(
    real_desk: Desk, event_id: str | None, *, only_served: bool
) -> tuple[Desk, list[Event], list[Event]]:
    """Return the desk to report on, the events that it lists, and those of them to report.

    Simulated events are reported only if they are asked for by id, or if there are no real ones.
    """
    for desk in filter(None, (real_desk, real_desk.samples)):
        asked_for = desk.recall(event_id) if event_id else None
        hidden = desk.inbox.archived_ids if only_served else ()
        listed = [each for each in desk.catalog.events if each.id not in hidden]
        if asked_for:
            return desk, listed, [asked_for]
        if listed and not event_id:
            if desk.samples and (left_out := len(desk.samples.catalog.events)):
                warn(f"Left out {count_text(left_out, 'simulated event')}, since there are real ones.")
            return desk, listed, listed
    if event_id:
        withdrawn = (
            " `closepass workspace restore` lists what was withdrawn."
            if real_desk.journal.withdrawals
            else ""
        )
        raise UsageError(f"There is no event {event_id} here. `closepass assess` lists the ids.{withdrawn}")
    raise InputError("No event was read, so no report was written.")
