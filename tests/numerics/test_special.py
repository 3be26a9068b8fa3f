import math
from fractions import Fraction

import numpy as np
import pytest
import scipy.special

from closepass.numerics import special

RANDOM = np.random.default_rng(0)


@pytest.mark.parametrize(
    ("ours", "reference", "points"),
    [
        (special.exp, np.exp, RANDOM.uniform(-708, 709, 2000)),
        (special.erfcx, scipy.special.erfcx, 10 ** RANDOM.uniform(-8, 8, 2000)),
        (special.erfc, scipy.special.erfc, RANDOM.uniform(-6, 26, 2000)),
        (special.normal_cdf, scipy.special.ndtr, RANDOM.uniform(-8, 8, 2000)),
    ],
)
def test_relative_accuracy(ours, reference, points):
    np.testing.assert_allclose([ours(point) for point in points], reference(points), rtol=3e-14)


def test_sine_and_cosine():
    angles = RANDOM.uniform(-1, 1, 2000) * 10 ** RANDOM.uniform(0, 6, 2000)
    np.testing.assert_allclose(
        [special.sin_cos(each) for each in angles], np.c_[np.sin(angles), np.cos(angles)], atol=1e-15
    )


def test_the_ends_of_the_range():
    assert [special.exp(x) for x in (-math.inf, -1e9, 0.0, 1e9)] == [0, 0, 1, math.inf]
    assert [special.erfc(x) for x in (-math.inf, 40.0, math.inf)] == [2, 0, 0]
    assert np.isnan([special.exp(math.nan), special.erfc(math.nan)]).all()


def test_a_difference_of_products_survives_cancellation():
    a, b, c = 1e8 + 0.1, 1e8 + 0.3, 1e8 + 0.2
    exact = Fraction(a) * Fraction(b) - Fraction(c) ** 2
    assert special.product_difference(a, b, c, c) == pytest.approx(float(exact), rel=1e-15)
