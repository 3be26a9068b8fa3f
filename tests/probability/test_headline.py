import json
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize

from closepass.common.errors import InputError, Unavailable
from closepass.flags import Flag
from closepass.messages.model import HardBody, SpaceObject
from closepass.probability import Method, collision_risk, pc_2d
from closepass.probability.covariance import error_root
from closepass.probability.methods import long_encounter
from closepass.results.levels import DEFAULT_THRESHOLDS
from tests.probability.encounters import (
    ORBITS,
    PASSES,
    crossing,
    make_update,
    random_conjunction,
    with_covariances,
)
from tests.probability.regimes import regime_conjunction

HBR = HardBody(10.0, "a test")
GOOD = np.diag([50.0, 200.0, 50.0]) ** 2
PLACEHOLDERS = {
    "is missing": None,
    "is all zeros": np.zeros((6, 6)),
    "is a placeholder": np.eye(3) * 6.378e7**2,
    "has a negative variance": np.diag([-1.0, 4e4, 2500]),
}


def codes(risk):
    return {flag.code for flag in risk.flags}


def test_a_plain_crossing_is_the_classic_integral():
    risk = collision_risk(crossing(), HBR)
    # Each object's in-track and cross-track axes lie at 45° to the plane.
    assert risk.pc == pytest.approx(pc_2d([100, 0], np.diag([2 * 50**2, 200**2 + 50**2]), 10), rel=1e-9)
    assert (risk.method, risk.pc_2d, risk.plane()) == (Method.CLASSIC, risk.pc, risk.classic)
    assert (risk.miss_m, risk.speed_mps) == pytest.approx((100, 7546 * 2**0.5))
    assert json.loads(json.dumps(risk.to_dict()))["pc_method"] == "2d"


def test_rounding_of_tca_does_not_count_as_miss():
    update = crossing()
    late = [
        replace(body, position_m=body.position_m + 5e-4 * body.velocity_mps)
        for body in (update.primary, update.secondary)
    ]
    assert collision_risk(replace(update, primary=late[0], secondary=late[1]), HBR).miss_m == pytest.approx(
        100
    )


@pytest.mark.parametrize("kind", PASSES)
def test_pc_does_not_depend_on_which_object_is_primary_or_on_the_frame(kind):
    turn = np.linalg.qr(np.random.default_rng(0).normal(size=(3, 3)))[0]
    turn *= np.linalg.det(turn)
    for seed, orbit in enumerate(ORBITS):
        update, hbr = random_conjunction(seed, orbit, kind, error_sigmas=1)
        bodies = update.secondary, update.primary
        other = make_update(
            [np.r_[turn @ each.position_m, turn @ each.velocity_mps] for each in bodies],
            [each.cov_rtn for each in bodies],
        )
        risk = collision_risk(update, hbr)
        assert risk.pc > 1e-20
        assert collision_risk(other, hbr).pc == pytest.approx(risk.pc, rel=0.007)
        assert len(risk.summary) <= 140


def test_a_long_ellipse_bends_down_to_a_disc_that_the_classic_method_clears():
    # The secondary is 300 m too high and 65 km ahead: a straight ellipse passes over the primary.
    angle = 65e3 / 7e6
    radial, along = np.array([np.cos(angle), 0, np.sin(angle)]), np.array([-np.sin(angle), 0, np.cos(angle)])
    update = make_update(
        [[7e6, 0, 0, 0, 7546.05, 0], [*7e6 * radial, *7546.05 * along]],
        [np.eye(3) * 100, np.diag([20, 4e4, 20]) ** 2],
    )
    risk = collision_risk(update, HBR)
    # Along the orbit itself, it is an in-track error of 65 km with no radial miss.
    expected = pc_2d([65e3 / 2**0.5, 0], np.diag([4e4**2 / 2, 500]), 10)
    assert risk.pc_2d < 1e-7
    assert risk.pc == pytest.approx(expected, rel=0.02)
    assert risk.plane().pc == risk.pc
    assert risk.method is Method.CURVED
    assert codes(risk) == {"classic_fails", "velocity_covariance_assumed"}


