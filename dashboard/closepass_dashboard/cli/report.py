"""`closepass report`."""

from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter, validators

import closepass
from closepass.common.errors import InputError
from closepass.common.files import write_atomically
from closepass.results.wording import count_text
from closepass.settings import Settings
from closepass.workspace import Inbox, Workspace
from closepass_dashboard.cli.console import UsageError, progress_bar, warn, warn_rejected
from closepass_dashboard.cli.options import AssessmentOptions, Paths
from closepass_dashboard.listing import listings
from closepass_dashboard.stored_settings import stored_settings


def report(
    paths: Paths,
    /,
    *,
    output: Annotated[Path, Parameter(name=["--output", "-o"])],
    event: str | None = None,
    worst: Annotated[int, Parameter(validator=validators.Number(gte=0))] = 10,
    workspace: Path | None = None,
    options: AssessmentOptions | None = None,
) -> int:
    """Write a self-contained HTML briefing.

    Parameters
    ----------
    output
        The file to write.
    event
        The id of one event, as `closepass assess` gives it. Without it, every event is listed.
    worst
        Without --event, how many of the worst events get a full briefing.
    workspace
        A workspace whose earlier messages, notes and settings to use. It keeps the messages in PATH too.
    """
    if output.resolve() in {path.resolve() for path in paths}:
        raise UsageError(f"{output} is one of the inputs, and would be overwritten.")
    options = options or AssessmentOptions()
    with Workspace(workspace) if workspace else nullcontext() as store, progress_bar() as progress:
        inbox = Inbox(*paths, workspace=store, columns=options.columns, progress=progress)
        status = warn_rejected(inbox.catalog.rejected)
        settings = options.settings(Settings(**stored_settings(inbox)))
        recalled = [inbox.recall(event)] if event else []
        listed = (each for each in inbox.catalog.events if not (event or each.id in inbox.archived_ids))
        wanted = [*filter(None, recalled), *listed]
        settings = settings.at_newest(
            each for each in inbox.catalog.events if each.id not in inbox.archived_ids
        )
        if event and not wanted:
            raise UsageError(f"There is no event {event} in these files. `closepass assess` lists the ids.")
        if not wanted:
            raise InputError("No event was read, so no report was written.")

        from closepass_dashboard.outputs.report import report_html

        overview = listings(wanted, settings, progress)
        assessments = [closepass.assess(each.event, settings) for each in overview[: 1 if event else worst]]
        html = report_html(assessments, inbox, overview, progress)
    write_atomically(output, html.encode())
    warn(f"Wrote {output}: {count_text(len(assessments), 'event')} in full, of {len(overview):,}.")
    return status
