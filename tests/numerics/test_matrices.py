import numpy as np

from closepass.numerics.matrices import principal_axes


def test_principal_axes_match_an_eigendecomposition():
    random = np.random.default_rng(0)
    roots = [*random.normal(size=(50, 2, 2)), np.eye(2), np.diag([1.0, 3.0]), np.diag([3.0, 1.0])]
    for root in roots:
        point, cov = random.normal(size=2), root @ root.T
        major, minor, *variances = principal_axes(*point, *cov[0], cov[1, 1])
        np.testing.assert_allclose(variances, np.linalg.eigvalsh(cov)[::-1], rtol=1e-9)
        np.testing.assert_allclose(np.hypot(major, minor), np.hypot(*point))
        np.testing.assert_allclose(
            major**2 / variances[0] + minor**2 / variances[1], point @ np.linalg.solve(cov, point)
        )
