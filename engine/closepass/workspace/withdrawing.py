"""What a withdrawal covers, and the events whose records must tell of it."""

from collections.abc import Iterable
from datetime import UTC, datetime
from pathlib import PurePath

from closepass.common.errors import InputError
from closepass.fleet import Fleet
from closepass.messages import Update
from closepass.results.wording import time_text
from closepass.workspace.inbox import Inbox
from closepass.workspace.intake.event_grouper import fingerprint
from closepass.workspace.records import UPLOADED, Anchor, Span, Withdrawal, checked_text


def of_message(inbox: Inbox, update: Update, reason: str, time: datetime, fleet: Fleet) -> Withdrawal:
    """Return the withdrawal of one message, in whatever file it came or comes again."""
    reason, copies = checked_text("reason", reason), inbox.grouper.copies_of(update)
    if not copies:
        raise InputError("That message is not in the workspace, or has been withdrawn already.")
    made = f"of {time_text(update.created)}" if update.created else f"{update.days_to_tca:.2f} d before TCA"
    pair = f"for {fleet.name_of(update.primary)} and {fleet.name_of(update.secondary)}"
    subject = " ".join(filter(None, ("the message", update.message_id, made, pair)))
    prints, spans = tuple(set(map(fingerprint, copies))), tuple(set(map(Span.of, copies)))
    return Withdrawal(0, time, None, reason, subject, (), prints, spans)


def of_files(inbox: Inbox, checksums: Iterable[str], reason: str, time: datetime) -> Withdrawal:
    """Return the withdrawal of all that these files hold. A message that also came in another file stays."""
    reason = checked_text("reason", reason)
    counted = (sha256 for sha256 in dict.fromkeys(checksums) if not inbox.grouper.is_file_withdrawn(sha256))
    files = list(filter(None, map(inbox.cache.open, counted)))
    if not files:
        raise InputError("That file is not in the workspace, or has been withdrawn already.")
    spans = {span for file in files for span in file.parts}
    spans.update(
        inbox.cache.ask(lambda store: [span for file in files for span in store.index.spans_of(file.sha256)])
    )
    name = PurePath(files[0].arrivals[0].name).name
    subject = f"the file {name}" if len(files) == 1 else f"the {len(files):,} files uploaded with {name}"
    return Withdrawal(
        0, time, None, reason, subject, tuple(file.sha256 for file in files), (), tuple(sorted(spans))
    )


def upload_of(inbox: Inbox, sha256: str) -> list[str]:
    """Return the checksums of this file and of those that were uploaded together with it."""
    cache = inbox.cache
    file = cache.open(sha256)
    if not file or (first := file.arrivals[0]).path != UPLOADED:
        return [sha256]
    stored = (cache.open(each.sha256) for each in cache.ask(lambda store: store.uploads_at(first.received)))
    # A file that had come before in another way is not part of this upload.
    firsts = [each.arrivals[0] for each in (*filter(None, stored), *cache.files.values())]
    together = (each.sha256 for each in firsts if (each.path, each.received) == (UPLOADED, first.received))
    return list(dict.fromkeys((sha256, *together)))


def anchors(inbox: Inbox, withdrawal: Withdrawal) -> list[Anchor]:
    """Return an anchor for each event that the withdrawal touches, whether or not it leaves any of it."""
    found: dict[tuple[str, object], Anchor] = {}
    covered = {*withdrawal.files, *withdrawal.fingerprints}
    for span in withdrawal.spans:
        if span.first_s:
            candidates = [Anchor(span.pair, datetime.fromtimestamp(span.first_s, UTC), 0.0)]
        else:  # An undated event can be found only through one of its updates.
            candidates = [
                Anchor.of(update)
                for part in inbox.grouper.parts_of(span.pair)
                for update in part.updates
                if part.file.sha256 in covered or fingerprint(update) in covered
            ][:1]
        for anchor in candidates:
            found.setdefault((span.pair, inbox.grouper.event_at(anchor) or span), anchor)
    return list(found.values())
