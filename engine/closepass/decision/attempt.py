"""The one way in which a failed analysis is handled: it is logged, and a flag stands in for its result.

A failure costs only that analysis, because the colour and the other events are worth more.
"""

import logging
from collections.abc import Callable
from typing import TypeVar

from closepass.common.errors import InputError, Unavailable
from closepass.flags import Flag

Found = TypeVar("Found")

# For each analysis: the code of the flag that tells of its failure, and what it is called in a sentence.
_FAILURES = {
    "pc": ("pc_failed", "The calculation of Pc"),
    "trend": ("trend_failed", "The trend analysis"),
    "significance": ("significance_failed", "The significance analysis"),
    "realism": ("realism_failed", "The realism analysis"),
    "robust": ("robust_failed", "The robust analysis"),
    "jumps": ("jumps_failed", "The check of the miss's jumps"),
    "consequence": ("consequence_failed", "The estimate of the consequence"),
}
_FAILURE_CODES = {code for code, _ in _FAILURES.values()}
_log = logging.getLogger(__name__)


def attempt(analysis: str, analyse: Callable[[], Found]) -> Found | Flag:
    """Return the result of `analyse`, or a flag that says why it could not be computed."""
    code, subject = _FAILURES[analysis]
    try:
        return analyse()
    except Unavailable as reason:
        return reason.flag
    except Exception as error:
        _log.exception("%s failed.", subject)
        cause = f" {error}" if isinstance(error, InputError) else ""
        return Flag(code, f"{subject} failed on this event.{cause}")


def failures_among(*results: object) -> tuple[Flag, ...]:
    """Return those results of `attempt` that are failures, as opposed to analyses that do not apply."""
    return tuple(each for each in results if isinstance(each, Flag) and each.code in _FAILURE_CODES)
