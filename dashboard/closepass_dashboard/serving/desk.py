"""The engine's desk, over the same events and settings that the page lists."""

from pathlib import Path

from closepass.desk.alerts.deciding import Watched
from closepass.desk.desk_file import DeskFile
from closepass.desk.duty import Desk
from closepass.settings import Settings
from closepass.workspace import Inbox
from closepass_dashboard.listing import days_left, listings
from closepass_dashboard.stored_settings import stored_settings


def desk_for(file: DeskFile, inbox: Inbox, workspace: Path, link: str) -> Desk:
    def events() -> list[Watched]:
        # An undated history would never pass.
        ahead = (event for event in inbox.catalog.events if event.tca and days_left(event) > 0)
        found = listings(ahead, Settings(**stored_settings(inbox)))
        return [Watched(each.triage, inbox.status(each.event)) for each in found]

    return Desk(file, inbox, workspace, events, link)
