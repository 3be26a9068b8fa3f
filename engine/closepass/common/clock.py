"""The one place where the time is read, and the rules for the time at which events are assessed.

A clock answers two questions. `now` is the time of day, which dates receipts, notes and alerts.
`assessment_time` is the time at which colours and advice are worked out. The two are the same for a live
desk. They differ for files that are assessed after the fact, for a replay, and for the samples.
"""

from collections.abc import Iterable
from datetime import UTC, datetime, timedelta

# Messages that all lie further ahead than this are a rehearsal, and not the work of a wrong clock.
_REHEARSAL_FROM = timedelta(days=1)


class Clock:
    """The machine's clock. Events are assessed at the present moment."""

    def now(self) -> datetime:
        """Return the time of day, in UTC."""
        return datetime.now(UTC)

    def assessment_time(self, message_dates: Iterable[datetime]) -> datetime | None:
        """Return the time at which to assess messages that were made on these dates."""
        return self.now()


class ReplayClock(Clock):
    """A clock that stands at the newest message, so that the same files always give the same result."""

    def assessment_time(self, message_dates: Iterable[datetime]) -> datetime | None:
        """Return the newest of the dates that have come, or None if there are no dates.

        A message dated after the machine's clock does not move the time, because that would let it replace
        a worse one before its date. In a rehearsal no date has come, and the newest of them all is taken.
        """
        dates, now = list(message_dates), self.now()
        if not dates:
            return None
        if min(dates) > now + _REHEARSAL_FROM:
            return max(dates)
        return max((date for date in dates if date <= now), default=now)


class FixedClock(Clock):
    """A clock that shows `time` until somebody sets another."""

    def __init__(self, time: datetime) -> None:
        self.time = time

    def now(self) -> datetime:
        return self.time


SYSTEM_CLOCK = Clock()
REPLAY_CLOCK = ReplayClock()
