import json
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from closepass.common.errors import Cancelled, InputError
from closepass.flags import CODES, Flag, Kind
from closepass.fleet import Fleet, Satellite
from closepass.maneuver import plan_maneuver
from closepass.messages import SpaceObject, Tracking
from closepass.results.levels import Level
from closepass.results.reassurance import SafeWording
from tests.maneuver.brute_force import least_impulse_mps
from tests.maneuver.cases import (
    TCA,
    changed,
    meeting,
    planned,
    random_events,
    risk_by_scipy,
    state_of,
    with_velocity_errors,
)

LOW_THRUST = Satellite(thrust_n=0.002, mass_kg=150)
HEAD_ON = {"angle_rad": 3.1, "offset_m": (5, 0, 0), "sigmas_m": (30, 20_000, 20), "faster": 1.01}


def codes(plan):
    return {flag.code for flag in plan.flags}


def reassures(plan):
    return plan.reaches_target or any(words in plan.summary for words in SafeWording)


def assert_just_enough(plan, events, error=0.05):
    """Flown by another integrator."""
    burns, by_id = plan.essentials()["burns"], {event.id: event for event in events}
    for outcome in plan.events:
        flown = risk_by_scipy(by_id[outcome.id], burns, error=error)
        assert flown.pc < plan.target_pc
        assert outcome.pc_after == pytest.approx(flown.pc, rel=0.05, abs=0.01 * plan.target_pc)
        assert outcome.miss_after_m == pytest.approx(flown.miss_m, rel=0.01)
    assert any(risk_by_scipy(event, burns, 0.9, error).pc > plan.target_pc for event in events)
    assert plan.reaches_target and SafeWording.BURN_IS_ENOUGH in plan.summary


def test_an_impulse_keeps_to_the_lead_time_and_the_blackouts():
    event, blackout = meeting(), (TCA - timedelta(hours=7), TCA - timedelta(hours=4))
    plan = planned([event], 9, Satellite(lead_hours=3, blackouts=(blackout,)))
    (burn,) = plan.burns
    assert blackout[1] < burn.start < TCA - timedelta(hours=2) and burn.duration_s == 0
    assert plan.target_pc == pytest.approx(1e-4 / 30) and codes(plan) == {"needs_screening"}
    assert_just_enough(plan, [event])


def test_the_search_goes_back_as_far_as_there_is_time():
    event = meeting(sigmas_m=(200, 300, 20))
    plan = planned([event], 72)
    assert plan.burns[0].start < TCA - timedelta(hours=70) and "propulsion_assumed" in codes(plan)
    assert plan.delta_v_mps < 0.3 * planned([event], 18).delta_v_mps


def test_low_thrust_is_an_arc_or_several():
    crossing, head_on = meeting(), with_velocity_errors(meeting(**HEAD_ON))
    one, several = (
        planned([crossing], 5, LOW_THRUST),
        planned([head_on], 8, Satellite(thrust_n=9e-4, mass_kg=150)),
    )
    assert len(one.burns) == 1 < len(several.burns)
    assert one.burns[0].size_mps == pytest.approx(one.burns[0].duration_s * 0.002 / 150)
    assert all(a.end_s <= b.start_s for a, b in zip(several.burns, several.burns[1:], strict=False))
    assert_just_enough(one, [crossing])
    assert_just_enough(several, [head_on])


def test_a_late_head_on_pass_is_left_across_the_track():
    event = with_velocity_errors(meeting(**HEAD_ON))
    plan = planned([event], 0.1)
    assert abs(plan.burns[0].dv_rtn_mps[1]) < 0.5 * plan.delta_v_mps
    assert_just_enough(plan, [event])


def test_a_pair_that_meets_again_half_an_orbit_on_is_cleared_at_both_meetings():
    """Its plane knows only this meeting, and suggests a burn that leaves the next as close as it was."""
    plan = planned(
        [
            with_velocity_errors(
                meeting(**HEAD_ON | {"angle_rad": 3.141, "faster": 1.0, "sigmas_m": (30, 5000, 20)})
            )
        ],
        3,
    )
    assert plan.reaches_target and plan.delta_v_mps < 1.05 * least_impulse_mps(plan, step_s=700.0)


def test_braking_is_scaled_from_the_measured_drag_with_its_error():
    event, sailing = meeting(), Satellite(thrust_n=0, drag_area_m2=(0.03, 0.3))
    assert "SEDR" in planned([event], 8, sailing).summary
    event = changed(event, primary=replace(event.primary, tracking=Tracking(sedr_w_kg=0.01)))
    plan = planned([event], 8, sailing)
    (burn,) = plan.burns
    assert burn.dv_rtn_mps == pytest.approx((0, -9 * 0.01 / 7543 * burn.duration_s, 0), rel=1e-3)
    assert burn.kind == "drag" and "drag_uncertain" in codes(plan)
    assert plan.delta_v_mps > 1.2 * planned([event], 8, sailing, execution_error=0.0).delta_v_mps
    assert_just_enough(plan, [event], error=0.25)


