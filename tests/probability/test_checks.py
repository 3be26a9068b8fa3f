import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import multivariate_normal

from closepass.messages.model import HardBody
from closepass.probability import Method, collision_risk, error_cloud, radius_curve
from closepass.probability.checks.provider import square_pc
from tests.probability.encounters import crossing, random_conjunction

HBR = HardBody(1.0, "a test")


def test_a_small_disc_scales_as_its_area_and_the_square_by_four_over_pi():
    risk = collision_risk(crossing(), HBR)
    curve = radius_curve(risk)
    np.testing.assert_allclose(curve.pcs, risk.pc * curve.radii_m**2, rtol=0.01)
    np.testing.assert_allclose(curve.square_pcs, curve.classic_pcs * 4 / math.pi, rtol=0.01)
    assert curve.radius_giving(9 * risk.pc) == pytest.approx(3, rel=0.01)
    assert curve.radius_giving(200 * risk.pc) is None


def test_the_square_is_set_along_the_covariances_axes():
    plane = collision_risk(*random_conjunction(2, "low", "crossing", error_sigmas=1)).classic
    variances, axes = np.linalg.eigh(plane.cov_m2)
    corner = np.full(2, plane.hbr_m)
    expected = multivariate_normal(plane.miss_m @ axes, variances).cdf(corner, lower_limit=-corner)
    assert square_pc(plane) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("factor", "wording"), [(4 / math.pi, "square"), (4, "radius of 2 m"), (1e-5, "does not follow")]
)
def test_a_gap_to_the_provider_is_explained(factor, wording):
    pc = collision_risk(crossing(), HBR).pc
    assert collision_risk(crossing(pc_reported=1.01 * pc), HBR).provider_gap is None
    assert wording in collision_risk(crossing(pc_reported=factor * pc), HBR).provider_gap


def test_straight_contours_lie_at_their_sigmas_with_the_long_axis_level():
    risk = collision_risk(*random_conjunction(2, "low", "crossing", error_sigmas=1))
    cloud = error_cloud(risk, [(3.0, risk)])
    assert risk.method is Method.CLASSIC
    for sigmas, contour_m in enumerate(cloud.contours_m, start=1):
        np.testing.assert_allclose(
            np.hypot(*((contour_m - cloud.miss_m) / risk.classic.principal[2:]).T), sigmas
        )
    np.testing.assert_allclose(cloud.earlier[0].contour_m, cloud.contours_m[0])


def test_a_sampled_cloud_hits_the_disc_as_often_as_the_headline_says():
    update, hbr = random_conjunction(3, "low", "drifting", error_sigmas=0.5)
    risk = collision_risk(update, replace(hbr, radius_m=100.0))
    hits = np.hypot(*error_cloud(risk).samples_m.T) < 100
    assert hits.mean() == pytest.approx(risk.pc, abs=3 * hits.std() / len(hits) ** 0.5)
