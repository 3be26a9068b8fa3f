"""Every series of an event, as the trend plot and its key show it."""

import math
from typing import NamedTuple

import numpy as np

from closepass.assessment import Assessment
from closepass.decision.standing import Series
from closepass.decision.update_result import UpdateResult
from closepass.numerics.arrays import Floats
from closepass.results.wording import duration_text
from closepass_dashboard.plots.style import BLUE, BROWN, GREY, PINK, TEAL

_CURRENT_COLOURS = (TEAL, BROWN)
_CLOCK_SLACK_DAYS = 1 / 1440


class Track(NamedTuple):
    number: int  # names are too long for the plot
    series: Series
    role: str
    age: str
    colour: str
    marker: str
    days_to_tca: Floats
    log10_pc: Floats


def tracks(assessment: Assessment) -> list[Track]:
    """The one that sets the colour first."""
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
        headlines = (UpdateResult.of(update, assessment.settings) for update in series.updates)
        points = [
            (each.days_to_tca, math.log10(each.pc) if each.pc else -math.inf)
            for each in headlines
            if each.pc is not None
        ]
        days, log10_pc = np.reshape(points, (-1, 2)).T
        found.append(Track(index + 1, series, role, _age(assessment, series), colour, marker, days, log10_pc))
    return found


def _age(assessment: Assessment, series: Series) -> str:
    now, tca = assessment.settings.now or assessment.event.latest.time, assessment.tca
    if now is None or (days := series.age_days(now)) is None:
        days = series.headline.days_to_tca - assessment.latest.days_to_tca
    elif tca and tca < now and series.headline.days_to_tca > 0:
        return f"{duration_text(series.headline.days_to_tca)} old at TCA"
    return (
        f"{duration_text(abs(days))} old"
        if days > -_CLOCK_SLACK_DAYS
        else f"dated {duration_text(-days)} ahead"
    )
