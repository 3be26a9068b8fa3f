"""Real messages as flat records, rounded as spreadsheets and programs round them."""

import re

from closepass.decision.update_result import UpdateResult
from closepass.settings import Settings
from tests.messages.made_up import flat, read

_STATE = re.compile(r"SAT[12]_[XYZ](_DOT)?")
_COVARIANCE = re.compile(r"SAT[12]_C[RTN](DOT)?_[RTN](DOT)?")
_STATED = re.compile(r"MISS_DISTANCE|RELATIVE_\w+|COLLISION_PROBABILITY")
STYLES = {
    "decimals": lambda value, digits: f"{value:.{digits}f}",
    "figures": lambda value, digits: f"{value:.{digits}E}",
    "general": lambda value, digits: f"{value:.{digits + 1}g}",
    "round": lambda value, digits: repr(round(value, digits)),
    "round to figures": lambda value, digits: repr(float(f"{value:.{digits}e}")),
}


def record_of(path):
    sections = [{}]
    for line in path.read_text().splitlines():
        key, _, value = (part.strip() for part in line.partition("="))
        if key == "OBJECT":
            sections.append({})
        if key == "COMMENT HBR" or not key.startswith("COMMENT"):
            sections[-1][key.removeprefix("COMMENT ")] = value
    return {key: value for key, value in flat(sections).items() if not key.endswith("_UNIT")}


def rounded_at_random(record, generator):
    """One column, a few, one kind or all, each to its own digits or alike. Half lose their stated miss."""
    states, covariances, stated = (
        [*filter(kind.fullmatch, record)] for kind in (_STATE, _COVARIANCE, _STATED)
    )
    measured = states + covariances
    columns = generator.choice(
        [
            generator.sample(states, 1),
            generator.sample(covariances, 1),
            generator.sample(measured, generator.randint(2, 20)),
            [key for key in states if "DOT" in key],
            states,
            covariances,
            measured + stated,
        ]
    )
    alike, style, digits = generator.random() < 0.6, None, None
    changed = dict(record)
    for key in columns:
        if not (alike and style):
            style, digits = generator.choice(list(STYLES.values())), generator.randint(0, 8)
        changed[key] = style(float(record[key]), digits)
    if generator.random() < 0.5:
        changed = {key: value for key, value in changed.items() if key not in stated}
    return changed


def headline_of(content, **settings):
    """None if it is refused."""
    updates, _ = read(content)
    return UpdateResult.of(updates[0], Settings(**settings)) if updates else None