def test_where_nothing_reaches_the_target_the_best_is_given():
    event = meeting()
    plan = planned([event], 1.2, Satellite(thrust_n=6e-4, mass_kg=150))
    assert plan.summary.startswith("No plan takes Pc below") and not reassures(plan)
    assert "target_not_reached" in codes(plan) and plan.waiting == ()
    for sign in (-1, 1):
        all_out = {
            "start": str(TCA - timedelta(hours=1.2)),
            "duration_s": 4320,
            "dv_rtn_mps": [0, sign * 4320 * 4e-6, 0],
        }
        assert plan.target_pc < plan.events[0].pc_after < 1.1 * risk_by_scipy(event, [all_out]).pc


@pytest.mark.parametrize(
    ("satellite", "hours_left", "code"),
    [
        (Satellite(lead_hours=13), 12, "no_time_to_burn"),
        (Satellite(blackouts=((TCA - timedelta(days=1), TCA),)), 12, "no_time_to_burn"),
        (Satellite(), -1, "no_time_to_burn"),
        (Satellite(thrust_n=0), 12, "cannot_move"),
        (Satellite(thrust_n=0.1), 12, "cannot_move"),
        (Satellite(thrust_n=1e-9, mass_kg=100), 2, "target_not_reached"),
    ],
)
def test_what_cannot_be_flown_says_why(satellite, hours_left, code):
    plan = planned([meeting()], hours_left, satellite)
    assert plan.burns == () and {code, "target_not_reached"} <= codes(plan) and not reassures(plan)
    assert plan.events[0].pc_after == plan.events[0].pc_before > 1e-4
    json.dumps(plan.to_dict(), allow_nan=False)


@pytest.mark.parametrize("seed", [1, 6, 11])
def test_the_joint_plan_is_no_worse_than_brute_force(seed):
    events = random_events(seed)
    plan = planned(events, event="X0")
    assert plan.reaches_target and plan.delta_v_mps < 1.05 * least_impulse_mps(plan, step_s=400.0)
    assert plan.total_pc_after == pytest.approx(sum(each.pc_after for each in plan.events), rel=1e-4)


def test_the_plan_steers_round_an_event_that_the_best_single_burn_would_cause():
    first = meeting()
    alone = planned([first], 9)
    in_the_way = meeting("Y", 12, start=state_of(alone.events[0].messages[0].update.primary))
    trap = changed(in_the_way, primary=meeting("Y", 12).primary)
    plan = planned([first, trap], 9)
    assert plan.events[1].pc_before < plan.target_pc < 1e-4 < plan.with_burns(alone.burns).events[1].pc_after
    assert plan.reaches_target and plan.delta_v_mps > alone.delta_v_mps


def test_our_satellite_may_be_the_secondary():
    event = meeting()
    swapped = changed(event, primary=event.secondary, secondary=event.primary)
    ours, theirs = planned([event]), planned([swapped])
    assert theirs.burns[0].dv_rtn_mps == pytest.approx(ours.burns[0].dv_rtn_mps, rel=0.01)
    assert (theirs.essentials()["satellite"], theirs.events[0].other_object) == ("0", "X")


def test_every_current_series_is_cleared():
    event = meeting()
    moved = planned([event]).events[0].messages[0].update.primary
    rival = replace(event.latest, series="other", secondary=meeting(start=state_of(moved)).secondary)
    plan = planned([replace(event, updates=(rival, event.latest))])
    assert plan.reaches_target and len(plan.events[0].messages) == 2
    assert plan.burns != planned([event]).burns


def test_only_the_satellites_own_coming_events_count_and_none_is_passed_over():
    bare = {"primary": SpaceObject("0", "A"), "secondary": SpaceObject("9", "B"), "pc_reported": 1e-9}
    events = [
        meeting(),
        meeting("past", -20, offset_m=(0, 0, 0)),
        changed(meeting("made up", 1, offset_m=(60, 0, 0)), simulated=True),
        changed(meeting("theirs", 1, offset_m=(60, 0, 0)), primary=replace(meeting("", 1).primary, id="7")),
        changed(meeting("bare", 2), **bare),
        meeting("too soon", -11, offset_m=(40, 0, 0)),
    ]
    plan = planned(events, 12, Satellite(lead_hours=2), event="X")
    own, too_soon, unchecked = plan.events
    assert (own.is_cleared, too_soon.pc_after, unchecked.pc_after) == (True, too_soon.pc_before, None)
    assert {"event_not_checked", "target_not_reached"} <= codes(plan) and not reassures(plan)
    assert plan.total_pc_after is None and planned(events).event != "past"


