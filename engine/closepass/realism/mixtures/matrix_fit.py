"""Fitting the matrix mixture: sampling its posterior, and summarising that as one mixture.

Each component has a full covariance, with an inverse-Wishart prior (Elrod 2019, section 1.6.3).
"""

from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from closepass.common.errors import InputError
from closepass.numerics.arrays import Floats
from closepass.realism.mixtures.convergence import convergence
from closepass.realism.mixtures.gibbs_chain import (
    HALF_LOG2_E,
    PRIOR_FREEDOM,
    ROUNDING_GUARD,
    prior_counts,
    run_chain,
)
from closepass.realism.mixtures.gibbs_members import (
    BLOCK,
    COUNT,
    OFFSET,
    PRODUCTS,
    WEIGHT,
    product_blocks,
    products_of,
)
from closepass.realism.mixtures.mixture import (
    AXES,
    COLUMNS,
    LARGEST_ERROR_SIGMAS,
    POSTERIOR_DRAWS,
    ROWS,
    MatrixMixture,
    Mixture,
)

MOST_COMPONENTS = 16
MOST_SWEEPS = 10_000_000
_WARM_UP_SHARE = 0.25
# Convergence is judged on the density at the errors whose sizes are at these quantiles.
_PROBE_QUANTILES = np.array([0.05, 0.25, 0.5, 0.75, 0.9, 0.97, 0.99])
_MERGE_ROUNDS = 4
# The indices that turn the six values of a lower triangle into a symmetric matrix.
_SQUARE_FROM_TRIANGLE = np.array([[0, 1, 3], [1, 2, 4], [3, 4, 5]])


def fit_mixture(z: ArrayLike, components: int = 6, sweeps: int = 2000, seed: int = 0) -> MatrixMixture:
    """Fit Elrod's matrix mixture to standardised errors, by one chain of Gibbs sampling.

    Parameters
    ----------
    z : array_like, shape (n, 3)
        The standardised errors z = L⁻¹e, where e is a position error in RTN and LLᵀ is its stated covariance.
        They have no unit. At least three are needed.
    components
        The number of zero-mean normal components, from 1 to 16.
    sweeps
        The number of Gibbs sweeps. The first quarter of them is warm-up.
    seed
        The seed of the random numbers. The same seed gives the same result.

    Returns
    -------
    MatrixMixture
        Its `weights`, shaped (components,) and largest first, and its `covariances`, shaped (components, 3,
        3), are the mixture of that size that is closest to the posterior's predictive density. `r_hat` and
        `effective_draws` tell whether the chain has converged.

    Raises
    ------
    InputError
        If `z` has the wrong shape or a value that is not finite or is over 1e9, or if another argument is out
        of range.

    Examples
    --------
    >>> import numpy as np
    >>> import closepass
    >>> z = np.random.default_rng(0).standard_t(4, size=(1000, 3))
    >>> closepass.fit_mixture(z, components=6).covariances.shape
    (6, 3, 3)
    """
    _check_whole("components", components, 1, MOST_COMPONENTS)
    _check_whole("sweeps", sweeps, 1, MOST_SWEEPS)
    _check_whole("seed", seed, 0, 2**64)
    return fit_chains(_checked_errors(z), int(components), int(sweeps), int(seed), chains=1)


def fit_chains(z: Floats, components: int, sweeps: int, seed: int, chains: int) -> MatrixMixture:
    """Fit the matrix mixture as `fit_mixture` does, pooling several chains. The input is not checked."""
    generator = np.random.default_rng(seed)
    by_size = z[np.argsort((z**2).sum(axis=1), kind="stable")]
    runs = [_chain(by_size, components, sweeps, generator, chain) for chain in range(chains)]
    sums, forms = (np.stack(parts) for parts in zip(*runs, strict=True))
    probes = by_size[(_PROBE_QUANTILES * len(z)).astype(np.int64)]
    r_hat, effective_draws = convergence(_log_densities(forms, probes))
    merged = _merge(sums.reshape(-1, components, COUNT + 1))
    draws = _draws(forms.reshape(-1, components, WEIGHT + 1))
    return MatrixMixture(merged.weights, merged.covariances, draws, r_hat, effective_draws, seed)


def _check_whole(name: str, value: int, least: int, most: int) -> None:
    if not isinstance(value, Integral) or not least <= value <= most:
        raise InputError(f"`{name}` must be a whole number from {least} to {most:,}, not {value!r}.")


def _checked_errors(z: ArrayLike) -> Floats:
    try:
        errors = np.asarray(z, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"The errors must be numbers, shaped (n, 3): {error}") from error
    if errors.ndim != 2 or errors.shape[1] != AXES:
        raise InputError(f"The errors must be shaped (n, 3), not {errors.shape}.")
    if len(errors) < AXES:
        raise InputError(f"A mixture needs at least {AXES} errors; got {len(errors)}.")
    usable = np.abs(errors) <= LARGEST_ERROR_SIGMAS
    if not usable.all():
        row = int(np.argmin(usable.all(axis=1)))
        raise InputError(f"Row {row} of the errors, {errors[row]}, is not finite or is over 1e9 sigmas.")
    return errors


