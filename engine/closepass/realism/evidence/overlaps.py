"""Measuring prediction errors from an operator's own ephemerides, against the later definitive orbit."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import PurePath
from typing import NamedTuple

import numpy as np

from closepass.common.constants import SECONDS_PER_DAY
from closepass.common.errors import InputError
from closepass.ephemerides import Ephemeris
from closepass.ephemerides.time_systems import utc_from_tai
from closepass.messages import Rejection, Residuals, object_id
from closepass.messages.content.series import names_trial
from closepass.messages.spelling.values import marks_simulated
from closepass.numerics.arrays import Floats
from closepass.orbits.state_arrays import rtn_axes_of
from closepass.realism.evidence.revisions import curved_offset
from closepass.realism.mixtures.mixture import AXES

_HORIZONS_DAYS = (0.5, 1.0, 2.0, 3.0, 5.0, 7.0)
_HORIZON_TOLERANCE = 0.25  # as a share of the horizon
# If names and dates do not tell, a file is a prediction when its position variance grows by over this factor.
_PREDICTION_GROWTH = 4.0
_DEFINITIVE = re.compile(r"definitive|reconstructed|(?<![a-z])def(?![a-z])", re.IGNORECASE)
_PREDICTED = re.compile(r"predict|(?<![a-z])pred(?![a-z])", re.IGNORECASE)
# The name of an upload to Space-Track starts with the catalogue number.
_UPLOAD_NAME = re.compile(r"MEME_(\d+)_", re.IGNORECASE)
_HOW_TO_MARK = "an OEM is definitive before its CREATION_DATE, or if its name says 'definitive'"


@dataclass(frozen=True, eq=False, repr=False)
class Overlaps(Residuals):
    """The errors of one predicted ephemeris.

    They are a class of their own because they say nothing about the catalogue's states of that satellite.
    """


class _Split(NamedTuple):
    """An ephemeris with the POSIX time `epoch_s` up to which it is definitive. After that it is predicted."""

    ephemeris: Ephemeris
    epoch_s: float


def overlap_residuals(ephemerides: Iterable[Ephemeris]) -> tuple[list[Overlaps], list[Rejection]]:
    """Return the errors of each predicted ephemeris, and a rejection for each file that is of no use.

    A prediction gives one error for each standard horizon. More errors along it would only repeat those.
    """
    by_object = defaultdict(list)
    for ephemeris in sorted(ephemerides, key=lambda each: (each.created or each.start, each.source)):
        by_object[object_id(ephemeris.object_id)].append(ephemeris)
    tables: list[Overlaps] = []
    rejected = []
    for designator, own in by_object.items():
        splits = _splits(own)
        truths = [each for each in splits if each.epoch_s > each.ephemeris.start.timestamp()]
        predictions = [each for each in splits if each.epoch_s < each.ephemeris.stop.timestamp()]
        if not (truths and predictions):
            lacking = "definitive" if predictions else "predicted"
            rejected.append(
                Rejection(own[0].source, f"{designator} has no {lacking} ephemeris: {_HOW_TO_MARK}")
            )
            continue
        number = _catalogue_number(designator, own)
        for prediction in predictions:
            try:
                tables += _errors(prediction, truths, number)
            except InputError as error:
                rejected.append(Rejection(prediction.ephemeris.source, str(error)))
    return tables, rejected


def _catalogue_number(designator: str, own: list[Ephemeris]) -> str | None:
    """Return the object's catalogue number, from its id or from the name of a file, or else None.

    CDMs know an object by that number, whereas an OEM often gives the international designator.
    """
    if designator.isdigit():
        return designator
    named = (_UPLOAD_NAME.match(PurePath(each.source).name) for each in own)
    return next((object_id(found[1]) for found in named if found), None)


def _splits(own: list[Ephemeris]) -> list[_Split]:
    """Return each of one object's ephemerides with the time at which it changes to a prediction."""
    splits = [_Split(each, _stated_epoch_s(each)) for each in own]
    has_definitive = any(epoch_s > each.start.timestamp() for each, epoch_s in splits)
    has_prediction = any(epoch_s < each.stop.timestamp() and each.has_covariances for each, epoch_s in splits)
    if has_definitive and has_prediction:
        return splits
    # Files that were exported together all have one date, so tell them apart by the growth of the variance.
    by_growth = [_Split(each, each.start.timestamp() if _grows(each) else math.inf) for each in own]
    has_both_kinds = len({math.isinf(each.epoch_s) for each in by_growth}) == 2
    return by_growth if has_both_kinds else splits


def _stated_epoch_s(ephemeris: Ephemeris) -> float:
    """Return the time up to which an ephemeris is definitive, going by its name and its date.

    That is its creation date, unless the name of the file or of its folder says "definitive" or "predicted".
    It is infinite for a file that is named definitive.
    """
    start_s, stop_s = ephemeris.start.timestamp(), ephemeris.stop.timestamp()
    made_s = max(ephemeris.created.timestamp(), start_s) if ephemeris.created else start_s
    for name in reversed(PurePath(ephemeris.source).parts[-2:]):
        definitive, predicted = _DEFINITIVE.search(name), _PREDICTED.search(name)
        if definitive and not predicted:
            return math.inf
        if predicted and not definitive:
            return made_s if made_s < stop_s else start_s
    return made_s


