"""Fitting every profile that a set of residual tables and CDMs allows."""

from collections.abc import Iterable, Sequence
from functools import partial

from closepass.batch import ALL_CORES, Workers, map_in_order
from closepass.common.errors import InputError
from closepass.common.progress import Progress, silent
from closepass.messages import Event, Rejection, Residuals
from closepass.realism.evidence.archive_samples import archive_samples
from closepass.realism.evidence.residual_samples import residual_samples
from closepass.realism.profiles.fit import FitOptions, fit_profile
from closepass.realism.profiles.profile import Profile
from closepass.realism.profiles.profile_set import Profiles
from closepass.realism.profiles.subject import Sample

_DEFAULT_OPTIONS = FitOptions()
_SHARE_FOR_COMPARING = 0.1
_REASONS_SHOWN = 5


def fit_profiles(
    residuals: Iterable[Residuals] = (),
    events: Sequence[Event] = (),
    *,
    unread: Sequence[Rejection] = (),
    options: FitOptions = _DEFAULT_OPTIONS,
    workers: Workers = ALL_CORES,
    progress: Progress = silent,
) -> Profiles:
    """Fit a profile for each subject and horizon that has enough errors.

    The result's `rejected` lists the files in `unread`, and then whatever the fit left out. Raises
    `InputError` if no profile at all can be fitted.
    """
    samples, rejected = residual_samples(residuals, options.apply_to)
    revised, too_little = archive_samples(
        events, options.seed, _progress_between(progress, 0.0, _SHARE_FOR_COMPARING)
    )
    # Errors measured against the truth are better evidence than changes between updates.
    measured = [sample for sample in samples if sample.subject.object_id]
    samples += [sample for sample in revised if not any(_covers(each, sample) for each in measured)]
    rejected = [*unread, *rejected, *too_little]
    if not samples:
        raise InputError(_nothing_to_fit(rejected))
    fitted = _fit_all(samples, options, workers, _progress_between(progress, _SHARE_FOR_COMPARING, 1.0))
    return Profiles(tuple(fitted), options.method, tuple(rejected))


def _covers(measured: Sample, revised: Sample) -> bool:
    """Whether a sample of measured residuals makes a sample from CDMs unnecessary for the same object."""
    first, second = measured.subject, revised.subject
    is_same = (first.object_id, measured.simulated) == (second.object_id, revised.simulated)
    return is_same and first.operator_ephemeris in (None, second.operator_ephemeris)


def _fit_all(
    samples: list[Sample], options: FitOptions, workers: Workers, progress: Progress
) -> list[Profile]:
    """Fit each sample. With one sample or one process, that is done here, which gives finer progress."""
    if workers.scheduler is None and 1 in (len(samples), workers.processes):
        count = len(samples)
        return [
            fit_profile(sample, options, _progress_between(progress, index / count, (index + 1) / count))
            for index, sample in enumerate(samples)
        ]
    fit = partial(fit_profile, options=options)
    return map_in_order(fit, samples, workers=workers, progress=progress, stage="Fitting profiles")


def _progress_between(progress: Progress, start: float, end: float) -> Progress:
    """Return a callback for a step that takes up the shares from `start` to `end` of the whole work."""
    return lambda done, stage: progress(start + done * (end - start), stage)


def _nothing_to_fit(rejected: list[Rejection]) -> str:
    """Return the message that no profile could be fitted, with the last few reasons."""
    if not rejected:
        return "No profile could be fitted: there are no residuals, ephemerides or CDMs."
    lines = [f"{each.source}: {each.reason}." for each in rejected[-_REASONS_SHOWN:]]
    if len(rejected) > _REASONS_SHOWN:
        lines.append(f"{len(rejected) - _REASONS_SHOWN:,} more rows or objects were left out.")
    return "\n".join(["No profile could be fitted.", *lines])
