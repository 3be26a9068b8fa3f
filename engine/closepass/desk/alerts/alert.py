"""The words of an alert. Names come from other people's messages, so they are made to stay plain text."""

import hashlib
import re
from collections.abc import Sequence
from typing import Any
from urllib.parse import urlencode

from closepass.assessment import Assessment
from closepass.results.levels import Level
from closepass.results.wording import minute_text, pc_text

# The JSON that a webhook receives. It has "id", "kind", "subject", "text", "event", "level" and "link".
Alert = dict[str, Any]

_LONGEST_NAME, _MOST_LISTED = 80, 20
# What chat services take for a mention, a link or a tag, even in plain text.
_CHAT_MARKUP = re.compile(r"(<(?=[!@#]|\w+:)|@(?=everyone|here|channel|all\b)|\](?=\())")
_WORD_JOINER = "\u2060"


def alert(kind: str, key: str, subject: str, lines: Sequence[str], link: str, **more: Any) -> Alert:
    """Return an alert. The same kind and key always make the same id, and an id is sent only once."""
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


def event_alert(kind: str, key: str, news: str, assessment: Assessment, link: str) -> Alert:
    """Return an alert of one event. `news` says what has happened to it, as in "Turned red"."""
    advice = assessment.advice
    if assessment.event.simulated:  # A real event may have the same id, and its alert must still be sent.
        key = f"{key} simulated"
    return alert(
        kind,
        f"{assessment.id} {key}",
        f"{news}: {_heading(assessment)}",
        (advice.summary, f"TCA is {minute_text(assessment.tca)}."),
        f"{link}?{urlencode({'event': assessment.id})}",
        event=assessment.id,
        level=assessment.level.value,
        advice=advice.to_dict(),
    )


def list_alert(
    kind: str, key: str, subject: str, events: Sequence[Assessment], link: str, *more: str
) -> Alert:
    """Return an alert that lists events, the worst first, and then the lines in `more`."""
    events = sorted(events, key=Assessment.severity)
    lines = []
    for each in events[:_MOST_LISTED]:
        what = ". ".join(filter(None, (each.advice.title, each.advice.deadline)))
        lines.append(f"{each.level.upper()}: {_heading(each)}. {what}.")
    if len(events) > _MOST_LISTED:
        lines.append(f"And {len(events) - _MOST_LISTED:,} more.")
    level = events[0].level.value if events else None
    return alert(kind, key, subject, (*lines, *more), link, level=level, events=[each.id for each in events])


def _heading(assessment: Assessment) -> str:
    names = " / ".join(body.name[:_LONGEST_NAME] for body in (assessment.ours, assessment.other))
    label = " (simulated)" if assessment.event.simulated else ""
    pc = "no Pc" if assessment.pc is None else f"Pc {pc_text(assessment.pc)}"
    if assessment.pc is not None and assessment.level is Level.UNKNOWN:  # A low number would read as safe.
        pc = "no Pc that can be trusted"
    return f"{names}{label}, {pc}"


def _inert(line: str) -> str:
    """Return a line that no chat service or mail reader will take for anything but text."""
    printable = "".join(letter if letter.isprintable() else " " for letter in line)
    # A mail reader would decode an encoded word, which could hold a line break.
    return _CHAT_MARKUP.sub(rf"\1{_WORD_JOINER}", printable).replace("=?", f"={_WORD_JOINER}?")