def test_objects_at_rest_beside_each_other_are_assessed_over_time():
    update = make_update([[7e6, 0, 0, 0, 7546.0, 0], [7e6, 0, 3, 0, 7546.0, 0]], [np.eye(3) * 0.25] * 2)
    risk = collision_risk(update, HBR)
    assert (risk.method, risk.pc_2d, risk.speed_mps) == (Method.LONG, None, 0)
    assert risk.pc > 0.99
    with pytest.raises(Unavailable, match="too slow or long"):
        risk.plane()


@pytest.mark.parametrize("kind", ["crossing", "drifting"])
def test_rescaling_equals_a_message_with_those_covariances(kind):
    update, hbr = random_conjunction(3, "low", kind)
    scaled = with_covariances(update, 4 * update.primary.cov_rtn, 0.5 * update.secondary.cov_rtn)
    risk = collision_risk(update, hbr)
    assert risk.rescaled(4, 0.5 * np.eye(3)) == pytest.approx(collision_risk(scaled, hbr).pc, rel=1e-4)
    with pytest.raises(InputError):
        risk.rescaled(-1)


@pytest.mark.parametrize(("cause", "cov"), PLACEHOLDERS.items())
def test_one_unusable_covariance_gives_the_worst_case(cause, cov):
    risk = collision_risk(with_covariances(crossing(5000, pc_reported=0.0), GOOD, cov), HBR)
    # Frisbee: the variance along the miss that puts it at one sigma.
    assert risk.pc == pytest.approx(pc_2d([5000, 0], np.diag([5000**2, (200**2 + 50**2) / 2]), 10), rel=1e-3)
    assert (risk.method, risk.pc_2d) == (Method.WORST_CASE, None)
    assert f"secondary's covariance {cause}" in risk.reason
    with pytest.raises(Unavailable, match=cause):
        risk.plane()


@pytest.mark.parametrize("miss_m", [4.0, 12.0, 40.0, 400.0])
def test_no_covariance_beats_the_worst_case(miss_m):
    known = np.array([[4.0, 55, 0], [55, 900, 0], [0, 0, 1]])
    worst = collision_risk(with_covariances(crossing(miss_m), known, None), HBR).pc
    plane = collision_risk(with_covariances(crossing(miss_m), known, np.eye(3)), HBR).classic

    def loss(entries):
        root = miss_m * entries.reshape(2, 2)
        return -pc_2d(plane.miss_m, plane.cov_primary_m2 + root @ root.T, 10) / worst

    starts = np.random.default_rng(0).normal(size=(3, 4))
    assert min(minimize(loss, start, method="Nelder-Mead").fun for start in starts) == pytest.approx(
        -1, abs=2e-3
    )


@pytest.mark.parametrize(("reported", "expected"), [(None, None), (1e-12, None), (1e-5, None), (2e-3, 2e-3)])
def test_without_covariances_the_providers_pc_can_only_raise_the_alarm(reported, expected):
    update = crossing(pc_reported=reported)
    default = replace(update.primary, covariance_is_default=True)
    stateless = replace(update, primary=SpaceObject("1", "A", covariance_is_default=True))
    for doubtful in (with_covariances(replace(update, primary=default), GOOD, None), stateless):
        risk = collision_risk(doubtful, HBR)
        assert (risk.pc, codes(risk)) == (expected, {"no_covariance"})


def test_a_message_without_states_keeps_the_providers_pc():
    update = replace(crossing(pc_reported=1e-9), primary=SpaceObject("1", "A"))
    assert (collision_risk(update, HBR).pc, collision_risk(update, HBR).method) == (1e-9, Method.REPORTED)
    assert collision_risk(replace(update, pc_reported=None), HBR).pc is None


@pytest.mark.parametrize("state", [[7e6, 0, 0, 0, 7546, 0], [0] * 6, [7e6, 0, 0, 9, 0, 0], [np.nan] * 6])
def test_coincident_or_impossible_states_are_unknown(state):
    risk = collision_risk(make_update([[7e6, 0, 0, 0, 7546, 0], state], [GOOD] * 2), HBR)
    assert (risk.pc, codes(risk)) == (None, {"unusable_states"})


