"""The engine's desk, over the same events and settings that the page lists."""

from datetime import UTC, datetime
from pathlib import Path

from closepass.desk.alerts.deciding import Watched
from closepass.desk.desk_file import DeskFile
from closepass.desk.duty import Desk
from closepass.settings import Settings
from closepass.workspace import Inbox
from closepass_dashboard.listing import listings
from closepass_dashboard.stored_settings import stored_settings


def desk_for(file: DeskFile, inbox: Inbox, workspace: Path, link: str) -> Desk:
    def events() -> list[Watched]:
        # An undated history would never pass.
        now = datetime.now(UTC)
        ahead = (each for each in inbox.catalog.events if each.tca and (each.simulated or each.tca > now))
        found = listings(ahead, Settings(**stored_settings(inbox)))
        return [Watched(each.triage, inbox.status(each.event)) for each in found]

    return Desk(file, inbox, workspace, events, link)
