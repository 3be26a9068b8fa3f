"""Formatting of numbers and times, so that they look the same in every sentence, table and plot."""

import math
from datetime import datetime

MISSING = "–"
_LEAST_PC_SHOWN = 1e-20


def pc_text(pc: float | None) -> str:
    """Format a probability to two significant figures, such as "1.9e-5".

    A value is never rounded up to a power of ten. Thresholds are usually powers of ten, so a yellow 9.99e-5
    would otherwise look like a red 1.0e-4.
    """
    if pc is None or math.isnan(pc):
        return MISSING
    if pc < _LEAST_PC_SHOWN:
        return "<1e-20"
    if math.isinf(pc):
        return "∞"
    figures, _, power = f"{pc:.9e}".partition("e")
    rounded = min(round(float(figures), 1), 9.9)
    if int(power) == -1:
        return f"{rounded / 10:.2f}"
    return f"{rounded:.1f}e{int(power)}" if int(power) else f"{rounded:g}"


def percent_text(share: float) -> str:
    """Format a probability as a whole percentage. The ends are "<1%" and ">99%", never a certainty."""
    if share > 0.99:
        return ">99%"
    return "<1%" if share < 0.01 else f"{share:.0%}"


def distance_text(metres: float | None) -> str:
    """Format a distance in metres, or in kilometres from 10 km."""
    if metres is None or not math.isfinite(metres):
        return MISSING
    if abs(metres) >= 10_000:
        return f"{metres / 1000:,.1f} km"
    return f"{metres:,.0f} m" if abs(metres) >= 100 else f"{metres:.3g} m"


def speed_text(mps: float | None) -> str:
    """Format a speed in m/s, or in km/s from 1 km/s."""
    if mps is None:
        return MISSING
    return f"{mps / 1000:.2f} km/s" if mps >= 999.5 else f"{mps:.3g} m/s"


def duration_text(days: float) -> str:
    """Format a duration in days, hours or minutes, whichever suits its length."""
    if abs(days) >= 1:
        return f"{days:,.0f} d" if abs(days) >= 20 else f"{days:.1f} d"
    return f"{days * 24:.1f} h" if abs(days) >= 1 / 24 else f"{days * 1440:.0f} min"


def time_text(moment: datetime | None) -> str:
    """Format a UTC time to the second."""
    return MISSING if moment is None else f"{moment:%Y-%m-%d %H:%M:%S} UTC"


def minute_text(moment: datetime | None) -> str:
    """Format a UTC time to the minute."""
    return MISSING if moment is None else f"{moment:%Y-%m-%d %H:%M} UTC"


def sentence(text: str) -> str:
    """Return `text` with a full stop added, unless it ends in one or in a question mark."""
    return text if text.endswith((".", "?")) else f"{text}."


def count_text(count: int, noun: str) -> str:
    """Format a count with its noun, such as "1 event" or "1,200 events"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
