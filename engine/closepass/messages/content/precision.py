"""Works out how far rounding may have moved a state, a covariance, or a Pc that reads as zero.

The result names the column that lost most. `probability.checks.rounding` then decides whether the errors in a
state or a covariance could change the colour.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import islice

import numpy as np

from closepass.common.caching import cached_property
from closepass.common.errors import InputError
from closepass.flags import Flag
from closepass.messages.model import Rounding
from closepass.messages.spelling.digits import (
    PLENTY_OF_FIGURES,
    figures,
    half_step,
    has_exponent,
    is_bare,
    needed_step,
    refine_bare_zeros,
    written_step,
)
from closepass.messages.spelling.fields import Fields, Spelling, split_unit
from closepass.messages.spelling.units import unit_of
from closepass.messages.spelling.values import quoted
from closepass.results.wording import pc_text

# A state written more finely than this has lost nothing of use.
_FINE_POSITION_M, _FINE_VELOCITY_MPS = 0.1, 1e-4
_ROUND_OFF_SHARE = 1e-5  # a remainder below this share of a step is only the round-off of a float
# A number of this length has either plenty of figures or about ten decimals.
_PLENTY_OF_CHARACTERS = 15
_FEWEST_PADDED_FIGURES = 3  # 4.000000e+02 is a round number, not 400 ± 50
# The row and column of each term of a lower triangle.
_PLACES = [(row, column) for row in range(6) for column in range(row + 1)]
_VARIANCES = [index for index, (row, column) in enumerate(_PLACES) if row == column]
_BLOCKS = [(row > 2) + (column > 2) for row, column in _PLACES]  # 0 is position, 1 mixed, 2 velocity

_NEGLIGIBLE_VARIANCE = 1e-18  # in SI units; this much is only the round-off of a computation
_LOWEST_EIGENVALUE = -1e-5  # of a possible correlation matrix whose terms have about six figures
_LEAST_WEIGHT = 1e-4  # a term with less weight in an eigenvalue is not to blame for it

_FINE_PC = 1e-12  # a zero with a step this small is as good as a true zero
_SAMPLE_PCS = 200_000
_MOST_TRUE_ZEROS = 100  # a longer column of only zeros was rounded; NASA's history has at most 91 in a row


def state_is_fine(position_m: Sequence[float], velocity_mps: Sequence[float]) -> bool:
    """Whether a state's values show, without a look at their text, that rounding cannot matter."""
    return _is_finer(position_m, _FINE_POSITION_M) and _is_finer(velocity_mps, _FINE_VELOCITY_MPS)


def _is_finer(vector: Sequence[float], step: float) -> bool:
    """Whether no component is a whole multiple of `step`, so that each has digits below it."""
    x, y, z = vector
    remainders = x / step % 1, y / step % 1, z / step % 1
    return min(remainders) > _ROUND_OFF_SHARE and max(remainders) < 1 - _ROUND_OFF_SHARE


def covariance_is_fine(terms: Sequence[float], shortest: int) -> bool:
    """Whether a quick test shows that a covariance has plenty of figures.

    `shortest` is the length of the shortest term's text. The in-track variance, usually the largest term, is
    tested too, since long terms could merely be padded with zeros.
    """
    in_track = terms[2]
    return shortest >= _PLENTY_OF_CHARACTERS and float(f"{in_track:.{PLENTY_OF_FIGURES - 1}e}") != in_track


def state_rounding(
    fields: Fields,
    keys: Sequence[str],
    position: Sequence[float],
    velocity: Sequence[float],
    spin_rad_s: float = 0.0,
    unit: float = 1e3,
) -> Rounding | None:
    """Return how far rounding may have moved a state, or None if that is too little to matter.

    `position` and `velocity` are in SI units, and `keys` are their six fields. An unlabelled field is in
    units of `unit` metres. In a frame that rotates at `spin_rad_s`, an error of position is also one of
    velocity.
    """
    if state_is_fine(position, velocity):
        return None
    # No fitted state has an exact zero, so a lone one was rounded. An orbit in a plane of the axes has two.
    is_planar = (0.0, 0.0) in zip(position, velocity, strict=True)
    rounding_of = partial(_vector_rounding, fields, unit=unit, may_have_true_zeros=is_planar)
    position_m, position_text = rounding_of(keys[:3], position, _FINE_POSITION_M)
    velocity_mps, velocity_text = rounding_of(keys[3:], velocity, _FINE_VELOCITY_MPS)
    if not (position_m or velocity_mps):
        return None
    return Rounding(position_m, position_text, velocity_mps + spin_rad_s * position_m, velocity_text)


