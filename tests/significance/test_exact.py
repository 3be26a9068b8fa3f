import numpy as np
import pytest
from scipy.stats import ncx2, norm

from closepass.common.errors import InputError
from closepass.significance import miss_p_value, miss_pivots
from tests.significance.simulated import Geometry, share_as_far


def at_root(a, b, r):
    """A miss whose standardised distance is r from an ellipse with semi-axes a ≥ b, beside its flat side."""
    return Geometry(np.array([(b + r) / b, 0.0]), np.array([1 / b, 1 / a]), 1.0)


def p_of(geometry, tail="wider"):
    return miss_p_value(geometry.miss_m, geometry.cov_m2, geometry.threshold_m, tail=tail)


def outside_by_rays(a, b, r, angles):
    """A slow twin for r > 0: the mean of exp(−D²/2) over the directions from true misses on the ellipse."""
    tangents = np.exp(np.linspace(-16, 16 + np.log(a / b), 2500))
    cos, sin = 1 / np.hypot(1, tangents), tangents / np.hypot(1, tangents)
    h = np.hypot(a * cos, b * sin)
    lengths = ((a * b) ** 2 / h**3 + r) * cos * sin * np.log(tangents[1] / tangents[0])
    total = 0.0
    for x_sign, y_sign in ((1, 1), (1, -1), (-1, 1), (-1, -1)):
        x = cos * (a * a / h + r) - x_sign * a * np.cos(angles)[:, None]
        y = sin * (b * b / h + r) - y_sign * b * np.sin(angles)[:, None]
        total += (np.exp(-(x * x + y * y) / 2) * (x * cos + y * sin) / (x * x + y * y)) @ lengths
    return total / (2 * np.pi)


@pytest.mark.parametrize("threshold", [0.0, 0.01, 1.0, 7.0, 300.0])
def test_round_errors_give_the_noncentral_chi_square_in_both_tails(threshold):
    misses = threshold + np.array([-6, -2, -0.5, -1e-9, 1e-9, 0.3, 1.0, 3.0, 8.0, 20.0])
    misses = misses[misses > 1e-3]
    cases = np.outer(misses, [0.6, 0.8]), np.eye(2), threshold
    law = ncx2(2, max(threshold**2, 1e-300))
    assert miss_p_value(*cases) == pytest.approx(law.sf(misses**2), rel=1e-4, abs=0)
    assert miss_p_value(*cases, tail="closer") == pytest.approx(law.cdf(misses**2), rel=1e-3, abs=0)


def test_no_true_miss_on_the_threshold_gives_more_than_p():
    generator = np.random.default_rng(0)
    angles = np.array([0, 0.003, 0.03, 0.1, 0.3, 0.6, 0.9, 1.2, 1.45, np.pi / 2])
    for _ in range(120):
        a, r = 10 ** generator.uniform(-2.5, 1.5), 10 ** generator.uniform(-0.3, 1.5)
        b = a * 10 ** -(generator.uniform(0, 2) ** 2)
        outside = outside_by_rays(a, b, r, angles)
        assert p_of(at_root(a, b, r)) == pytest.approx(outside.max(), rel=1e-4, abs=0)
        assert p_of(at_root(a, b, r), "closer") == pytest.approx(1 - outside.min(), rel=1e-4)


@pytest.mark.parametrize(
    ("a", "b", "r"), [(0.64, 0.004, 1.67), (2, 0.3, 2.0), (3000, 1.5, -0.7), (5, 2, -0.3), (40, 0.2, 0.0)]
)
def test_agrees_with_simulation_outside_the_disc_and_inside(a, b, r):
    geometry, draws = at_root(a, b, r), 200_000
    angles = np.linspace(0, np.pi / 2, 3)
    shares = [share_as_far(geometry, angle, draws, np.random.default_rng(1)) for angle in angles]
    for p, share in ((p_of(geometry), max(shares)), (p_of(geometry, "closer"), 1 - min(shares))):
        assert p == pytest.approx(share, abs=4 * np.sqrt(p * (1 - p) / draws))


def test_p_lies_within_its_hard_bounds_for_any_shape():
    generator = np.random.default_rng(2)
    roots = generator.standard_normal((20_000, 2, 2)) * 10 ** generator.uniform(-1, 5, (20_000, 1, 2))
    covs = roots @ roots.mT + 1e-3 * np.eye(2)
    misses = (roots @ generator.normal(0, 3, (20_000, 2, 1)))[:, :, 0]
    cases = misses, covs, 10 ** generator.uniform(-2, 5, 20_000)
    p, closer, root = miss_p_value(*cases), miss_p_value(*cases, tail="closer"), miss_pivots(*cases).root
    assert (p >= norm.sf(root) * (1 - 1e-4)).all()
    assert (p <= np.exp(-0.5 * np.maximum(root, 0) ** 2) * (1 + 1e-4)).all()
    assert (closer <= norm.cdf(root) * (1 + 1e-3) + 1e-300).all() and (p + closer > 1 - 1e-4).all()


def test_shapes_and_errors_are_those_of_the_pivots():
    assert isinstance(miss_p_value([30, 40], np.eye(2), 10), float)
    assert miss_p_value([0, 0], np.eye(2), [0, 1]) == pytest.approx([1, 1])
    assert miss_p_value(np.empty((0, 2)), np.eye(2), 10).shape == (0,)
    with pytest.raises(InputError, match=r"cov_m2\[1\] is not positive definite"):
        miss_p_value([1, 1], [np.eye(2), np.ones((2, 2))], 1)
    with pytest.raises(InputError, match="tail"):
        miss_p_value([1, 1], np.eye(2), 1, tail="left")
