"""An exact zero among numbers of full precision is believed, and a rounded zero is still doubted."""

import numpy as np
import pytest

from tests.messages.made_up import AXES, COVARIANCE, WRITERS, as_csv, esa_record, kvn, message, only

ZEROS = ["0", "0.0", "-0.0", "-0", "0.", "0e0", "0.000e+00"]
# Full precision needs terms that are not round, and a strong diagonal keeps it valid with any term at zero.
DENSE = (COVARIANCE + 9 * np.diag(COVARIANCE.diagonal())) * np.pi
PLACES = [(row, column) for row in range(6) for column in range(row)]


def terms(matrix, zero="0.0", style="{:.16e}".format):
    return {
        f"C{AXES[row]}_{AXES[column]}": style(matrix[row, column]) if matrix[row, column] else zero
        for row in range(6)
        for column in range(row + 1)
    }


def without(*places):
    matrix = DENSE.copy()
    for row, column in places:
        matrix[row, column] = matrix[column, row] = 0.0
    return matrix


def rounding_of(covariance, write=kvn):
    return only(write(message(second=covariance))).secondary.rounding


@pytest.mark.parametrize("zero", ZEROS)
def test_a_zero_in_any_term_and_any_notation_is_exact(zero):
    assert not any(rounding_of(terms(without(place), zero)) for place in PLACES)
    assert not any(rounding_of(terms(without((5, 0)), zero), write) for write in WRITERS.values())


def test_a_whole_row_of_zeros_is_exact():
    rounding = rounding_of(terms(without(*((5, column) for column in range(6)))))
    assert rounding is None or rounding.cov_rtn[5].max() < 1e-18


@pytest.mark.parametrize("style", ["{:.6e}".format, "{:.7g}".format])
def test_a_zero_among_terms_of_seven_figures_is_no_coarser_than_they_are(style):
    assert rounding_of(terms(without((5, 0)), "0", style)).cov_rtn[5, 0] < 1e-8


def test_a_zero_is_doubted_where_other_terms_were_rounded_to_decimals():
    every_term = terms(without((5, 0)), style=lambda term: repr(round(float(term), 2)))
    assert rounding_of(every_term).cov_rtn[5, 0] >= 0.005
    two_terms = terms(without((5, 0))) | {"CNDOT_T": f"{DENSE[5, 1]:.2f}"}
    assert rounding_of(two_terms).cov_rtn[5, 0] == pytest.approx(0.005)


def test_a_zero_that_shows_its_decimals_is_doubted():
    assert rounding_of(terms(without((5, 0)), "0.000")).cov_rtn[5, 0] == pytest.approx(5e-4)


def test_a_zero_that_no_covariance_could_have_is_doubted():
    assert rounding_of(terms(without((5, 5)))).cov_rtn[5, 5] == pytest.approx(0.05)
    sigmas = np.sqrt(DENSE.diagonal())
    correlated = np.outer(sigmas, sigmas) * (0.9 + 0.1 * np.eye(6))
    correlated[3, 1] = 0.0
    assert rounding_of(terms(correlated)).cov_rtn[3, 1] == pytest.approx(0.05)


def test_a_zero_is_exact_where_only_other_terms_are_inconsistent():
    matrix = without(*((5, column) for column in range(5)))
    matrix[1, 0] = 1.001 * np.sqrt(matrix[0, 0] * matrix[1, 1])
    assert rounding_of(terms(matrix)) is None


def test_an_equatorial_orbit_has_exact_zeros_and_a_lone_zero_in_a_state_is_doubted():
    state = {"X": "7000.2512345678", "Y": "12.345678912", "Z": "0.0"}
    state |= {"X_DOT": "-0.013245678912", "Y_DOT": "7.5012345678", "Z_DOT": "0.0"}
    header = {"MISS_DISTANCE": None}
    assert only(kvn(message(header, state))).primary.rounding is None
    inclined = only(kvn(message(header, state | {"Z": "0.123456789"})))
    assert inclined.primary.rounding.velocity_mps == pytest.approx(50)


def test_a_zero_correlation_in_esas_table_is_exact():
    record = esa_record(only(kvn(message(second=terms(DENSE)))), 5.0)
    record |= {key: f"{value * (1 + np.pi / 1e3):.15f}" for key, value in record.items() if key[:3] == "c_c"}
    rounding = only(as_csv(record | {"c_cn_r": "0.0"})).secondary.rounding
    assert rounding.cov_rtn[2, 0] < 1e-6