def _vector_rounding(
    fields: Fields,
    keys: Sequence[str],
    vector: Sequence[float],
    fine: float,
    *,
    unit: float,
    may_have_true_zeros: bool,
) -> tuple[float, str]:
    """Return the length of a vector's greatest rounding error, and a text that names its coarsest column.

    The length is 0 if the vector is written more finely than the step `fine`.
    """
    if _is_finer(vector, fine):
        return 0.0, ""
    cells = _cells(fields, keys, unit)
    # Trailing zeros that every component has were added after the rounding, so they do not count as figures.
    padded = min(
        (needed_step(text, value) for (text, _), value in zip(cells, vector, strict=True) if value), default=0
    )
    errors = [
        max(half_step(text, value, one), padded / 2 if all(vector) else 0.0)
        for (text, one), value in zip(cells, vector, strict=True)
    ]
    if may_have_true_zeros:
        errors = refine_bare_zeros([text for text, _ in cells], vector, errors)
    if max(errors) < fine / 4:
        return 0.0, ""
    return math.hypot(*errors), _coarsest(fields, keys, cells, errors)


def covariance_rounding(
    fields: Fields, keys: Sequence[str], terms: Sequence[float], shortest: int
) -> tuple[list[float], str] | None:
    """Return each term's greatest rounding error, and a text that names the coarsest column.

    `terms` is a lower triangle. Returns None if the terms have plenty of figures.
    """
    if covariance_is_fine(terms, shortest):
        return None
    cells = _cells(fields, keys[: len(terms)], 1e6 if fields.in_km else 1.0)
    errors = _term_errors(cells, terms)
    sigmas = _largest_sigmas(terms, errors)
    shares = [
        error / scale if (scale := sigmas[row] * sigmas[column]) else 0.0
        for error, (row, column) in zip(errors, _PLACES, strict=False)
    ]
    if max(shares) > 0.6 * 10.0 ** (1 - PLENTY_OF_FIGURES):
        return errors, _coarsest(fields, keys, cells, shares)
    return None


def _term_errors(cells: Sequence[tuple[str, float]], terms: Sequence[float]) -> list[float]:
    """Return the most that rounding can have moved each term of a covariance's lower triangle."""
    mixed = [term for term, block in zip(terms, _BLOCKS, strict=False) if block == 1]
    is_sparse = (terms[1], terms[3], terms[4]).count(0.0) >= 2 or (bool(mixed) and not any(mixed))
    errors = _sparse_errors(cells, terms) if is_sparse else _dense_errors(cells, terms)
    if all(terms):
        return errors
    if not _zeros_are_impossible(terms):
        errors = refine_bare_zeros([text for text, _ in cells], terms, errors)
    # Whatever was rounded to a zero obeyed |Cᵢⱼ| ≤ σᵢ σⱼ.
    sigmas = _largest_sigmas(terms, errors)
    return [
        error if term else min(error, sigmas[row] * sigmas[column])
        for term, error, (row, column) in zip(terms, errors, _PLACES, strict=False)
    ]


def _largest_sigmas(terms: Sequence[float], errors: Sequence[float]) -> list[float]:
    return [math.sqrt(abs(terms[index]) + errors[index]) for index in _VARIANCES if index < len(terms)]


def _sparse_errors(cells: Sequence[tuple[str, float]], terms: Sequence[float]) -> list[float]:
    """Return the rounding errors of a covariance that has too many zeros to come from an orbit fit.

    It was made up, so every digit that is written counts, and a bare zero is as fine as the finest term of
    its block.
    """
    errors = [written_step(text, term, one) / 2 for (text, one), term in zip(cells, terms, strict=True)]
    finest: dict[int, float] = {}
    for error, term, block in zip(errors, terms, _BLOCKS, strict=False):
        if term:
            finest[block] = min(finest.get(block, error), error)
    return [
        finest.get(block, 0.0) if not term and is_bare(text) else error
        for error, term, (text, _), block in zip(errors, terms, cells, _BLOCKS, strict=False)
    ]


