"""The inverse-Wishart matrix mixture: from errors to a posterior, and from that to one mixture."""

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
_PROBE_QUANTILES = np.array([0.05, 0.25, 0.5, 0.75, 0.9, 0.97, 0.99])
_MERGE_ROUNDS = 4
_SQUARE_FROM_TRIANGLE = np.array([[0, 1, 3], [1, 2, 4], [3, 4, 5]])


def fit_mixture(z: ArrayLike, components: int = 6, sweeps: int = 2000, seed: int = 0) -> MatrixMixture:
    """Fit Elrod's matrix mixture to standardised errors `z`, shaped (n, 3), by one chain of Gibbs sampling.

    The first quarter of the sweeps is warm-up. `.weights` (largest first) and `.covariances` are the mixture
    of that many components that is closest to the posterior's predictive density.
    """
    _check_whole("components", components, 1, MOST_COMPONENTS)
    _check_whole("sweeps", sweeps, 1, MOST_SWEEPS)
    _check_whole("seed", seed, 0, 2**64)
    return fit_chains(_checked_errors(z), int(components), int(sweeps), int(seed), chains=1)


def fit_chains(z: Floats, components: int, sweeps: int, seed: int, chains: int) -> MatrixMixture:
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
    """The members' sums and the parameters at evenly spaced sweeps after warm-up."""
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
    sums[0] = (members == np.arange(components)[:, None]) @ np.column_stack(
        [products, np.ones(len(products))]
    )
    blocks = product_blocks(products)
    error_keys = generator.integers(2**32, size=(len(blocks), BLOCK), dtype=np.uint32)
    sweep_keys = generator.integers(2**32, size=sweeps, dtype=np.uint32)
    run_chain(blocks, len(by_size), error_keys, sweep_keys, slots, dirichlet, generator, sums, forms)
    return sums, forms


def _log_densities(forms: Floats, probes: Floats) -> Floats:
    """Each draw's log₂ density at the probes, up to a constant: unlike a parameter, it has no label."""
    terms = forms[..., :PRODUCTS] @ products_of(probes).T + forms[..., OFFSET, None]
    peaks = terms.max(axis=-2)
    totals = np.exp2(terms - peaks[..., None, :]).sum(axis=-2)
    return peaks + np.log2(totals / forms[..., WEIGHT].sum(axis=-1, keepdims=True))


def _draws(forms: Floats) -> Mixture:
    chosen = forms[np.arange(POSTERIOR_DRAWS) * len(forms) // POSTERIOR_DRAWS]
    weights = chosen[..., WEIGHT] / chosen[..., WEIGHT].sum(axis=1, keepdims=True) / len(chosen)
    triangles = chosen[..., :PRODUCTS] / (-HALF_LOG2_E * np.where(ROWS == COLUMNS, 1.0, 2.0))
    precisions = triangles.reshape(-1, PRODUCTS)[:, _SQUARE_FROM_TRIANGLE]
    return Mixture(weights.ravel(), np.asarray(np.linalg.inv(precisions), float))


def _merge(sums: Floats) -> Mixture:
    """Cluster the components of all draws by Kullback-Leibler divergence, ignoring their labels.

    Labels switch, so a mean by label would blend unlike components. Each component enters as its mean given
    its members, and a cluster is their weighted mean.
    """
    components = sums.shape[1]
    counts = sums[..., COUNT]
    weights = (counts + prior_counts(components)).ravel()
    weights /= weights.sum()
    scatters = sums[..., _SQUARE_FROM_TRIANGLE].reshape(-1, AXES * AXES)
    diagonal = scatters[:, :: AXES + 1]
    diagonal += 1 + ROUNDING_GUARD * diagonal.sum(axis=1, keepdims=True)
    means = scatters / (counts.reshape(-1, 1) + PRIOR_FREEDOM - AXES - 1)
    # The first clusters are by label, each draw's components being ranked by size.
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
