"""The rule for when one message replaces another of its series.

Any message can make a colour worse. Only a message that replaces the worse one can make it better, and it
must pass every test here to do so. The messages that nothing has replaced are said to stand, and the worst
of them gives the series its colour.
"""

from collections.abc import Sequence
from datetime import datetime

from closepass.common.constants import SECONDS_PER_DAY
from closepass.messages import Update
from closepass.messages.content.series import names_operational
from closepass.messages.events.receipt import is_dated_after_receipt, is_long_after_tca
from closepass.settings import Settings


def standing_updates(updates: Sequence[Update], settings: Settings, at: datetime | None) -> list[Update]:
    """Return the updates of one series that no later one replaces, the latest first."""
    if len(updates) == 1:
        return [updates[0]]
    standing: list[Update] = []
    later: list[tuple[Update, set[str]]] = []
    for update in reversed(updates):
        if not any(_replaces(newer, unconfirmed, update) for newer, unconfirmed in later):
            standing.append(update)
        if date_has_come(update, at):
            later.append((update, unconfirmed_ephemerides(update, settings)))
    return standing


def _replaces(newer: Update, unconfirmed: set[str], older: Update) -> bool:
    """Whether `newer`, whose date has come and which has these `unconfirmed` names, replaces `older`."""
    # An ephemeris that may be a trial says nothing of any other ephemeris. It does update its own results.
    if unconfirmed and not unconfirmed <= {older.primary.ephemeris, older.secondary.ephemeris}:
        return False
    if older.superseded and not newer.superseded and newer.message_id == older.message_id:
        return True
    if older.reckoned and older.created and older.received and is_dated_after_receipt(older):
        # Its provider's clock may be fast, so it gives way only to a later date. A date long after TCA is a
        # slip, and all that is known then is that the message was made before it was received.
        made_by = older.received if is_long_after_tca(older) else older.created
        return newer.created is not None and newer.created > made_by
    return time_in_days(newer) > time_in_days(older)


def date_has_come(update: Update, at: datetime | None) -> bool:
    """Whether the date that a message states has been reached at the time `at`."""
    return at is None or update.created is None or update.created <= at


def unconfirmed_ephemerides(update: Update, settings: Settings) -> set[str]:
    """Return the names of a message's ephemerides that may be our own trials.

    An ephemeris is confirmed as operational by its name, by the provider or by the analyst, or because the
    fleet file says that its satellite uploads no trials. Another operator's trials are not sent to us.
    """
    bodies = update.primary, update.secondary
    if not (bodies[0].ephemeris or bodies[1].ephemeris):
        return set()
    fleet = settings.fleet
    possibly_ours = [body for body in bodies if body.id in fleet.satellites] or bodies
    return {
        body.ephemeris
        for body in possibly_ours
        if body.ephemeris
        and body.ephemeris not in settings.operational_ephemerides
        and body.id not in update.stated_operational
        and fleet.satellite(body.id).uploads_trials is not False
        and not names_operational(body.ephemeris)
    }


def time_in_days(update: Update) -> float:
    """Return a message's place in time as a number of days. An undated one counts back from its TCA."""
    return update.time.timestamp() / SECONDS_PER_DAY if update.time else -update.days_to_tca
