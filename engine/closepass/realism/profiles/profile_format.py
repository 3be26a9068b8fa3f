"""Profiles as JSON. A covariance is stored as its Cholesky root, which rounding cannot make indefinite."""

import json
import math
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from closepass.errors import InputError
from closepass.flags import Flag
from closepass.numerics.arrays import Floats
from closepass.realism.mixtures.mixture import (
    AXES,
    COLUMNS,
    POSTERIOR_DRAWS,
    ROWS,
    MatrixMixture,
    Mixture,
    MixtureKind,
)
from closepass.realism.mixtures.scoring import Score
from closepass.realism.profiles.profile import NOMINAL, Profile
from closepass.realism.profiles.subject import Role, Subject
from closepass.realism.whitening.autocorrelation import LAGS
from closepass.realism.whitening.whiteners import Whitener, Whitening

FORMAT = "closepass-realism-profiles"
VERSION = 1


def encode(profiles: Iterable[Profile], method: MixtureKind) -> bytes:
    """One JSON object, with each profile on its own line."""
    lines = ",\n".join(json.dumps(_record(each), separators=(",", ":"), allow_nan=False) for each in profiles)
    head = f'"format": "{FORMAT}", "version": {VERSION}, "method": "{method}"'
    return f'{{{head}, "profiles": [\n{lines}\n]}}\n'.encode()


def is_profile_file(data: bytes) -> bool:
    return FORMAT.encode() in data[:200]


def decode(name: str, data: bytes) -> tuple[tuple[Profile, ...], MixtureKind]:
    remedy = "Make one with `closepass realism fit`."
    try:
        document = json.loads(data)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name}: not a realism profile, or one cut short ({error}). {remedy}") from error
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f"{name}: not a realism profile. {remedy}")
    if (version := document.get("version")) != VERSION:
        raise InputError(
            f"{name}: the profile has version {version!r}, and this Closepass reads version {VERSION}. "
            "Upgrade Closepass, or fit the profile again."
        )
    try:
        return tuple(map(_profile, document["profiles"])), MixtureKind(document["method"])
    except KeyError as error:
        raise InputError(f"{name}: the profile is damaged: it lacks {error}.") from error
    except (TypeError, ValueError, AttributeError, OverflowError) as error:
        raise InputError(f"{name}: the profile is damaged: {error}.") from error


def _record(profile: Profile) -> dict[str, Any]:
    whitening = profile.whitening
    return {
        "subject": asdict(profile.subject),
        "source": profile.source,
        "simulated": profile.simulated,
        "count": profile.count,
        "sigma_factor": profile.sigma_factor,
        "flags": [asdict(flag) for flag in profile.flags],
        "scores": {name: asdict(each) for name, each in profile.scores.items()},
        "distances": _rounded(profile.distances),
        "shares_beyond": _rounded(profile.shares_beyond),
        "whitening": whitening
        and {
            "model": whitening.model,
            "count": whitening.count,
            "before": _rounded(whitening.before),
            "after": _rounded(whitening.after),
        },
        "mixtures": {method: _mixture_record(mixture) for method, mixture in profile.mixtures.items()},
    }


def _mixture_record(mixture: Mixture) -> dict[str, Any]:
    roots = np.linalg.cholesky(mixture.covariances)[:, ROWS, COLUMNS]
    record: dict[str, Any] = {"weights": _rounded(mixture.weights), "roots": _rounded(roots)}
    if isinstance(mixture, MatrixMixture):
        record |= {"r_hat": mixture.r_hat, "effective_draws": mixture.effective_draws, "seed": mixture.seed}
        record["draws"] = _mixture_record(mixture.draws)
    return record


def _rounded(values: ArrayLike) -> list[float]:
    return [float(f"{value:.6g}") for value in np.ravel(values).tolist()]


def _profile(record: dict[str, Any]) -> Profile:
    mixtures = {method: _mixture(record["mixtures"][method]) for method in MixtureKind}
    mixtures[MixtureKind.MATRIX] = _with_posterior(
        mixtures[MixtureKind.MATRIX], record["mixtures"][MixtureKind.MATRIX]
    )
    distances, whitening = _numbers(record, "distances", -1), record["whitening"]
    return Profile(
        subject=_subject(record["subject"]),
        source=str(record["source"]),
        simulated=bool(record["simulated"]),
        count=int(record["count"]),
        sigma_factor=float(record["sigma_factor"]),
        mixtures=mixtures,
        scores={
            name: Score(**{key: float(value) for key, value in record["scores"][name].items()})
            for name in (NOMINAL, *MixtureKind)
        },
        distances=distances,
        shares_beyond=_numbers(record, "shares_beyond", len(distances)),
        whitening=whitening
        and Whitening(
            Whitener(whitening["model"]),
            int(whitening["count"]),
            _numbers(whitening, "before", AXES, LAGS),
            _numbers(whitening, "after", AXES, LAGS),
        ),
        flags=tuple(Flag(str(flag["code"]), str(flag["text"])) for flag in record["flags"]),
    )


def _subject(record: dict[str, Any]) -> Subject:
    kinds = {
        "object_id": str,
        "object_type": str,
        "role": Role,
        "horizon_days": float,
        "operator_ephemeris": bool,
    }
    subject = Subject(
        **{key: None if record[key] is None else kind(record[key]) for key, kind in kinds.items()}
    )
    if not math.isfinite(subject.horizon_days or 0.0):
        raise ValueError("`horizon_days` is not finite")
    return subject


def _mixture(record: dict[str, Any]) -> Mixture:
    weights = _numbers(record, "weights", -1)
    if weights.min(initial=1.0) <= 0 or not math.isclose(weights.sum(), 1.0, abs_tol=1e-4):
        raise ValueError("`weights` must be positive and sum to 1")
    roots = np.zeros((len(weights), AXES, AXES))
    roots[:, ROWS, COLUMNS] = _numbers(record, "roots", len(weights), len(ROWS))
    if roots.diagonal(axis1=1, axis2=2).min() <= 0:
        raise ValueError("`roots` holds a singular covariance")
    return Mixture(weights / weights.sum(), roots @ roots.transpose(0, 2, 1))


def _with_posterior(mixture: Mixture, record: dict[str, Any]) -> MatrixMixture:
    draws = _mixture(record["draws"])
    if len(draws.weights) != POSTERIOR_DRAWS * len(mixture.weights):
        raise ValueError(f"`draws` must hold {POSTERIOR_DRAWS} mixtures")
    r_hat, effective_draws = float(record["r_hat"]), float(record["effective_draws"])
    return MatrixMixture(
        mixture.weights, mixture.covariances, draws, r_hat, effective_draws, int(record["seed"])
    )


def _numbers(record: dict[str, Any], key: str, *shape: int) -> Floats:
    values = np.array(record[key], dtype=float)
    if not np.isfinite(values).all():
        raise ValueError(f"`{key}` holds a value that is not a number")
    return values.reshape(shape)
