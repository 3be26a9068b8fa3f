"""`closepass fetch`: download new messages into a folder, without a server."""

from contextlib import closing
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from closepass.common.errors import InputError
from closepass.desk.desk_file import DeskFile
from closepass.desk.network import Failure
from closepass.desk.sources import fetching
from closepass.desk.store import DeskStore
from closepass.results.wording import count_text
from closepass_dashboard.cli.console import REJECTED, warn


def fetch(*, desk: Path, output: Annotated[Path, Parameter(name=["--output", "-o"])]) -> int:
    """Fetch new messages from the providers, once.

    Parameters
    ----------
    desk
        The desk file, which names the sources.
    output
        The folder for the messages. Its .closepass folder keeps the cursors and the counts of requests.
    """
    sources = DeskFile.load(desk).sources
    if not sources:
        raise InputError(f"{desk}: it has no [[sources]].")
    store, status = DeskStore(output / ".closepass"), 0
    for source in sources:
        with closing(fetching.provider_for(source, store)) as provider:
            try:
                new = fetching.fetch(provider, fetching.into_folder(output))
                print(f"{source.name}: {count_text(new, 'new message')}.")
            except Failure as failure:
                warn(f"{source.name} failed: {failure}.")
                status = REJECTED
    return status
