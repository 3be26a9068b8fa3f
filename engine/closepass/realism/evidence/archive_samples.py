"""Making samples of errors from an archive of CDMs.

Tracks are pooled by object where there are enough of them, else by the type of object, else by role. Each
pool is then divided by horizon.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from closepass.common.progress import Progress, silent
from closepass.flags import Flag
from closepass.messages import Event, Rejection
from closepass.numerics.arrays import Floats
from closepass.realism.evidence.horizons import horizon_bands, typical_days
from closepass.realism.evidence.revisions import Revision, RevisionTrack, tracks_of
from closepass.realism.mixtures.mixture import AXES
from closepass.realism.mixtures.scale_fits import likeliest_factors, memberships
from closepass.realism.profiles.subject import FEWEST_ERRORS, Sample, Subject
from closepass.results.wording import count_text

_SOURCE = "the CDM archive"
# With this many tracks, an object or type gets a profile of its own, and so does a horizon. That keeps the
# chance error of a sigma factor to about 5%.
_TRACKS_FOR_OWN_POOL = 100
_TRACKS_FOR_OWN_HORIZON = 200
# A revision that is less likely than this, at its pool's typical scale, is taken for a manoeuvre.
_MANEUVER_CHANCE = 1e-6
_INERT_TYPES = ("DEBRIS", "ROCKET BODY")
_NOTABLE_UNKNOWN_SHARE = 0.1

_Pool = tuple[Subject, list[RevisionTrack]]


def archive_samples(
    events: Sequence[Event], seed: int, progress: Progress = silent
) -> tuple[list[Sample], list[Rejection]]:
    """Return the samples that these events give, and a rejection that says why if they give none."""
    tracks: list[RevisionTrack] = []
    for index, event in enumerate(events):
        progress(index / len(events), "Comparing updates")
        tracks += tracks_of(event)
    samples = track_samples(tracks, seed)
    if events and not samples:
        return [], [Rejection(_SOURCE, _too_little(events, tracks))]
    return samples, []


def track_samples(tracks: Sequence[RevisionTrack], seed: int) -> list[Sample]:
    """Return a sample for each pool and horizon. Real and simulated tracks are never pooled together."""
    generator = np.random.default_rng(seed)
    return [
        sample
        for simulated in (False, True)
        for subject, pool in _pools([track for track in tracks if track.simulated is simulated])
        for sample in _samples(subject, pool, generator)
    ]


def _too_little(events: Sequence[Event], tracks: list[RevisionTrack]) -> str:
    """Return the reason why these events give no sample."""
    usable = max(Counter(track.role for track in tracks).values(), default=0)
    return (
        f"too little to go on: {usable} of {count_text(len(events), 'event')} can be used, and a profile "
        f"needs {FEWEST_ERRORS} without a manoeuvre. An event needs two updates with states and covariances, "
        "between which new tracking cut an object's variance to a third"
    )


def _pools(tracks: list[RevisionTrack]) -> Iterator[_Pool]:
    """Yield each subject that has enough tracks, with those tracks."""
    by_object, left = _large_pools(
        tracks, lambda track: {"object_id": track.body.id or None}, _TRACKS_FOR_OWN_POOL
    )
    by_type, left = _large_pools(
        left, lambda track: {"object_type": track.body.object_type}, _TRACKS_FOR_OWN_POOL
    )
    # The remaining tracks are too few by themselves, so they are pooled with all others of the same role.
    wanted = {(track.role, track.body.ephemeris is None) for track in left}
    in_role = [track for track in tracks if (track.role, track.body.ephemeris is None) in wanted]
    by_role, _ = _large_pools(in_role, lambda track: {"role": track.role}, FEWEST_ERRORS)
    yield from (*by_object, *by_type, *by_role)


def _large_pools(
    tracks: list[RevisionTrack], subject_fields: Callable[[RevisionTrack], dict[str, Any]], fewest: int
) -> tuple[list[_Pool], list[RevisionTrack]]:
    """Pool the tracks by subject. Return the pools that are large enough, and the tracks of the others.

    A pool needs `fewest` tracks without a manoeuvre. `subject_fields` gives the fields of a track's subject.
    """
    pools = defaultdict(list)
    for track in tracks:
        pools[Subject(**subject_fields(track), operator_ephemeris=track.body.ephemeris is not None)].append(
            track
        )
    large, left = [], []
    for subject, pool in pools.items():
        is_named = subject.object_id or subject.object_type or subject.role
        if is_named and len(pool) >= fewest and len(_without_maneuvers(pool)) >= fewest:
            large.append((subject, pool))
        else:
            left += pool
    return large, left


def _without_maneuvers(pool: list[RevisionTrack]) -> list[RevisionTrack]:
    """Return the pool without the tracks that jump far beyond its typical error.

    The tracks of an object that cannot manoeuvre, such as debris, are kept however far they jump.
    """
    from scipy.special import chdtri

    sums = [_sums_of_squares(track.revisions) for track in pool]
    variance_factor = np.median(np.concatenate([squared / chdtri(known, 0.5) for squared, known in sums]))
    return [
        track
        for track, (squared, known) in zip(pool, sums, strict=True)
        if not _can_maneuver(track) or (squared <= variance_factor * chdtri(known, _MANEUVER_CHANCE)).all()
    ]


def _can_maneuver(track: RevisionTrack) -> bool:
    """Whether the message says that the object can manoeuvre or, if it does not say, its type allows it."""
    stated = track.body.maneuverable
    return track.body.object_type not in _INERT_TYPES if stated is None else stated


def _sums_of_squares(revisions: Sequence[Revision]) -> tuple[Floats, Floats]:
    """Return each revision's sum of squares over its known directions, and the number of those."""
    values = np.array([revision.values for revision in revisions])
    return np.nansum(values**2, axis=1), np.isfinite(values).sum(axis=1).astype(float)


