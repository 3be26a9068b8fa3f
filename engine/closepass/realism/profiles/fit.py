"""Fitting a profile to one sample of errors: whitening it, fitting each mixture, and cross-validating."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from closepass.common.errors import InputError
from closepass.common.progress import Progress, silent
from closepass.flags import Flag
from closepass.numerics.arrays import Floats
from closepass.realism.mixtures.matrix_fit import MOST_COMPONENTS, fit_chains
from closepass.realism.mixtures.mixture import AS_STATED, MatrixMixture, Mixture, MixtureKind
from closepass.realism.mixtures.scale_fits import fit_percentile, fit_scalar
from closepass.realism.mixtures.scoring import HeldOutScore, score, sigma_factor
from closepass.realism.profiles.profile import NOMINAL, Profile
from closepass.realism.profiles.subject import Role, Sample
from closepass.realism.whitening.autocorrelation import independence_p_value
from closepass.realism.whitening.whiteners import Whitener, Whitening, whiten

FOLDS = 5
_CHAINS = 4
_COMPARED_COMPONENTS = (2, 4, 6, 8, 12, 16)  # as in Elrod's table 1.2
_COMPARING_SWEEPS = 1_000
# The longer runs are tried only when the shorter has not converged.
_SWEEPS = (2_000, 8_000, 32_000)
_MOST_R_HAT = 1.05
_FEWEST_EFFECTIVE_DRAWS = 100
_DISTANCES_KEPT = 80
# A profile is flagged beyond each of these limits.
_ENOUGH_FOR_TAILS = 200  # the number of errors
_STILL_CORRELATED_P = 0.001  # the p-value of the test of independence, after whitening
_PLAUSIBLE_SIGMA_FACTOR = 30  # the sigma factor, or its inverse
_NOTABLE_BIAS = 0.5  # the mean error in standard deviations, beyond what chance allows


@dataclass(frozen=True, slots=True, kw_only=True)
class FitOptions:
    """The choices in fitting a profile.

    Attributes
    ----------
    method
        The mixture whose Pc is reported. All three are fitted in any case.
    components
        The number of components of the matrix mixture, from 2 to 16.
    whitener
        The model of the correlation between successive errors, or None to take them as independent.
    apply_to
        Which object of an event takes the residuals that name no object. The default is the secondary, as in
        Elrod's study, since an operator knows its own satellite best.
    seed
        The seed of the sampler and of the folds.
    """

    method: MixtureKind = MixtureKind.MATRIX
    components: int = 6
    whitener: Whitener | None = Whitener.PRECISION
    apply_to: Role = Role.SECONDARY
    seed: int = 0

    def __post_init__(self) -> None:
        if not 2 <= self.components <= MOST_COMPONENTS:
            raise InputError(
                f"The matrix mixture takes 2 to {MOST_COMPONENTS} components, not {self.components}."
            )
        if self.seed < 0:
            raise InputError(f"The seed must be 0 or more, not {self.seed}.")


def fit_profile(sample: Sample, options: FitOptions, progress: Progress = silent) -> Profile:
    """Return the profile of one sample, with all three mixtures, their scores and any warnings."""
    z, whitening, flags = _whitened(sample, options.whitener, progress)
    progress(0.3, "Sampling the matrix mixture")
    matrix = _converged_matrix(z, options, progress)
    mixtures = {
        MixtureKind.MATRIX: matrix,
        MixtureKind.SCALAR: fit_scalar(z),
        MixtureKind.PERCENTILE: fit_percentile(z),
    }
    # Keep the distances at ranks that are evenly spaced in the logarithm, counted from the largest. That
    # keeps most detail in the tail, which is what moves Pc.
    ranks = np.unique(np.geomspace(1, len(z), _DISTANCES_KEPT).round().astype(np.int64))[::-1]
    factor = sigma_factor(z)
    return Profile(
        subject=sample.subject,
        source=sample.source,
        simulated=sample.simulated,
        count=len(z),
        sigma_factor=factor,
        mixtures=mixtures,
        scores=cross_validate(z, options, progress),
        distances=np.sort(np.linalg.norm(z, axis=1))[-ranks],
        shares_beyond=ranks / (len(z) + 1),
        whitening=whitening,
        flags=(*sample.flags, *flags, *_fit_warnings(sample.z, matrix, factor)),
        by_components={
            count: _without_posterior(fit_chains(z, count, _COMPARING_SWEEPS, options.seed, chains=1))
            for count in _COMPARED_COMPONENTS
        },
    )


def _without_posterior(matrix: MatrixMixture) -> Mixture:
    return Mixture(matrix.weights, matrix.covariances)


def cross_validate(z: Floats, options: FitOptions, progress: Progress = silent) -> dict[str, HeldOutScore]:
    """Return the five-fold held-out scores of the stated covariance and of each kind of mixture."""
    fitters: dict[str, Callable[[Floats], Mixture]] = {
        NOMINAL: lambda _: AS_STATED,
        MixtureKind.MATRIX: lambda seen: fit_chains(
            seen, options.components, _SWEEPS[0], options.seed, chains=1
        ),
        MixtureKind.SCALAR: fit_scalar,
        MixtureKind.PERCENTILE: fit_percentile,
    }
    folds = np.random.default_rng(options.seed).permutation(len(z)) % FOLDS
    totals = np.zeros((len(fitters), 2))
    for fold in range(FOLDS):
        progress(0.5 + 0.5 * fold / FOLDS, "Cross-validating")
        for total, fitter in zip(totals, fitters.values(), strict=True):
            scored = score(fitter(z[folds != fold]), z[folds == fold])
            total += scored.cramer_von_mises, scored.log_likelihood
    return {
        name: HeldOutScore(*(total / FOLDS).tolist()) for name, total in zip(fitters, totals, strict=True)
    }


def _whitened(
    sample: Sample, model: Whitener | None, progress: Progress
) -> tuple[Floats, Whitening | None, list[Flag]]:
    """Return the sample's errors after whitening, what the whitening did if it ran, and any flags."""
    if sample.days is None or model is None:
        why = "The errors are not a series in time" if sample.days is None else "Whitening was turned off"
        return sample.z, None, [Flag("not_whitened", f"{why}, so they are taken to be independent.")]
    timed, untimed = np.split(sample.z, [len(sample.days)])
    timed, whitening = whiten(timed, sample.days, model, progress)
    z = np.concatenate([timed, untimed])
    if all(independence_p_value(lags, len(timed)) >= _STILL_CORRELATED_P for lags in whitening.after):
        return z, whitening, []
    text = "Autocorrelation remains, so the credible interval is too narrow. Another whitening may remove it."
    return z, whitening, [Flag("still_autocorrelated", text)]


