"""From an archive of CDMs to samples: pooled by object where there are enough, else by type, else by role."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from closepass.common.progress import Progress, silent
from closepass.flags import Flag
from closepass.messages import Event, Rejection
from closepass.numerics.arrays import Floats
from closepass.realism.evidence.horizons import horizon_bands, typical_days
from closepass.realism.evidence.revisions import Revision, Track, tracks_of
from closepass.realism.mixtures.mixture import AXES
from closepass.realism.mixtures.scale_fits import likeliest_factors, memberships
from closepass.realism.profiles.subject import FEWEST_ERRORS, Sample, Subject
from closepass.results.wording import count_text

_SOURCE = "the CDM archive"
# These keep the chance error of a sigma factor to about 5%.
_TRACKS_FOR_OWN_POOL = 100
_TRACKS_FOR_OWN_HORIZON = 200
_MANEUVER_CHANCE = 1e-6
_INERT_TYPES = ("DEBRIS", "ROCKET BODY")
_NOTABLE_UNKNOWN_SHARE = 0.1

_Pool = tuple[Subject, list[Track]]


def archive_samples(
    events: Sequence[Event], seed: int, progress: Progress = silent
) -> tuple[list[Sample], list[Rejection]]:
    tracks: list[Track] = []
    for index, event in enumerate(events):
        progress(index / len(events), "Comparing updates")
        tracks += tracks_of(event)
    samples = track_samples(tracks, seed)
    return samples, [] if samples or not events else [Rejection(_SOURCE, _too_little(events, tracks))]


def track_samples(tracks: Sequence[Track], seed: int) -> list[Sample]:
    generator = np.random.default_rng(seed)
    return [
        sample
        for simulated in (False, True)
        for subject, pool in _pools([track for track in tracks if track.simulated is simulated])
        for sample in _samples(subject, pool, generator)
    ]


def _too_little(events: Sequence[Event], tracks: list[Track]) -> str:
    usable = max(Counter(track.role for track in tracks).values(), default=0)
    return (
        f"too little to go on: {usable} of {count_text(len(events), 'event')} can be used, and a profile "
        f"needs {FEWEST_ERRORS} without a manoeuvre. An event needs two updates with states and covariances, "
        "between which new tracking cut an object's variance to a third"
    )


def _pools(tracks: list[Track]) -> Iterator[_Pool]:
    by_object, left = _large_pools(
        tracks, lambda track: {"object_id": track.body.id or None}, _TRACKS_FOR_OWN_POOL
    )
    by_type, left = _large_pools(
        left, lambda track: {"object_type": track.body.object_type}, _TRACKS_FOR_OWN_POOL
    )
    # What is left is too little alone, so it joins every other object that had its role.
    wanted = {(track.role, track.body.ephemeris is None) for track in left}
    in_role = [track for track in tracks if (track.role, track.body.ephemeris is None) in wanted]
    by_role, _ = _large_pools(in_role, lambda track: {"role": track.role}, FEWEST_ERRORS)
    yield from (*by_object, *by_type, *by_role)


def _large_pools(
    tracks: list[Track], who: Callable[[Track], dict[str, Any]], fewest: int
) -> tuple[list[_Pool], list[Track]]:
    """The pools that have enough tracks without manoeuvres, and the tracks of the other pools."""
    pools = defaultdict(list)
    for track in tracks:
        pools[Subject(**who(track), operator_ephemeris=track.body.ephemeris is not None)].append(track)
    large, left = [], []
    for subject, pool in pools.items():
        is_named = subject.object_id or subject.object_type or subject.role
        if is_named and len(pool) >= fewest and len(_without_maneuvers(pool)) >= fewest:
            large.append((subject, pool))
        else:
            left += pool
    return large, left


def _without_maneuvers(pool: list[Track]) -> list[Track]:
    """Drop tracks that jump far beyond the pool's typical error. Debris cannot burn, so its jumps stay."""
    from scipy.special import chdtri

    sums = [_sums_of_squares(track.revisions) for track in pool]
    variance_factor = np.median(np.concatenate([squared / chdtri(known, 0.5) for squared, known in sums]))
    return [
        track
        for track, (squared, known) in zip(pool, sums, strict=True)
        if not _can_maneuver(track) or (squared <= variance_factor * chdtri(known, _MANEUVER_CHANCE)).all()
    ]


def _can_maneuver(track: Track) -> bool:
    stated = track.body.maneuverable
    return track.body.object_type not in _INERT_TYPES if stated is None else stated


def _sums_of_squares(revisions: Sequence[Revision]) -> tuple[Floats, Floats]:
    """Each revision's sum of squares, and the number of directions in it."""
    values = np.array([revision.values for revision in revisions])
    return np.nansum(values**2, axis=1), np.isfinite(values).sum(axis=1).astype(float)


def _samples(subject: Subject, pool: list[Track], generator: np.random.Generator) -> Iterator[Sample]:
    quiet = _without_maneuvers(pool)
    revisions = [revision for track in quiet for revision in track.revisions]
    owners = np.repeat(np.arange(len(quiet)), [len(track.revisions) for track in quiet])
    horizon_days = np.array([revision.horizon_days for revision in revisions])
    _, known = _sums_of_squares(revisions)
    for band in horizon_bands(horizon_days, owners, _TRACKS_FOR_OWN_HORIZON):
        # One revision from each track, for independence: the most complete, then the most central.
        band = band[np.lexsort((np.abs(horizon_days[band] - np.median(horizon_days[band])), -known[band]))]
        rows = band[np.unique(owners[band], return_index=True)[1]]
        chosen = [revisions[row] for row in rows]
        yield Sample(
            subject.at(typical_days(horizon_days[rows])),
            _SOURCE,
            _completed(chosen, generator),
            simulated=pool[0].simulated,
            flags=tuple(_assumptions(chosen, len(pool) - len(quiet))),
            tested=_sums_of_squares(chosen),
        )


def _completed(revisions: list[Revision], generator: np.random.Generator) -> Floats:
    """Whole errors: each unknown direction is drawn at the scale that the error's known ones make likely."""
    squared, known = _sums_of_squares(revisions)
    weights, factors = likeliest_factors(squared, known)
    chances, _ = memberships(weights, factors, squared, known)
    components = (chances.cumsum(axis=0)[:-1] < generator.random(len(revisions))).sum(axis=0)
    drawn = generator.standard_normal((len(revisions), AXES)) * np.sqrt(factors[components, None])
    values = np.array([revision.values for revision in revisions])
    directions = np.array([revision.directions for revision in revisions])
    return np.einsum("nij,nj->ni", directions, np.where(np.isnan(values), drawn, values))


def _assumptions(revisions: list[Revision], maneuvers: int) -> Iterator[Flag]:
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
