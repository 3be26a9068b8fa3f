"""Builders of the HTML fragments that the pages show.

Names, comments and notes come from files and users, and cannot be trusted. Every function here escapes a
plain string, and lets only `Markup` through as HTML.
"""

import re
from collections.abc import Iterable, Sequence

from markupsafe import Markup

from closepass.flags import Flag
from closepass.results.levels import Level
from closepass.results.wording import count_text

# Each level has its own shape, so that colour is never the only signal.
LEVEL_MARKS = {Level.RED: "▲", Level.UNKNOWN: "?", Level.YELLOW: "◆", Level.GREEN: "●"}
_SMALL_NUMBER = re.compile(r"\b\d(?:\.\d+)?e-\d+\b(?![^<>]*>)")  # such as 4.8e-07, but not inside a tag


def join(*parts: str) -> Markup:
    return Markup("").join(parts)


def page_text(*parts: str) -> str:
    """Join the parts into the HTML for a pane, and keep each small number on one line.

    If a line broke at the hyphen of 4.8e-07, the number would read as 4.8.
    """
    return _SMALL_NUMBER.sub(r'<span class="number">\g<0></span>', str(join(*parts)))


def badge(level: Level) -> Markup:
    """Return a coloured label with the level's shape and name."""
    return Markup('<span class="badge {0}">{1} {0}</span>').format(level.value, LEVEL_MARKS[level])


def tag(text: str) -> Markup:
    """Return a small label, such as "simulated" or "assumed"."""
    return Markup('<span class="tag">{}</span>').format(text)


def heading(text: str) -> Markup:
    return Markup("<h3>{}</h3>").format(text)


def finding(*parts: str) -> Markup:
    """Return the prominent paragraph in which a view states its answer."""
    return Markup('<p class="finding">{}</p>').format(join(*parts))


def paragraph(*parts: str) -> Markup:
    return Markup("<p>{}</p>").format(join(*parts))


def aside(*parts: str) -> Markup:
    """Return a paragraph in muted type, for guidance and minor details."""
    return Markup('<p class="muted">{}</p>').format(join(*parts))


def warning(*parts: str) -> Markup:
    return Markup('<p class="warning">{}</p>').format(join(*parts))


def reason(text: str) -> Markup:
    """Return the paragraph that takes the place of a plot, and says why there is nothing to show."""
    return Markup('<p class="reason">{}</p>').format(text)


def warnings(flags: Iterable[Flag]) -> Markup:
    return join(*(warning(flag.text) for flag in flags))


def notes(flags: Iterable[Flag]) -> Markup:
    """Return a collapsed list of flags that could not change the decision, with each text once."""
    texts = list(dict.fromkeys(flag.text for flag in flags))
    if not texts:
        return Markup()
    return folded(count_text(len(texts), "note"), *map(aside, texts))


def folded(title: str, *parts: str) -> Markup:
    """Return a collapsed section, which a click on its title opens."""
    return Markup("<details><summary>{}</summary>{}</details>").format(title, join(*parts))


def figures(values: Iterable[tuple[str, str]]) -> Markup:
    """Return pairs of a label and a number, set side by side."""
    cells = (Markup("<div><dt>{}</dt><dd>{}</dd></div>").format(*pair) for pair in values)
    return Markup('<dl class="figures">{}</dl>').format(join(*cells))


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> Markup:
    def line(cells: Sequence[str], element: str) -> Markup:
        return Markup("<tr>{}</tr>").format(
            join(*(Markup("<{0}>{1}</{0}>").format(element, cell) for cell in cells))
        )

    head = line(header, "th") if header else ""
    body = join(*(line(row, "td") for row in rows))
    return Markup("<table><thead>{}</thead><tbody>{}</tbody></table>").format(head, body)