def _samples(subject: Subject, pool: list[RevisionTrack], generator: np.random.Generator) -> Iterator[Sample]:
    """Yield a pool's sample for each band of horizons."""
    kept = _without_maneuvers(pool)
    revisions = [revision for track in kept for revision in track.revisions]
    owners = np.repeat(np.arange(len(kept)), [len(track.revisions) for track in kept])
    horizon_days = np.array([revision.horizon_days for revision in revisions])
    _, known = _sums_of_squares(revisions)
    for band in horizon_bands(horizon_days, owners, _TRACKS_FOR_OWN_HORIZON):
        # Take one revision from each track, so that the errors are independent. Prefer the one with the most
        # known directions, and then the one nearest to the middle of the band.
        band = band[np.lexsort((np.abs(horizon_days[band] - np.median(horizon_days[band])), -known[band]))]
        rows = band[np.unique(owners[band], return_index=True)[1]]
        chosen = [revisions[row] for row in rows]
        yield Sample(
            subject.at(typical_days(horizon_days[rows])),
            _SOURCE,
            _completed(chosen, generator),
            simulated=pool[0].simulated,
            flags=tuple(_assumptions(chosen, len(pool) - len(kept))),
            tested=_sums_of_squares(chosen),
        )


def _completed(revisions: list[Revision], generator: np.random.Generator) -> Floats:
    """Return the revisions as whole standardised errors, shaped (n, 3).

    The value along each unknown direction is drawn at random, at a scale that the error's known directions
    make likely.
    """
    squared, known = _sums_of_squares(revisions)
    weights, factors = likeliest_factors(squared, known)
    chances, _ = memberships(weights, factors, squared, known)
    components = (chances.cumsum(axis=0)[:-1] < generator.random(len(revisions))).sum(axis=0)
    drawn = generator.standard_normal((len(revisions), AXES)) * np.sqrt(factors[components, None])
    values = np.array([revision.values for revision in revisions])
    directions = np.array([revision.directions for revision in revisions])
    return np.einsum("nij,nj->ni", directions, np.where(np.isnan(values), drawn, values))


def _assumptions(revisions: list[Revision], maneuvers: int) -> Iterator[Flag]:
    """Yield the flags that say what a sample from CDMs had to assume or leave out."""
    text = (
        "The profile comes from changes between CDM updates, which cannot show an error that they all share."
    )
    yield Flag("from_archive", text)
    unknown_share = 1 - _sums_of_squares(revisions)[1].mean() / AXES
    if unknown_share > _NOTABLE_UNKNOWN_SHARE:
        text = (
            f"In {unknown_share:.0%} of directions the covariance shrank too little to be tested; "
            "those are assumed to be as wrong as the rest."
        )
        yield Flag("directions_assumed", text)
    if maneuvers:
        yield Flag(
            "maneuvers_left_out",
            f"The fit left out {count_text(maneuvers, 'event')} with a likely manoeuvre.",
        )