def _chain(
    by_size: Floats, components: int, sweeps: int, generator: np.random.Generator, chain: int
) -> tuple[Floats, Floats]:
    """Run one chain, and return its `sums` and `forms` at evenly spaced sweeps after the warm-up."""
    warm_up = int(_WARM_UP_SHARE * sweeps)
    kept = min(POSTERIOR_DRAWS, sweeps - warm_up)
    # Sweeps that share a slot overwrite one another, which thins the chain.
    slots = np.maximum(np.arange(sweeps) - warm_up, 0) * kept // (sweeps - warm_up)
    sums, forms = np.zeros((kept, components, COUNT + 1)), np.zeros((kept, components, WEIGHT + 1))
    dirichlet = prior_counts(components)
    # The first chain starts with the errors sorted into components by size. The others start at random,
    # so that agreement between chains means something.
    shares = np.cumsum(dirichlet / dirichlet.sum())[:-1]
    ranks = np.arange(len(by_size)) if chain == 0 else generator.permutation(len(by_size))
    members = np.searchsorted(shares * len(by_size), ranks, side="right")
    products = products_of(by_size)
    is_member = members == np.arange(components)[:, None]
    sums[0] = is_member @ np.column_stack([products, np.ones(len(products))])
    blocks = product_blocks(products)
    error_keys = generator.integers(2**32, size=(len(blocks), BLOCK), dtype=np.uint32)
    sweep_keys = generator.integers(2**32, size=sweeps, dtype=np.uint32)
    run_chain(blocks, len(by_size), error_keys, sweep_keys, slots, dirichlet, generator, sums, forms)
    return sums, forms


def _log_densities(forms: Floats, probes: Floats) -> Floats:
    """Return each draw's log₂ density at the errors in `probes`, up to a constant.

    Convergence is judged on these. Unlike a parameter, a density does not change when components swap labels.
    """
    terms = forms[..., :PRODUCTS] @ products_of(probes).T + forms[..., OFFSET, None]
    peaks = terms.max(axis=-2)
    totals = np.exp2(terms - peaks[..., None, :]).sum(axis=-2)
    return peaks + np.log2(totals / forms[..., WEIGHT].sum(axis=-1, keepdims=True))


def _draws(forms: Floats) -> Mixture:
    """Return POSTERIOR_DRAWS evenly spaced draws, one after another, as the components of one mixture."""
    chosen = forms[np.arange(POSTERIOR_DRAWS) * len(forms) // POSTERIOR_DRAWS]
    weights = chosen[..., WEIGHT] / chosen[..., WEIGHT].sum(axis=1, keepdims=True) / len(chosen)
    triangles = chosen[..., :PRODUCTS] / (-HALF_LOG2_E * np.where(ROWS == COLUMNS, 1.0, 2.0))
    precisions = triangles.reshape(-1, PRODUCTS)[:, _SQUARE_FROM_TRIANGLE]
    return Mixture(weights.ravel(), np.asarray(np.linalg.inv(precisions), float))


def _merge(sums: Floats) -> Mixture:
    """Return one mixture that summarises all the draws, by clustering their components.

    Components swap labels between draws, so a mean by label would blend unlike ones. They are clustered by
    Kullback-Leibler divergence instead. Each enters as its mean covariance given its members, and a cluster
    is the weighted mean of those.
    """
    components = sums.shape[1]
    counts = sums[..., COUNT]
    weights = (counts + prior_counts(components)).ravel()
    weights /= weights.sum()
    scatters = sums[..., _SQUARE_FROM_TRIANGLE].reshape(-1, AXES * AXES)
    diagonal = scatters[:, :: AXES + 1]
    diagonal += 1 + ROUNDING_GUARD * diagonal.sum(axis=1, keepdims=True)
    means = scatters / (counts.reshape(-1, 1) + PRIOR_FREEDOM - AXES - 1)
    # To start, the components of each draw are ranked by size, and those of one rank form a cluster.
    clusters = np.argsort(np.argsort(means[:, :: AXES + 1].sum(axis=1).reshape(-1, components))).ravel()
    for _ in range(_MERGE_ROUNDS):
        shares = (clusters == np.arange(components)[:, None]) * weights
        totals = shares.sum(axis=1)
        centres = (shares @ means / totals[:, None]).reshape(-1, AXES, AXES)
        divergences = np.linalg.inv(centres).reshape(components, -1) @ means.T
        clusters = np.argmin(divergences + np.linalg.slogdet(centres)[1][:, None], axis=0)
        if not np.bincount(clusters, minlength=components).all():
            break
    order = np.argsort(-totals, kind="stable")
    return Mixture(totals[order], centres[order])
