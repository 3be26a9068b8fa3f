"""An event's series of updates, prepared for the trend plot and its legend."""

import math
from typing import NamedTuple

import numpy as np

from closepass.assessment import Assessment
from closepass.decision.series import Series
from closepass.numerics.arrays import Floats
from closepass.results.wording import duration_text
from closepass_dashboard.plots.style import BLUE, BROWN, GREY, PINK, TEAL

_CURRENT_COLOURS = (TEAL, BROWN)
_CLOCK_SLACK_DAYS = 1 / 1440


class SeriesLine(NamedTuple):
    """One series as it is drawn: its labels, its style and a point for each update that has a Pc."""

    number: int  # stands for the series in the plot, where its name would be too long
    series: Series
    role: str
    age: str
    colour: str
    marker: str
    days_to_tca: Floats
    log10_pc: Floats  # -inf where Pc is zero


def series_lines(assessment: Assessment) -> list[SeriesLine]:
    """Return a line for each of the event's series, starting with the one that sets the colour."""
    found = []
    ordered = sorted(assessment.series, key=lambda each: (not each.sets_level, each.trial, not each.current))
    for index, series in enumerate(ordered):
        if series.sets_level:
            role, colour, marker = "sets the colour", BLUE, "circle"
        elif series.trial:
            role, colour, marker = "trial burn", PINK, "diamond"
        elif series.current:
            role, colour, marker = "current", _CURRENT_COLOURS[index % 2 - 1], "square"
        else:
            role, colour, marker = "lapsed", GREY, "x"
        results = (assessment.colour.result_of(update) for update in series.updates)
        points = [
            (each.days_to_tca, math.log10(each.pc) if each.pc else -math.inf)
            for each in results
            if each.pc is not None
        ]
        days, log10_pc = np.reshape(points, (-1, 2)).T
        found.append(
            SeriesLine(index + 1, series, role, _age_text(assessment, series), colour, marker, days, log10_pc)
        )
    return found


def _age_text(assessment: Assessment, series: Series) -> str:
    """Say how old a series is, as in "2.0 h old". Once TCA has passed, give its age at TCA."""
    now, tca = assessment.now, assessment.tca
    if now is None or (days := series.age_days(now)) is None:
        # Without dates, measure the age from the event's latest update.
        days = series.result.days_to_tca - assessment.latest.days_to_tca
    elif tca and tca < now and series.result.days_to_tca > 0:
        return f"{duration_text(series.result.days_to_tca)} old at TCA"
    if days > -_CLOCK_SLACK_DAYS:
        return f"{duration_text(abs(days))} old"
    return f"dated {duration_text(-days)} ahead"
