"""Reading and writing profiles as JSON.

A covariance is stored as its Cholesky root, so that rounding cannot make it indefinite.
"""

import math
from collections.abc import Iterable
from dataclasses import asdict
from typing import Annotated

import msgspec
import numpy as np
from msgspec import Meta, Struct
from numpy.typing import ArrayLike

from closepass.common import schema
from closepass.common.errors import InputError
from closepass.common.schema import Finite, NotNegative, Positive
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
from closepass.realism.mixtures.scoring import HeldOutScore
from closepass.realism.profiles.profile import NOMINAL, Profile
from closepass.realism.profiles.subject import Role, Subject
from closepass.realism.typical.tail import Tail, Typical
from closepass.realism.whitening.autocorrelation import LAGS
from closepass.realism.whitening.whiteners import Whitener, Whitening

FORMAT = "closepass-realism-profiles"
VERSION = 1

_Count = Annotated[int, Meta(ge=0)]
_Lags = Annotated[list[Finite], Meta(min_length=AXES * LAGS, max_length=AXES * LAGS)]


# These structs declare the file. Each mirrors the class of the same name without the underscore, if any.
class _Mixture(Struct):
    weights: list[Positive]
    roots: list[Annotated[float, Meta(ge=-1e12, le=1e12)]]  # each component's lower triangle, row by row

    def __post_init__(self) -> None:
        if not math.isclose(sum(self.weights), 1.0, abs_tol=1e-4):
            raise ValueError("`weights` must sum to 1")
        if len(self.roots) != len(ROWS) * len(self.weights):
            raise ValueError(f"`roots` must hold {len(ROWS)} numbers for each weight")
        if np.reshape(self.roots, (-1, len(ROWS)))[:, ROWS == COLUMNS].min() <= 0:
            raise ValueError("`roots` holds a singular covariance")

    def to_mixture(self) -> Mixture:
        weights, roots = np.array(self.weights), np.zeros((len(self.weights), AXES, AXES))
        roots[:, ROWS, COLUMNS] = np.reshape(self.roots, (-1, len(ROWS)))
        return Mixture(weights / weights.sum(), roots @ roots.transpose(0, 2, 1))


class _Matrix(_Mixture):
    r_hat: float
    effective_draws: float
    seed: int
    draws: _Mixture

    def __post_init__(self) -> None:
        super().__post_init__()
        if len(self.draws.weights) != POSTERIOR_DRAWS * len(self.weights):
            raise ValueError(f"`draws` must hold {POSTERIOR_DRAWS} mixtures")

    def to_mixture(self) -> MatrixMixture:
        one = super().to_mixture()
        return MatrixMixture(
            one.weights, one.covariances, self.draws.to_mixture(), self.r_hat, self.effective_draws, self.seed
        )


class _Mixtures(Struct):
    matrix: _Matrix
    scalar: _Mixture
    percentile: _Mixture


class _Scores(Struct):
    nominal: HeldOutScore
    matrix: HeldOutScore
    scalar: HeldOutScore
    percentile: HeldOutScore


class _Subject(Struct):
    object_id: str | None
    object_type: str | None
    role: Role | None
    horizon_days: Finite | None
    operator_ephemeris: bool | None


class _Flag(Struct):
    code: str
    text: str


class _Whitening(Struct):
    model: Whitener
    count: _Count
    before: _Lags
    after: _Lags


class _Profile(Struct):
    subject: _Subject
    source: str
    simulated: bool
    count: _Count
    sigma_factor: Positive
    flags: list[_Flag]
    scores: _Scores
    distances: Annotated[list[NotNegative], Meta(min_length=1)]
    shares_beyond: list[schema.Probability]
    whitening: _Whitening | None
    mixtures: _Mixtures
    by_components: list[_Mixture] = []

    def __post_init__(self) -> None:
        if len(self.distances) != len(self.shares_beyond):
            raise ValueError("`distances` and `shares_beyond` must be of one length")


class _Tail(Struct):
    weight: Annotated[float, Meta(gt=0, lt=1)]
    sigma_factor: Annotated[float, Meta(gt=1, le=1000)]


class _GeometryTail(_Tail):
    factor: Positive


class _Typical(_Tail):
    by_geometry: list[_GeometryTail]
    source: str
    events: _Count
    came_back: _Count


class _File(Struct):
    method: MixtureKind
    profiles: list[_Profile]
    typical: _Typical | None = None


