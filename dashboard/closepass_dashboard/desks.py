"""Opening the two desks of a run: the operator's own, and the one that holds the samples.

Simulated and real events never meet. Each kind has a workspace of its own, and a tab shows one at a time.
"""

import os
from collections.abc import Mapping, Sequence
from functools import cache

from closepass.common.progress import Progress, silent
from closepass.desk import Desk
from closepass.desk.models import StoredModels
from closepass.fleet import Fleet
from closepass.realism import Profiles
from closepass.workspace import StoredSettings, Workspace
from closepass_dashboard.resources import SAMPLE_DATA, SAMPLES


def open_desk(
    paths: Sequence[str | os.PathLike[str]],
    workspace: Workspace | None,
    *,
    with_samples: bool = False,
    watch: bool = False,
    columns: Mapping[str, str] | None = None,
    progress: Progress = silent,
) -> Desk:
    """Return the desk for real events.

    Simulated messages go to its `samples` desk. With `with_samples`, that starts with the shipped samples.
    """
    samples = samples_desk(*([SAMPLES] if with_samples else []))
    return Desk(*paths, workspace=workspace, samples=samples, watch=watch, columns=columns, progress=progress)


def samples_desk(*paths: str | os.PathLike[str], with_fleet: bool = True) -> Desk:
    """Return a desk for simulated events, in memory, with the samples' own realism profile and fleet."""
    workspace = Workspace(None)
    StoredModels(workspace).choose_profile(_sample_profiles())
    if with_fleet:
        # The file's defaults are folded into its satellites, so that they apply to no other simulated object.
        shipped = Fleet.load(SAMPLE_DATA / "fleet.toml")
        stored = StoredSettings(fleet=Fleet({key: shipped.satellite(key) for key in shipped.satellites}))
        stored.save(workspace, StoredSettings().differences_to(stored))
    return Desk(*paths, workspace=workspace, simulated=True)


def has_nothing_to_show(paths: Sequence[str | os.PathLike[str]], named_workspace: Workspace | None) -> bool:
    """Whether no paths are given, and no workspace with messages is asked for by name."""
    return not (paths or (named_workspace and named_workspace.has_messages()))


def desk_to_show(desk: Desk, *, archive: bool = True) -> Desk:
    """Return the real desk, unless only the samples have events.

    If `archive` is false, events from folders that earlier runs served do not count.
    """
    hidden = 0 if archive else len(desk.inbox.archived_ids)
    # A withdrawal counts too, so that Restore stays within reach when it has emptied the list.
    if len(desk.catalog.events) > hidden or desk.journal.withdrawals:
        return desk
    return desk.samples if desk.samples and desk.samples.catalog.events else desk


@cache
def _sample_profiles() -> Profiles:
    return Profiles.load(SAMPLE_DATA / "profile.json")
