"""Paying once, before the first analyst arrives, for what is slow only the first time."""

import gc

from closepass.progress import Progress
from closepass.settings import Settings
from closepass.workspace import Inbox
from closepass_dashboard.listing import listings
from closepass_dashboard.resources import SAMPLES
from closepass_dashboard.shell.tabs import VIEWS, view_class
from closepass_dashboard.state import State
from closepass_dashboard.stored_settings import stored_settings


def warm_up(inbox: Inbox, progress: Progress) -> None:
    """Compute the event list, then draw every view of a sample, which loads or compiles its kernels."""
    listings(inbox.catalog.events, Settings(**stored_settings(inbox)), progress)
    samples = Inbox(SAMPLES)
    state = State(samples)
    state.choose(listings(samples.catalog.events, state.settings)[0].event.id, at_once=True)
    for index, name in enumerate(VIEWS):
        progress(index / len(VIEWS), "Preparing the views")
        view_class(name)(state).__panel__().get_root()
    state.close()
    # Every closed tab sets off a full collection. What is alive now stays so, and need not be walked.
    gc.collect()
    gc.freeze()
