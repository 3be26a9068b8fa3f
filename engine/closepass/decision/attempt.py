"""An analysis that fails costs only itself: the headline and the rest of a batch are worth more."""

import logging
from collections.abc import Callable
from typing import TypeVar

from closepass.common.errors import InputError, Unavailable
from closepass.flags import Flag

Found = TypeVar("Found")

_FAILED = {
    "trend": "trend_failed",
    "significance": "significance_failed",
    "realism": "realism_failed",
    "robust": "robust_failed",
}
_log = logging.getLogger(__name__)


def attempt(analysis: str, analyse: Callable[[], Found]) -> Found | Flag:
    """The result, or why there is none."""
    try:
        return analyse()
    except Unavailable as reason:
        return reason.flag
    except InputError:
        raise
    except Exception:
        _log.exception("The %s analysis failed.", analysis)
        return Flag(_FAILED[analysis], f"The {analysis} analysis failed on this event.")