def _grows(ephemeris: Ephemeris) -> bool:
    """Whether the position variance grows from the first covariance to the last as a prediction's does."""
    stated = [each.covariances for each in ephemeris.segments if len(each.covariances)]
    return bool(stated) and (
        stated[-1][-1, :AXES, :AXES].trace() > _PREDICTION_GROWTH * stated[0][0, :AXES, :AXES].trace()
    )


def _errors(prediction: _Split, truths: list[_Split], number: str | None) -> Iterator[Overlaps]:
    """Yield the table of one prediction's errors. Raises `InputError`, with the reason, if it is unusable."""
    ephemeris, epoch_s = prediction
    if names_trial(PurePath(ephemeris.source).name):
        raise InputError("it is a trial, whose burn may never have been flown")
    if not ephemeris.has_covariances:
        if epoch_s > ephemeris.start.timestamp():
            return  # Its definitive part is still of use, so the file is not rejected.
        raise InputError("it is a prediction with no covariance, so there is nothing to test")
    nodes_s = utc_from_tai(np.concatenate([each.covariance_tai_s for each in ephemeris.segments]))
    covered = np.zeros(len(nodes_s), bool)
    for truth, until_s in truths:
        covered |= (nodes_s >= truth.start.timestamp()) & (nodes_s <= min(truth.stop.timestamp(), until_s))
    times_s, horizon_days = _at_horizons(nodes_s[covered & (nodes_s > epoch_s)], epoch_s)
    true_states, true_m2 = _definitive_at(times_s, truths)
    states = ephemeris.states_at(times_s)
    axes = rtn_axes_of(states)
    # The definitive orbit's own error is in the difference too.
    cov_m2 = axes @ (ephemeris.covariances_at(times_s)[:, :AXES, :AXES] + true_m2) @ axes.mT
    usable = np.isfinite(true_states[:, 0]) & np.isfinite(cov_m2).all(axis=(1, 2))
    if not usable.any():
        raise InputError("no definitive ephemeris overlaps this prediction")
    usable[usable] = np.linalg.eigvalsh(cov_m2[usable])[:, 0] > 1e-13 * cov_m2[usable].trace(axis1=1, axis2=2)
    if not usable.any():
        raise InputError("its covariances are not positive definite")
    rows = np.flatnonzero(usable)
    yield Overlaps(
        ephemeris.source,
        np.array([-curved_offset(true_states[row, :AXES], states[row]) for row in rows]),
        cov_m2[rows],
        object_ids=(number,) * len(rows),
        epochs=tuple(datetime.fromtimestamp(times_s[row], UTC) for row in rows),
        horizon_days=horizon_days[rows],
        simulated=marks_simulated("\n".join((*ephemeris.comments, *ephemeris.segments[0].comments))),
    )


def _at_horizons(nodes_s: Floats, epoch_s: float) -> tuple[Floats, Floats]:
    """Return the times of the nodes nearest to the standard horizons, and those horizons in days.

    If no node is near any of them, as in a short overlap, the last node is returned with its own horizon.
    """
    if not len(nodes_s):
        raise InputError("no definitive ephemeris overlaps this prediction")
    ahead_days, wanted_days = (nodes_s - epoch_s) / SECONDS_PER_DAY, np.array(_HORIZONS_DAYS)
    nearest = np.abs(ahead_days - wanted_days[:, None]).argmin(axis=1)
    near = np.abs(ahead_days[nearest] / wanted_days - 1) < _HORIZON_TOLERANCE
    # A node that is nearest to two horizons serves only the shorter.
    near[1:] &= ~(near[:-1] & (nearest[1:] == nearest[:-1]))
    if near.any():
        return nodes_s[nearest[near]], wanted_days[near]
    return nodes_s[-1:], ahead_days[-1:]


def _definitive_at(times_s: Floats, truths: list[_Split]) -> tuple[Floats, Floats]:
    """Return the definitive states (n, 6) and position covariances (n, 3, 3) at these times.

    A state is NaN where no file gives one, and a covariance is zero where none is stated. Where several files
    overlap, the newest counts.
    """
    states, cov_m2 = np.full((len(times_s), 2 * AXES), math.nan), np.zeros((len(times_s), AXES, AXES))
    for truth, until_s in reversed(truths):
        inside = (times_s >= truth.start.timestamp()) & (times_s <= min(truth.stop.timestamp(), until_s))
        if (wanted := inside & np.isnan(states[:, 0])).any():
            states[wanted] = truth.states_at(times_s[wanted])
            cov_m2[wanted] = np.nan_to_num(truth.covariances_at(times_s[wanted])[:, :AXES, :AXES])
    return states, cov_m2
