"""An alert, and its words. Names come from other people's messages, and stay text."""

import hashlib
import re
from collections.abc import Sequence
from datetime import datetime
from typing import Any
from urllib.parse import urlencode

from closepass.decision.advice import advise
from closepass.decision.triage import Triage
from closepass.results.wording import minute_text, pc_text

# With "id", "kind", "subject", "text", "event", "level" and "link", as a webhook receives it.
Alert = dict[str, Any]

_LONGEST_NAME, _MOST_LISTED = 80, 20
# What chat services take for a mention, a link or a tag, even in plain text.
_CHAT_MARKUP = re.compile(r"(<(?=[!@#]|\w+:)|@(?=everyone|here|channel|all\b)|\](?=\())")
_WORD_JOINER = "\u2060"


def alert(kind: str, key: str, subject: str, lines: Sequence[str], link: str, **more: Any) -> Alert:
    """The same kind and key make the same id, which is sent once."""
    subject, *lines = map(_inert, (subject, *lines))
    return {
        "id": hashlib.sha256(f"{kind} {key}".encode(errors="replace")).hexdigest()[:24],
        "kind": kind,
        "subject": subject,
        "text": "\n".join((subject, *lines, link)),
        "event": None,
        "level": None,
        "link": link,
        **more,
    }


def event_alert(kind: str, key: str, news: str, triage: Triage, now: datetime, link: str) -> Alert:
    standing, advice = triage.standing, advise(triage, time_of(triage, now))
    lines = (advice.summary, f"TCA is {minute_text(standing.event.tca)}.")
    return alert(
        kind,
        f"{standing.event.id} {key}",
        f"{news}: {_heading(triage)}",
        lines,
        f"{link}?{urlencode({'event': standing.event.id})}",
        event=standing.event.id,
        level=standing.level.value,
        advice=advice.to_dict(),
    )


def list_alert(
    kind: str, key: str, subject: str, events: Sequence[Triage], now: datetime, link: str, *more: str
) -> Alert:
    events = sorted(events, key=lambda triage: triage.standing.severity())
    lines = []
    for triage in events[:_MOST_LISTED]:
        advice = advise(triage, time_of(triage, now))
        what = ". ".join(filter(None, (advice.title, advice.deadline)))
        lines.append(f"{triage.standing.level.upper()}: {_heading(triage)}. {what}.")
    lines += [f"And {len(events) - _MOST_LISTED:,} more."] if len(events) > _MOST_LISTED else []
    level = events[0].standing.level.value if events else None
    ids = [triage.standing.event.id for triage in events]
    return alert(kind, key, subject, (*lines, *more), link, level=level, events=ids)


def time_of(triage: Triage, now: datetime) -> datetime | None:
    """A simulated event stands at its newest message."""
    return None if triage.standing.event.simulated else now


def _heading(triage: Triage) -> str:
    standing = triage.standing
    fleet, event = standing.settings.fleet, standing.event
    names = " / ".join(fleet.name_of(body)[:_LONGEST_NAME] for body in fleet.own(event))
    pc = "no Pc" if standing.pc is None else f"Pc {pc_text(standing.pc)}"
    return f"{names}{' (simulated)' * event.simulated}, {pc}"


def _inert(line: str) -> str:
    printable = "".join(letter if letter.isprintable() else " " for letter in line)
    # A mail reader would decode an encoded word, which could hold a line break.
    return _CHAT_MARKUP.sub(rf"\1{_WORD_JOINER}", printable).replace("=?", f"={_WORD_JOINER}?")
