"""What a withdrawal covers, and the events whose records must tell of it."""

from collections.abc import Iterable
from datetime import UTC, datetime
from pathlib import PurePath

from closepass.common.errors import InputError
from closepass.messages import Update
from closepass.results.wording import time_text
from closepass.workspace.intake.ledger import fingerprint
from closepass.workspace.intake.shelf import Shelf
from closepass.workspace.records import UPLOADED, Anchor, Span, Withdrawal


def of_message(shelf: Shelf, update: Update, reason: str, author: str | None) -> Withdrawal:
    copies = shelf.ledger.copies_of(update)
    if not copies:
        raise InputError("That message is not in the inbox, or has been withdrawn already.")
    made = f"of {time_text(update.created)}" if update.created else f"{update.days_to_tca:.2f} d before TCA"
    pair = f"for {update.primary.name} and {update.secondary.name}"
    subject = " ".join(filter(None, ("the message", update.message_id, made, pair)))
    prints, spans = tuple(set(map(fingerprint, copies))), tuple(set(map(Span.of, copies)))
    return Withdrawal(-update.simulated, datetime.now(UTC), author, reason, subject, (), prints, spans)


def of_files(shelf: Shelf, checksums: Iterable[str], reason: str, author: str | None) -> Withdrawal:
    opened = (
        shelf.open(sha256) for sha256 in dict.fromkeys(checksums) if not shelf.ledger.has_withdrawn(sha256)
    )
    files = [file for file in opened if file]
    if not files:
        raise InputError("That file is not in the inbox, or has been withdrawn already.")
    spans = {span for file in files for span, _ in file.parts}
    spans.update(
        shelf.ask(lambda store: [span for file in files for span in store.index.spans_of(file.sha256)])
    )
    name = PurePath(files[0].arrivals[0].name).name
    subject = f"the file {name}" if len(files) == 1 else f"the {len(files):,} files uploaded with {name}"
    number = 0 if any(file.saved for file in files) else -1
    what = tuple(file.sha256 for file in files), (), tuple(sorted(spans))
    return Withdrawal(number, datetime.now(UTC), author, reason, subject, *what)


def upload_of(shelf: Shelf, sha256: str) -> list[str]:
    file = shelf.open(sha256)
    if not file or (first := file.arrivals[0]).path != UPLOADED:
        return [sha256]
    stored = (shelf.open(each.sha256) for each in shelf.ask(lambda store: store.uploads_at(first.received)))
    # One that had come before, in another way, is not this upload's doing.
    firsts = [each.arrivals[0] for each in (*filter(None, stored), *shelf.files.values())]
    together = (each.sha256 for each in firsts if (each.path, each.received) == (UPLOADED, first.received))
    return list(dict.fromkeys((sha256, *together)))


def anchors(shelf: Shelf, withdrawal: Withdrawal) -> list[Anchor]:
    """One for each event, whether or not the withdrawal leaves anything of it."""
    found: dict[tuple[str, object], Anchor] = {}
    covered = {*withdrawal.files, *withdrawal.fingerprints}
    for span in withdrawal.spans:
        if span.first_s:
            place = datetime.fromtimestamp(span.first_s, UTC)
            candidates = [Anchor(span.pair, place, 0.0, withdrawal.number < 0)]
        else:
            candidates = [
                Anchor.of(update)
                for part in shelf.ledger.parts_of(span.pair)
                for update in part.updates
                if part.file.sha256 in covered or fingerprint(update) in covered
            ][:1]
        for anchor in candidates:
            found.setdefault((span.pair, shelf.ledger.event_at(anchor) or span), anchor)
    return list(found.values())
