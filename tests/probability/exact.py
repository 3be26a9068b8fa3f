"""The 2-D Pc in 30-digit arithmetic, and geometry that covers the range over which `pc_2d` is promised."""

import mpmath as mp
import numpy as np


def hard_geometry(count, seed):
    """Misses and tilted covariances for a radius of 1: sigmas 0.01 to 1e5, aspect to 1e4, Pc 1 to 1e-300."""
    random = np.random.default_rng(seed)
    minor = 10 ** np.where(np.arange(count) % 2, random.uniform(-2, 5, count), random.uniform(-2, 0.5, count))
    sigmas = np.column_stack([np.minimum(1e5, minor * 10 ** random.uniform(0, 4, count)), minor])
    bearing, tilt = random.uniform(0, 2 * np.pi, (2, count))
    direction = np.column_stack([np.cos(bearing), np.sin(bearing)])
    distance = 36.5 * random.random((count, 1)) ** 2
    miss = direction * (distance * sigmas + np.minimum(1, random.uniform(0, 2, (count, 1))))
    turn = np.array([[np.cos(tilt), -np.sin(tilt)], [np.sin(tilt), np.cos(tilt)]]).transpose(2, 0, 1)
    root = turn * sigmas[:, None, :]
    cov = root @ root.mT
    return np.einsum("nij,nj->ni", turn, miss), (cov + cov.mT) / 2


@mp.workdps(30)
def exact_pc(miss, cov, radius=1.0):
    """Gauss-Legendre quadrature on panels that widen away from the integrand's one peak."""
    variances, axes = mp.eigsy(mp.matrix(np.asarray(cov).tolist()) / radius**2)
    across, along = (abs(part) / radius for part in axes.T * mp.matrix(np.asarray(miss).tolist()))
    narrow, wide = map(mp.sqrt, variances)

    def chord(angle):
        half = mp.sin(angle)
        return (
            half
            * mp.npdf(mp.cos(angle), across, narrow)
            * (mp.ncdf(half, along, wide) - mp.ncdf(-half, along, wide))
        )

    low, high = mp.mpf(0), mp.pi
    for _ in range(24):
        left, right = low + 0.45 * (high - low), low + 0.55 * (high - low)
        low, high = (left, high) if chord(left) < chord(right) else (low, right)
    peak = (low + high) / 2
    height = chord(peak)
    steps = [min(narrow, 1) / 2 * 3**power for power in range(7)]
    edges = sorted({min(max(peak + sign * step, 0), mp.pi) for step in [0, *steps] for sign in (-1, 1)})
    with mp.workdps(22):
        return float(
            height * mp.quad(lambda angle: chord(angle) / height, edges, method="gauss-legendre", maxdegree=4)
        )
