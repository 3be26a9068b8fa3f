"""Learning profiles from a workspace's own CDMs.

A profile is kept only once it describes unseen errors clearly better than the typical profile does.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from closepass.common.progress import Progress, silent
from closepass.numerics.arrays import Floats
from closepass.realism.evidence.archive_samples import track_samples
from closepass.realism.evidence.revisions import RevisionTrack
from closepass.realism.mixtures.mixture import MixtureKind, mean_variances
from closepass.realism.mixtures.scale_fits import likeliest_factors, memberships
from closepass.realism.profiles.fit import FOLDS, FitOptions, fit_profile
from closepass.realism.profiles.profile_set import Profiles
from closepass.realism.profiles.subject import FEWEST_ERRORS, Sample
from closepass.results.wording import count_text

# Changes between updates test only some directions of an error, which fixes its size but not its shape.
_OPTIONS = FitOptions(method=MixtureKind.SCALAR)
# The comparison is repeated as events arrive, so a lead that chance could give is not enough.
_WINNING_STANDARD_ERRORS = 2.5
# The fit is repeated once the number of usable events has grown by this share.
_GROWTH_BEFORE_REFIT = 0.1


@dataclass(frozen=True)
class FitStatus:
    """How far the learning has come. An event is usable only if new tracking has tested its covariances."""

    usable_events: int = 0
    more_events: int = FEWEST_ERRORS  # how many more are needed before the next fit
    # The best measured profile's held-out log-likelihood for one error, less the typical profile's. It is
    # None until there has been a fit.
    gain: float | None = None
    learned: bool = False  # whether a measured profile beat the typical one

    @property
    def summary(self) -> str:
        so_far, more = count_text(self.usable_events, "event"), count_text(self.more_events, "more event")
        if self.learned:
            return f"It beat the typical one on errors that it had not seen, and is refitted after {more}."
        if self.gain is None:
            return (
                f"A measured one needs {more} in which new tracking tests the covariances; it has {so_far}."
            )
        return f"A measured one, from {so_far}, does not clearly beat it yet. It is tried again after {more}."


def usable_events(tracks: Sequence[RevisionTrack]) -> int:
    """Return the size of the largest pool that these tracks can make."""
    return max(Counter((track.role, track.body.ephemeris is None) for track in tracks).values(), default=0)


def learn(tracks: Sequence[RevisionTrack], progress: Progress = silent) -> tuple[Profiles | None, FitStatus]:
    """Return the profiles that beat the typical one, or None if none does, and the status of the learning."""
    usable = usable_events(tracks)
    by_subject = defaultdict(list)
    for sample in track_samples(tracks, _OPTIONS.seed):
        by_subject[sample.subject.at(None)].append(sample)
    if not by_subject:
        return None, FitStatus(usable, max(FEWEST_ERRORS - usable, 1))
    winners, best = [], -math.inf
    for samples in by_subject.values():
        gains = np.concatenate([held_out_gains(sample) for sample in samples])
        # One event's errors at several horizons share its last update, so they count as one.
        standard_error = gains.std(ddof=1) / math.sqrt(max(len(sample.z) for sample in samples))
        if gains.mean() > _WINNING_STANDARD_ERRORS * standard_error:
            winners += samples
        best = max(best, float(gains.mean()))
    status = FitStatus(usable, math.ceil(_GROWTH_BEFORE_REFIT * usable), best, learned=bool(winners))
    fitted = tuple(fit_profile(sample, _OPTIONS, progress) for sample in winners)
    profiles = Profiles(fitted, _OPTIONS.method) if fitted else None
    return profiles, status


def held_out_gains(sample: Sample) -> Floats:
    """Return each error's log-likelihood under a fit to the other folds, less that under the typical tail.

    Only the directions that were tested count, since the others were drawn from the fit itself.
    """
    assert sample.tested is not None
    squared, known = sample.tested
    typical = Profiles.typical().fallback
    assert typical is not None
    mixture = typical.tail.mixture
    gains = -memberships(mixture.weights, mean_variances(mixture), squared, known)[1]
    folds = np.random.default_rng(_OPTIONS.seed).permutation(len(squared)) % FOLDS
    for fold in range(FOLDS):
        unseen = folds == fold
        fitted = likeliest_factors(squared[~unseen], known[~unseen])
        gains[unseen] += memberships(*fitted, squared[unseen], known[unseen])[1]
    return gains