@pytest.mark.parametrize("offset_m", [30, 900], ids=["red", "green"])
def test_no_flag_that_forbids_comfort_gets_any(offset_m):
    event = meeting(offset_m=(offset_m, 0, 0))
    assert reassures(planned([event], 2))
    for code in (code for code, entry in CODES.items() if entry.kind is Kind.FORBIDS):
        plan = planned([changed(event, flags=(Flag(code, "It is in doubt."),))], 2)
        assert not reassures(plan) and "It is in doubt." in plan.summary
        assert plan.events[0].level_after is not Level.GREEN
    assert not reassures(planned([changed(event, trial=True)], 2))
    assert not reassures(
        planned(
            [
                changed(
                    event,
                    primary=replace(event.primary, cov_rtn=None),
                    secondary=replace(event.secondary, cov_rtn=None),
                )
            ],
            2,
        )
    )


def test_wide_errors_are_judged_by_the_events_own_green_and_not_by_the_target():
    yellow, unknown = (planned([meeting(sigmas_m=(size, size, size))]) for size in (1e4, 1e5))
    assert (yellow.events[0].level_before, unknown.events[0].level_before) == (Level.YELLOW, Level.UNKNOWN)
    assert SafeWording.NO_BURN in yellow.summary and not reassures(unknown)


def test_with_one_covariance_the_worst_case_is_taken_below_the_target():
    event = meeting()
    event = changed(event, secondary=replace(event.secondary, cov_rtn=None))
    plan = planned([event], 6, target_pc=1e-4)
    assert 0.9e-4 < plan.events[0].pc_after < 1e-4


def test_waiting_costs_what_a_later_plan_would():
    event, satellite = meeting(sigmas_m=(100, 300, 20)), Satellite(lead_hours=2)
    plan = planned([event], 20, satellite)
    first, *_, late, last = plan.waiting
    assert (first.delta_v_mps, first.chance_not_needed) == (plan.delta_v_mps, 0.0)
    later = planned([event], (TCA - late.decide_at).total_seconds() / 3600, satellite)
    assert late.delta_v_mps == pytest.approx(later.delta_v_mps, rel=0.03)
    assert late.delta_v_mps > 3 * first.delta_v_mps and last.decide_at < TCA - timedelta(hours=2)
    assert late.chance_not_needed is None and plan.events[0].pc_before > 1e-3


def test_the_chance_of_needing_no_burn_comes_from_what_can_speak_for_the_event():
    modest = meeting(offset_m=(250, 0, 0), sigmas_m=(100, 300, 20))
    last = planned([modest], 20).waiting[-1]
    assert last.chance_from == ("past events",) and 0 < last.chance_not_needed < 1
    for offset_m, least, most in ((0, 0.0, 0.3), (250, 0.6, 1.0)):
        latest, wider = (
            meeting(offset_m=(offset_m, 0, 0), sigmas_m=(r, 3 * r, 20)).latest for r in (100, 200)
        )
        updates = replace(wider, days_to_tca=2.0, created=TCA - timedelta(days=2)), latest
        last = planned([replace(modest, updates=updates)], 20).waiting[-1]
        assert last.chance_from == ("covariances",) and least <= last.chance_not_needed < most


def test_a_plan_that_fails_under_the_profile_comes_with_one_that_holds():
    from closepass.realism import Profiles

    events, typical = [meeting(offset_m=(10, 0, 0))], Profiles.typical()
    assert planned(events).realism is None
    check = planned(events, realism=typical, target_pc=1e-6).realism
    assert not check.holds and check.pc > 1e-6 and not check.measured and "would hold" in check.summary
    cautious = planned(events, realism=typical, target_pc=1e-6, under_realism=True)
    assert cautious.burns == check.plan.burns and cautious.realism.holds and cautious.realism.pc > 0.8e-6


def test_bad_requests_are_refused_and_work_can_be_cancelled():
    def cancel(done, stage):
        raise Cancelled

    for options in ({"target_pc": 0}, {"target_pc": np.nan}, {"event": "nobody"}, {"under_realism": True}):
        with pytest.raises(InputError):
            planned([meeting()], **options)
    with pytest.raises(InputError, match="no event"):
        plan_maneuver([], fleet=Fleet())
    with pytest.raises(Cancelled):
        planned([meeting()], progress=cancel)
