"""Errors with a known law, and updates to try profiles on."""

import numpy as np

from closepass.realism import Mixture

# Shapes and orientations differ between components, so a scalar mixture cannot describe it.
KNOWN = Mixture(
    np.array([0.6, 0.3, 0.1]),
    np.array([np.diag([0.5, 0.3, 1.0]), [[4.0, 2.0, 0.0], [2.0, 9.0, 1.0], [0.0, 1.0, 2.0]], 25 * np.eye(3)]),
)


def draw(mixture, count, generator):
    components = generator.choice(len(mixture.weights), count, p=mixture.weights)
    roots = np.linalg.cholesky(mixture.covariances)[components]
    return np.einsum("nij,nj->ni", roots, generator.standard_normal((count, 3)))