def _dense_errors(cells: Sequence[tuple[str, float]], terms: Sequence[float]) -> list[float]:
    """Return the rounding errors of a fitted covariance."""
    errors = [half_step(text, term, one) for (text, one), term in zip(cells, terms, strict=True)]
    # Trailing zeros that every term has were added after the rounding, so they do not count as figures.
    count = max(_FEWEST_PADDED_FIGURES, *(len(figures(text).rstrip("0")) for text, _ in cells))
    return [
        max(error, 10.0 ** (math.floor(math.log10(abs(term))) + 1 - count) / 2) if term else error
        for error, term in zip(errors, terms, strict=True)
    ]


def _zeros_are_impossible(terms: Sequence[float]) -> bool:
    """Whether zeros in a lower triangle give it a negative eigenvalue, which shows that they were rounded.

    The weight of the term Cᵢⱼ in an eigenvalue is vᵢ vⱼ, where v is its eigenvector.
    """
    sigmas = _largest_sigmas(terms, [_NEGLIGIBLE_VARIANCE] * len(terms))
    correlations = np.eye(len(sigmas))
    for term, (row, column) in zip(terms, _PLACES, strict=False):
        if row != column:
            correlations[row, column] = term / (sigmas[row] * sigmas[column])
    eigenvalues, eigenvectors = np.linalg.eigh(np.nan_to_num(correlations).clip(-2, 2))
    negative = np.abs(eigenvectors[:, eigenvalues < _LOWEST_EIGENVALUE])
    weights = negative @ negative.T
    return any(
        weights[place] > _LEAST_WEIGHT for term, place in zip(terms, _PLACES, strict=False) if not term
    )


def _cells(fields: Fields, keys: Iterable[str], unit: float) -> list[tuple[str, float]]:
    """Return each field's number as text, with the size of its labelled unit or `unit`, if larger."""
    cells = map(split_unit, map(fields.values.__getitem__, keys))
    return [
        (text, max(unit, found.in_si) if label and (found := unit_of(label)) else unit)
        for text, label in cells
    ]


def _coarsest(
    fields: Fields, keys: Sequence[str], cells: Sequence[tuple[str, float]], losses: list[float]
) -> str:
    index = losses.index(max(losses))
    return describe_cell(fields, keys[index], cells[index][0])


def describe_cell(fields: Fields, key: str, text: str) -> str:
    """Return a phrase such as `SAT1_X is '5.32E+02'`."""
    return f"{fields.column(key)} is {quoted(text.removesuffix('e0'))}"


class PcColumn:
    """Tells a Pc that is truly zero from one that was rounded to zero, by its digits and by its column."""

    def __init__(self, cells: Callable[[], Iterable[str]] = tuple, spelling: Spelling | None = None) -> None:
        self._cells, self._spelling = cells, spelling or Spelling.of()

    def doubt(self, row: Fields, key: str) -> Flag | None:
        """Return a flag if the row's Pc, which reads as zero, may have been rounded to that."""
        text, label = split_unit(row.values[key])
        step = written_step(text, 0.0, 0.01 if label == "%" else 1.0)
        if is_bare(text) and label != "%":
            step = min(step, self._step)
        if step <= _FINE_PC:
            return None
        cause = f"which with so few decimals only says that Pc is under {pc_text(step / 2)}"
        advice = "Export the column in scientific notation."
        return Flag("pc_rounded", f"{describe_cell(row, key, text)}, {cause}. {advice}", step / 2)

    @cached_property
    def _step(self) -> float:
        """The step to which the column was rounded before it lost its trailing zeros, or 0 if it was not."""
        steps = []
        zeros = without_exponent = 0
        has_decimal_zero = False
        for cell in islice(self._cells(), _SAMPLE_PCS):
            try:
                pc = self._spelling.number(cell)
            except InputError:
                continue
            if pc == 0:
                zeros += 1
                has_decimal_zero |= not cell.isdigit()
            elif pc:
                steps.append(written_step(cell, pc))
                if not has_exponent(cell):
                    without_exponent += 1
                if steps[-1] <= _FINE_PC:
                    return 0.0
        if not steps:
            return 1.0 if has_decimal_zero or zeros > _MOST_TRUE_ZEROS else 0.0
        finest = min(steps)
        # Rounding to a fixed decimal place leaves at least half of the values ending there.
        is_shared = 2 * sum(step < 2 * finest for step in steps) >= len(steps)
        return finest if is_shared and (len(steps) > 2 or without_exponent == len(steps)) else 0.0