@pytest.mark.parametrize(("sigma_m", "assessed"), [(200, True), (2e5, False)])
def test_an_open_orbit_is_assessed_only_while_its_errors_stay_straight(sigma_m, assessed):
    states = [[7e6, 0, 0, 0, 7546, 0], [7e6 + 400, 0, 0, 0, 0, 12e3]]
    risk = collision_risk(make_update(states, [GOOD, np.diag([50, sigma_m, 50]) ** 2]), HBR)
    assert risk.pc_2d < 1e-7
    assert (risk.pc, codes(risk)) == ((risk.pc_2d, set()) if assessed else (None, {"unverified"}))


def test_an_integration_that_does_not_converge_is_not_reassuring(monkeypatch):
    update, hbr = random_conjunction(3, "low", "drifting", error_sigmas=2)
    small = replace(hbr, radius_m=0.01)
    assert collision_risk(update, small).pc < 1e-7
    monkeypatch.setattr(long_encounter, "MOST_PANELS", 2)
    risk = collision_risk(update, small)
    assert (risk.pc, codes(risk)) == (None, {"unverified"})


def test_an_indefinite_covariance_is_repaired_and_flagged():
    broken = GOOD + 1.2 * 50 * 200 * np.array([[0, 1, 0], [1, 0, 0], [0, 0, 0]])
    risk = collision_risk(with_covariances(crossing(), GOOD, broken), HBR)
    assert "covariance_repaired" in codes(risk)
    assert risk.pc >= risk.pc_2d > 1e-4
    assert np.linalg.eigvalsh(risk.classic.cov_secondary_m2)[0] > 0


def test_a_root_reproduces_its_covariance_and_a_repair_keeps_the_variances():
    body = random_conjunction(1, "low", "crossing")[0].primary
    state, cov = np.r_[body.position_m, body.velocity_mps], body.cov_rtn.copy()
    root, repaired = error_root(cov, state, 10.0)
    assert not repaired
    np.testing.assert_allclose(root @ root.T, cov, rtol=1e-7, atol=1e-12)
    cov[3, 1] = cov[1, 3] = 1.03 * cov[3, 1]
    root, repaired = error_root(cov, state, 10.0)
    assert repaired
    np.testing.assert_allclose((root @ root.T)[:3, :3], cov[:3, :3], rtol=1e-9, atol=1e-9)
    np.testing.assert_allclose((root**2).sum(axis=1), cov.diagonal())


def test_velocity_rows_that_contradict_the_rest_count_as_missing():
    body = random_conjunction(1, "low", "crossing")[0].primary
    state, cov = np.r_[body.position_m, body.velocity_mps], body.cov_rtn.copy()
    cov[3, 1] = cov[1, 3] = 3 * cov[3, 1]
    root, repaired = error_root(cov, state, 10.0)
    assert repaired
    np.testing.assert_array_equal(root, error_root(cov[:3, :3], state, 10.0)[0])


@pytest.mark.parametrize(("miss_m", "diluted"), [(90, True), (110, False)])
def test_dilution_begins_where_the_miss_is_root_two_sigmas(miss_m, diluted):
    assert ("diluted" in codes(collision_risk(crossing(miss_m), HBR))) == diluted


@pytest.mark.filterwarnings("error")
def test_wild_numbers_give_a_probability_or_a_reason():
    random = np.random.default_rng(0)
    for _ in range(80):
        first = random.normal(size=6) * np.repeat(
            [10 ** random.uniform(5, 9), 10 ** random.uniform(1, 4.3)], 3
        )
        second = first + random.normal(size=6) * np.repeat(10 ** random.uniform([-3, -8], [7, 4]), 3)
        roots = (
            random.normal(size=(2, 6, 6))
            * 10 ** random.uniform(-6, 6, (2, 1, 1))
            * np.repeat([1, 1e-3], 3)[:, None]
        )
        covariances = roots @ roots.mT * random.choice([1, 0, 5], (2, 6, 1), p=[0.9, 0.05, 0.05])
        update = make_update([first, second], covariances + covariances.mT)
        risk = collision_risk(update, HardBody(10 ** random.uniform(-2, 3), "a test"))
        assert risk.reason
        assert risk.flags if risk.pc is None else 0 <= risk.pc <= 1


