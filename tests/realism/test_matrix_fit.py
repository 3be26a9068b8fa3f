import numpy as np
import pytest
from scipy import special, stats

from closepass.common.errors import InputError
from closepass.realism import Mixture, fit_mixture
from closepass.realism.mixtures.convergence import convergence
from closepass.realism.mixtures.gibbs_chain import prior_counts
from closepass.realism.mixtures.gibbs_members import (
    BLOCK,
    COUNT,
    OFFSET,
    SPARE_ROWS,
    WEIGHT,
    _power_of_two,
    draw_members,
    product_blocks,
    products_of,
)
from closepass.realism.mixtures.matrix_fit import fit_chains
from closepass.realism.mixtures.mixture import COLUMNS, ROWS, weighted_log_densities
from tests.realism.simulated import KNOWN, draw


def test_density_is_scipys():
    z = draw(KNOWN, 5000, np.random.default_rng(0))
    parts = [stats.multivariate_normal(cov=cov).pdf(z) for cov in KNOWN.covariances]
    assert KNOWN.log_density(z) == pytest.approx(np.log(KNOWN.weights @ parts))


def test_power_of_two_is_as_accurate_as_it_says():
    exponents = np.linspace(-99, 0, 4001, dtype=np.float32)
    assert [_power_of_two(each) for each in exponents] == pytest.approx(
        2.0 ** exponents.astype(float), 4e-6, 0
    )


@pytest.mark.parametrize("far_out", [False, True])
def test_members_are_drawn_with_their_exact_chances_and_independently(far_out):
    generator = np.random.default_rng(0)
    z, mixture = draw(KNOWN, BLOCK + 50, generator), KNOWN
    if far_out:  # every density underflows in single precision, yet the components compete
        z[:, 0] = 20.0
        mixture = Mixture(KNOWN.weights, np.array([np.diag([1.0, size, 2.0]) for size in (1.0, 4.0, 9.0)]))
    forms = np.zeros((3, WEIGHT + 1))
    forms[:, :OFFSET] = -np.linalg.inv(mixture.covariances)[:, ROWS, COLUMNS] * np.where(
        ROWS == COLUMNS, 0.5, 1
    )
    forms[:, OFFSET] = np.log(mixture.weights) - 0.5 * np.linalg.slogdet(mixture.covariances)[1]
    blocks, rows = product_blocks(products_of(z)), np.zeros((3 + SPARE_ROWS, BLOCK), np.float32)
    keys = generator.integers(2**32, size=(2, BLOCK), dtype=np.uint32)
    sums = np.zeros((10_000, 3, COUNT + 1))
    for key, out in zip(generator.integers(2**32, size=len(sums), dtype=np.uint32), sums, strict=True):
        draw_members(blocks, len(z), forms / np.log(2), keys, key, rows, out)

    chances = special.softmax(weighted_log_densities(mixture, z), axis=1).T
    values = np.column_stack([products_of(z), np.ones(len(z))])
    variances = (chances * (1 - chances)) @ values**2
    assert (sums[..., COUNT].sum(axis=1) == len(z)).all()
    assert (np.abs(sums.mean(axis=0) - chances @ values) < 4 * np.sqrt(variances / len(sums))).all()
    assert sums.var(axis=0) == pytest.approx(variances, rel=0.08)


def test_one_component_gives_the_conjugate_posterior():
    z = draw(KNOWN, 12, np.random.default_rng(0))
    exact = stats.invwishart(5 + len(z), np.eye(3) + z.T @ z)
    draws = np.concatenate([fit_mixture(z, 1, 200, seed).draws.covariances for seed in range(100)])
    assert fit_mixture(z, 1).covariances[0] == pytest.approx(exact.mean(), rel=1e-3, abs=1e-3)
    assert (np.abs(draws.mean(axis=0) - exact.mean()) < 4 * np.sqrt(exact.var() / len(draws))).all()
    assert draws.var(axis=0) == pytest.approx(exact.var(), rel=0.15)