def _converged_matrix(z: Floats, options: FitOptions, progress: Progress) -> MatrixMixture:
    """Fit the matrix mixture with ever longer chains until it converges, or else return the longest fit."""
    for sweeps in _SWEEPS:
        matrix = fit_chains(z, options.components, sweeps, options.seed, _CHAINS)
        if _has_converged(matrix):
            break
        progress(0.4, "Sampling the matrix mixture for longer")
    return matrix


def _has_converged(matrix: MatrixMixture) -> bool:
    return matrix.r_hat <= _MOST_R_HAT and matrix.effective_draws >= _FEWEST_EFFECTIVE_DRAWS


def _fit_warnings(z: Floats, matrix: MatrixMixture, factor: float) -> list[Flag]:
    """Return a flag for each reason to distrust a fit. `factor` is its sigma factor."""
    flags, count = [], len(z)
    if not 1 / _PLAUSIBLE_SIGMA_FACTOR < factor < _PLAUSIBLE_SIGMA_FACTOR:
        text = f"The errors are {factor:.2g} times the stated sigma: check that the units are m and m²."
        flags.append(Flag("factor_implausible", text))
    if (np.abs(z.mean(axis=0)) > (_NOTABLE_BIAS + 3 / np.sqrt(count)) * z.std(axis=0)).any():
        flags.append(Flag("errors_biased", "The errors lean to one side, which a mixture treats as spread."))
    if not _has_converged(matrix):
        text = (
            f"The matrix mixture has not converged (R-hat {matrix.r_hat:.2f}, "
            f"{matrix.effective_draws:.0f} effective draws): compare it with the other methods."
        )
        flags.append(Flag("mixture_unconverged", text))
    if count < _ENOUGH_FOR_TAILS:
        text = f"The profile rests on only {count} errors, which say little about rare large ones."
        flags.append(Flag("few_errors", text))
    return flags