def encode(profiles: Iterable[Profile], method: MixtureKind, typical: Typical | None) -> bytes:
    """Return the bytes of a profile file, which is one JSON object with each profile on its own line."""
    head = f'{{"format": "{FORMAT}", "version": {VERSION}, "method": "{method}", '.encode()
    if typical:
        head += b'"typical":\n' + msgspec.json.encode(typical.to_dict()) + b",\n"
    lines = b",\n".join(msgspec.json.encode(_to_stored(each)) for each in profiles)
    return head + b'"profiles": [\n' + lines + b"\n]}\n"


def is_profile_file(data: bytes) -> bool:
    """Whether the start of a file names this format. The rest is not checked."""
    return FORMAT.encode() in data[:400].replace(b"\0", b"")  # Dropping zero bytes allows for UTF-16.


def decode(name: str, data: bytes) -> tuple[tuple[Profile, ...], MixtureKind, Typical | None]:
    """Return a file's profiles, method and typical tail, or raise an `InputError` that names the file."""
    remedy = "Make one with `closepass realism fit`."
    try:
        document = schema.parse_json(data)
    except InputError as error:
        raise InputError(f"{name}: not a realism profile, or one cut short: {error}. {remedy}") from error
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f"{name}: not a realism profile. {remedy}")
    try:
        schema.check_version(document.get("version"), VERSION, "profile")
    except InputError as error:
        raise InputError(f"{name}: {error}, or fit the profile again.") from None
    try:
        file = schema.checked(document, _File)
    except InputError as error:
        raise InputError(f"{name}: the profile is damaged: {error}.") from None
    return (
        tuple(map(_from_stored, file.profiles)),
        file.method,
        _typical(file.typical) if file.typical else None,
    )


def _to_stored(profile: Profile) -> _Profile:
    matrix, whitening = profile.matrix, None
    if fitted := profile.whitening:
        whitening = _Whitening(fitted.model, fitted.count, _rounded(fitted.before), _rounded(fitted.after))
    return _Profile(
        subject=_Subject(**asdict(profile.subject)),
        source=profile.source.encode(errors="replace").decode(),  # a file's name need not be Unicode
        simulated=profile.simulated,
        count=profile.count,
        sigma_factor=profile.sigma_factor,
        flags=[_Flag(flag.code, flag.text) for flag in profile.flags],
        scores=_Scores(**{str(name): each for name, each in profile.scores.items()}),
        distances=_rounded(profile.distances),
        shares_beyond=_rounded(profile.shares_beyond),
        whitening=whitening,
        mixtures=_Mixtures(
            _Matrix(
                *_weights_and_roots(matrix),
                float(matrix.r_hat),
                float(matrix.effective_draws),
                matrix.seed,
                _Mixture(*_weights_and_roots(matrix.draws)),
            ),
            _Mixture(*_weights_and_roots(profile.mixtures[MixtureKind.SCALAR])),
            _Mixture(*_weights_and_roots(profile.mixtures[MixtureKind.PERCENTILE])),
        ),
        by_components=[_Mixture(*_weights_and_roots(each)) for each in profile.by_components.values()],
    )


def _weights_and_roots(mixture: Mixture) -> tuple[list[float], list[float]]:
    return _rounded(mixture.weights), _rounded(np.linalg.cholesky(mixture.covariances)[:, ROWS, COLUMNS])


def _rounded(values: ArrayLike) -> list[float]:
    """Return the values as a flat list, each to six significant figures."""
    return [float(f"{value:.6g}") for value in np.ravel(values).tolist()]


def _from_stored(record: _Profile) -> Profile:
    whitening = None
    if stored := record.whitening:
        whitening = Whitening(stored.model, stored.count, _by_axis(stored.before), _by_axis(stored.after))
    return Profile(
        subject=Subject(**msgspec.structs.asdict(record.subject)),
        source=record.source,
        simulated=record.simulated,
        count=record.count,
        sigma_factor=record.sigma_factor,
        mixtures={method: getattr(record.mixtures, method).to_mixture() for method in MixtureKind},
        scores={name: getattr(record.scores, name) for name in (NOMINAL, *MixtureKind)},
        distances=np.array(record.distances),
        shares_beyond=np.array(record.shares_beyond),
        whitening=whitening,
        flags=tuple(Flag(flag.code, flag.text) for flag in record.flags),
        by_components={len(each.weights): each.to_mixture() for each in record.by_components},
    )


def _by_axis(lags: list[float]) -> Floats:
    return np.reshape(lags, (AXES, LAGS))


def _typical(record: _Typical) -> Typical:
    return Typical(
        Tail(record.weight, record.sigma_factor),
        {each.factor: Tail(each.weight, each.sigma_factor) for each in record.by_geometry},
        record.source,
        record.events,
        record.came_back,
    )