def test_predictive_density_is_that_of_enumerating_every_membership():
    # Small errors let the components swap labels often, as they must, since the prior tells labels apart.
    z, probes = np.split(0.5 * draw(KNOWN, 11, np.random.default_rng(2)), [8])

    def log_evidence(errors):
        terms = []
        for members in np.ndindex(*[2] * len(errors)):
            term = -special.gammaln(prior_counts(2).sum() + len(errors))
            for component, alpha in enumerate(prior_counts(2)):
                own = errors[np.equal(members, component)]
                freedom = 5 + len(own)
                term += special.gammaln(alpha + len(own)) + special.multigammaln(freedom / 2, 3)
                term -= freedom / 2 * np.linalg.slogdet(np.eye(3) + own.T @ own)[1]
            terms.append(term)
        return special.logsumexp(terms) - 1.5 * len(errors) * np.log(np.pi)

    exact = np.exp([log_evidence(np.vstack([z, probe])) for probe in probes] - log_evidence(z))
    sampled = [np.exp(fit_mixture(z, 2, 800, seed).draws.log_density(probes)) for seed in range(100)]
    assert (np.abs(np.mean(sampled, axis=0) - exact) < 4 * stats.sem(sampled)).all()


def test_a_known_mixture_is_recovered():
    fitted = fit_mixture(draw(KNOWN, 20_000, np.random.default_rng(0)), components=3, sweeps=600)
    assert fitted.weights == pytest.approx(KNOWN.weights, abs=0.02)
    assert np.linalg.eigvals(np.linalg.solve(KNOWN.covariances, fitted.covariances)) == pytest.approx(
        1, abs=0.1
    )


@pytest.mark.parametrize("components", [3, 6, 16])
def test_the_one_mixture_predicts_as_well_as_the_draws_though_labels_switch(components):
    z, held_out = np.split(draw(KNOWN, 6260, np.random.default_rng(0)), [1260])
    fitted = fit_mixture(z, components, sweeps=10_000)
    assert fitted.weights.shape == (components,)
    assert fitted.weights.sum() == pytest.approx(1)
    held = fitted.log_density(held_out).mean()
    assert held > fitted.draws.log_density(held_out).mean() - 0.01
    assert held > KNOWN.log_density(held_out).mean() - 0.04


@pytest.mark.parametrize("sweeps", [1, 7, 300])
@pytest.mark.parametrize("spoil", ["wild error", "flat", "zeros", "huge", "tiny"])
def test_awkward_errors_give_positive_definite_components(spoil, sweeps):
    z = np.random.default_rng(0).standard_normal((500, 3))
    z[0] = 9e8 if spoil == "wild error" else z[0]
    z = {"flat": 1e4 * z[:, [0, 0, 0]], "zeros": 0 * z, "huge": 1e6 * z, "tiny": 1e-30 * z}.get(spoil, z)
    fitted = fit_mixture(z, sweeps=sweeps)
    for mixture in fitted, fitted.draws:
        assert (np.linalg.eigvalsh(mixture.covariances) > 0).all()
        assert np.isfinite(mixture.log_density(z)).all()


def test_the_seed_decides_the_result():
    z = draw(KNOWN, 200, np.random.default_rng(0))
    assert fit_mixture(z, seed=5).to_dict() == fit_mixture(z.tolist(), seed=5).to_dict()
    assert not np.array_equal(fit_mixture(z, seed=5).weights, fit_mixture(z, seed=6).weights)


@pytest.mark.parametrize(
    ("z", "options", "cause"),
    [
        (np.ones((9, 2)), {}, "shaped"),
        (np.ones((2, 3)), {}, "at least 3"),
        ([[1, 2, 3], [1, np.nan, 3], [1, 2, 3]], {}, "Row 1"),
        ([["a", "b", "c"]], {}, "numbers"),
        (np.ones((9, 3)), {"components": 17}, "components"),
        (np.ones((9, 3)), {"sweeps": 0}, "sweeps"),
    ],
)
def test_bad_input_is_explained(z, options, cause):
    with pytest.raises(InputError, match=cause):
        fit_mixture(z, **options)


def test_convergence_of_known_chains():
    traces = np.random.default_rng(0).standard_normal((4, 5000, 1))
    for step in range(1, 5000):
        traces[:, step] += 0.8 * traces[:, step - 1]
    r_hat, effective_draws = convergence(traces)
    assert r_hat < 1.01
    assert effective_draws == pytest.approx(20_000 * 0.2 / 1.8, rel=0.15)
    traces[0] += 3
    assert convergence(traces)[0] > 1.2


def test_chains_that_are_cut_short_are_seen_to_disagree():
    z = draw(KNOWN, 1260, np.random.default_rng(0))
    assert fit_chains(z, 6, 20, 0, chains=4).r_hat > 1.2 > 1.05 > fit_chains(z, 6, 8000, 0, chains=4).r_hat
