"""What a command says about its input that its results alone would not show."""

from collections.abc import Sequence

from closepass.common.clock import SYSTEM_CLOCK
from closepass.messages import Event
from closepass.results.wording import count_text, time_text
from closepass.settings import Settings
from closepass_dashboard.cli.console import warn


def warn_of_inputs(events: Sequence[Event], settings: Settings) -> None:
    """Warn of messages that are dated after this machine's clock, and of fleet entries that match nothing."""
    now = SYSTEM_CLOCK.now()
    ahead = [each for event in events for each in event.updates if each.created and each.created > now]
    if ahead:
        latest = max(ahead, key=lambda each: each.created or now)
        warn(
            f"{count_text(len(ahead), 'message')} {'are' if ahead[1:] else 'is'} dated after this "
            "machine's clock "
            f"({time_text(now)}). The latest is of {time_text(latest.created)}, in {latest.source}."
        )
    if keys := settings.fleet.unmatched_keys(events):
        warn(
            f"The fleet's entry for {', '.join(keys)} matches no object. List a satellite by its "
            "catalogue number."
        )