@pytest.mark.parametrize(("miss_m", "level"), [(100, "unknown"), (3e4, "unknown"), (2e5, "green")])
@pytest.mark.parametrize("has_both", [True, False])
def test_errors_too_wide_to_tell_clear_only_a_distant_miss(miss_m, level, has_both):
    update = crossing(miss_m, sigmas_m=(2.5e4, 5e4, 2.5e4))
    if not has_both:
        update = with_covariances(update, update.primary.cov_rtn, None)
    risk = collision_risk(update, HBR)
    assert risk.pc < 1e-7
    assert risk.clearance(DEFAULT_THRESHOLDS).level(risk.pc) == level


def test_a_brief_pass_between_two_remote_times_is_found():
    risk = collision_risk(*regime_conjunction(38, "Molniya"))
    # It lasts 40 s, an hour after TCA, and the picture changes faster there than on either side.
    assert (risk.rescaled_many([(1, sigma**2) for sigma in (0.3, 0.33, 0.3619, 0.3623)]) > 1e-6).all()


def test_a_tiny_body_with_ordinary_errors_is_green():
    risk = collision_risk(crossing(), replace(HBR, radius_m=0.01))
    assert risk.clearance(DEFAULT_THRESHOLDS).allows(risk.pc)


@pytest.mark.parametrize("variance", [-7e-26, 7e-26, -1e-18])
def test_round_off_in_a_variance_is_zero(variance):
    update, hbr = random_conjunction(3, "low", "slow")
    zeroed = update.primary.cov_rtn.copy()
    zeroed[5] = zeroed[:, 5] = 0.0
    noisy = zeroed + np.diag([0, 0, 0, 0, 0, variance])
    expected, risk = (
        collision_risk(with_covariances(update, cov, update.secondary.cov_rtn), hbr)
        for cov in (zeroed, noisy)
    )
    assert (risk.pc, codes(risk)) == (expected.pc, codes(expected))


@pytest.mark.parametrize(("up_to_pc", "allowed"), [(None, False), (5e-3, False), (5e-8, True)])
def test_a_doubt_about_a_stated_pc_forbids_as_far_as_it_reaches(up_to_pc, allowed):
    update = crossing(pc_reported=0.0, flags=(Flag("may_be_cut", "", up_to_pc),))
    risk = collision_risk(replace(update, primary=SpaceObject("1", "A")), HBR)
    assert risk.clearance(DEFAULT_THRESHOLDS).allows(risk.pc) == allowed


def test_a_bounded_doubt_does_not_hide_one_that_reaches_higher():
    flags = Flag("may_be_cut", "", 5e-7), Flag("miss_disagrees", "")
    risk = collision_risk(crossing(5000, flags=flags), HBR)
    assert not risk.clearance(DEFAULT_THRESHOLDS).allows(risk.pc, limit=3e-6)


def with_drag(update, primary, secondary, **fields):
    return replace(
        update,
        primary=replace(update.primary, drag_error_rtn=primary, **fields),
        secondary=replace(update.secondary, drag_error_rtn=secondary),
    )


def test_shared_drag_takes_the_cross_terms_from_the_relative_covariance():
    first, second = np.array([-20.0, 150, 0, 0, 0, 0]), np.array([10.0, 180, 5, 0, 0, 0])
    risk = collision_risk(with_drag(crossing(), first, second), HBR)
    # The primary's RTN axes are x, y and z; the secondary's are x, z and -y.
    shifts = risk.classic.axes @ np.array([first[:3], [second[0], -second[2], second[1]]]).T
    cov = risk.classic.cov_m2 - np.outer(*shifts.T) - np.outer(*shifts.T).T
    assert risk.pc_shared_drag == pytest.approx(pc_2d(risk.classic.miss_m, cov, 10), rel=1e-9)
    assert abs(risk.pc_shared_drag / risk.pc - 1) > 0.05


def test_no_drag_is_shared_without_two_errors_that_fit_catalogue_states():
    fits = np.array([0.0, 150, 0, 0, 0, 0])
    for update in (
        with_drag(crossing(), fits, None),
        with_drag(crossing(), fits, 2 * fits),
        with_drag(crossing(), fits, np.nan * fits),
        with_drag(crossing(), fits, fits, ephemeris="OWN.oem"),
    ):
        risk = collision_risk(update, HBR)
        assert risk.pc_shared_drag is None
        with pytest.raises(Unavailable, match="drag"):
            risk.require_shared_drag()
