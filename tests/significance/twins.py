"""The paper's formulas as printed, with polar angles and general-purpose optimisers."""

import numpy as np
from scipy.optimize import least_squares, minimize_scalar


def modified(root, q):
    """Equation 12."""
    return root + np.log(q / root) / root


def plane_pivots(miss_m, cov_m2, distance_m):
    """Wald, r, r* (Appendix B) and r*_B (equation 19), with the best angle found by search."""
    variances, axes = np.linalg.eigh(cov_m2)
    miss = axes.T @ miss_m

    def squares(angle):
        across, along = miss[0] - distance_m * np.cos(angle), miss[1] - distance_m * np.sin(angle)
        return across**2 / variances[0] + along**2 / variances[1]

    angles = np.linspace(0, 2 * np.pi, 20_001)
    start = angles[np.argmin(squares(angles))]
    shift = minimize_scalar(
        lambda step: squares(start + step), bounds=(-4e-4, 4e-4), options={"xatol": 1e-13}
    )
    angle = start + shift.x
    direction, twice = np.array([np.cos(angle), np.sin(angle)]), distance_m * np.cos(2 * angle)
    estimate_m = np.hypot(*miss)
    root = np.sign(estimate_m - distance_m) * np.sqrt(squares(angle))
    bend = variances[1] * (miss[0] * direction[0] - twice) + variances[0] * (miss[1] * direction[1] + twice)
    q = np.sqrt(distance_m / bend) * (miss @ direction - distance_m)

    score = (miss - distance_m * direction) / variances @ direction
    nuisance_information, information = distance_m * bend / variances.prod(), estimate_m**2 / variances.prod()
    q_bayes = score * np.sqrt(nuisance_information / information) * estimate_m / distance_m
    wald = (estimate_m - distance_m) * estimate_m / np.sqrt(miss**2 @ variances)
    return wald, root, modified(root, q), modified(root, q_bayes)


def _direction(polar, azimuth):
    return np.array([np.sin(polar) * np.cos(azimuth), np.sin(polar) * np.sin(azimuth), np.cos(polar)])


def _angles(vector):
    return np.arccos(vector[2] / np.linalg.norm(vector)), np.arctan2(vector[1], vector[0])


def _mean(distance_m, nuisance):
    """Equations 1 to 4."""
    towards, heading = _direction(*nuisance[:2]), _direction(*nuisance[3:])
    return np.append(
        distance_m / np.linalg.norm(np.cross(towards, heading)) * towards, np.exp(nuisance[2]) * heading
    )


def _jacobian(function, point, step=1e-5):
    return np.array(
        [
            (function(point + shift) - function(point - shift)) / (2 * step)
            for shift in step * np.eye(len(point))
        ]
    ).T


def state_pivots(state, factor, distance_m):
    """r and r* by equations 13 and 22, with numerical derivatives."""

    def errors(nuisance):
        return np.linalg.solve(factor, state - _mean(distance_m, nuisance))

    start = [*_angles(state[:3]), np.log(np.linalg.norm(state[3:])), *_angles(state[3:])]
    best = least_squares(errors, start, jac="3-point", xtol=1e-14, ftol=1e-14, gtol=1e-14).x
    information = _jacobian(lambda point: _jacobian(errors, point).T @ errors(point), best)
    q = abs(np.linalg.det(np.column_stack([errors(best), _jacobian(errors, best)]))) / np.sqrt(
        np.linalg.det(information)
    )
    size = np.linalg.norm(errors(best))
    estimate_m = np.linalg.norm(np.cross(state[:3], state[3:])) / np.linalg.norm(state[3:])
    root = np.sign(estimate_m - distance_m) * size
    return root, modified(root, np.copysign(q, root))
