from dataclasses import replace
from datetime import timedelta
from itertools import product

import pytest

import closepass
from closepass.assessment import evaluate
from closepass.decision.advice import Action
from closepass.decision.colour import EventColour
from closepass.decision.totals import Exposure, week_totals
from closepass.flags import CODES, Flag, Kind
from closepass.fleet import Fleet, Satellite
from closepass.messages import Event, Tracking
from closepass.results.reassurance import SafeWording
from closepass_dashboard.shell.side.ordering import folded
from tests.assessment.test_colour import GREEN, RED, TCA, YELLOW, assess, update
from tests.probability.encounters import with_covariances

HOUR = timedelta(hours=1)


def fleet(**keys):
    return Fleet({"0": Satellite(lead_hours=12, **keys)})


def with_secondary(made, **fields):
    return replace(made, secondary=replace(made.secondary, **fields))


@pytest.mark.parametrize(
    ("miss_m", "hours", "action"),
    [
        (RED, 100, "prepare"),
        (RED, 20, "act"),
        (RED, 5, "act"),
        (YELLOW + 10, 100, "watch"),
        (GREEN, 20, "none"),
    ],
)
def test_the_colour_and_the_time_left(miss_m, hours, action):
    advice = assess(update(miss_m, hours), fleet=fleet()).advice
    assert advice.action == action
    assert TCA - 13 * HOUR < advice.decide_by < TCA - 12.5 * HOUR  # the lead time, and half an orbit
    assert 1 <= len(advice.reasons) <= 3


def test_after_tca_there_is_nothing_to_decide():
    advice = assess(update(RED, 20), now=TCA + HOUR).to_dict()["advice"]
    assert (advice["action"], advice["decide_by"]) == ("passed", None)


def test_a_message_without_a_date_is_not_taken_for_past():
    undated = replace(update(RED, 0), created=None)
    assert (assess(undated).advice.action, assess(undated).advice.decide_by) == ("act", TCA - 48 * HOUR)
    assert assess(undated, now=TCA - 100 * HOUR).advice.action == "prepare"


def test_the_deadline_allows_for_blackouts_and_weak_thrust():
    def hours_before(**settings):
        return (TCA - assess(update(RED, 100), **settings).advice.decide_by) / HOUR

    blackouts = ((TCA - 9 * HOUR, TCA - 5 * HOUR), (TCA - 5 * HOUR, TCA + HOUR))
    assert hours_before() == 48
    assert hours_before(fleet=fleet(blackouts=blackouts)) == pytest.approx(21)
    weak = hours_before(fleet=fleet(thrust_n=0.002, mass_kg=144))
    assert weak == pytest.approx(hours_before(fleet=fleet()) + 2)
    within_burn = ((TCA - 2 * HOUR, TCA - 1.5 * HOUR),)
    assert hours_before(fleet=fleet(thrust_n=0.002, mass_kg=144, blackouts=within_burn)) == pytest.approx(16)
    assert hours_before(fleet=Fleet({"0": Satellite(thrust_n=1e-4, mass_kg=216)})) > 60


def test_poor_tracking_asks_for_data_but_does_not_calm_a_red():
    poor = {"tracking": Tracking(weighted_rms=9.0)}
    actions = [assess(with_secondary(update(miss_m, 50), **poor)).advice for miss_m in (GREEN, RED)]
    assert [each.action for each in actions] == ["get_data", "act"]
    assert all("Ask for new tracking" in each.summary for each in actions)


def test_a_manoeuvrable_neighbour_is_named_with_its_contact():
    made = with_secondary(update(RED, 50), maneuverable=True, contact="ops@example.org")
    assert "can manoeuvre" in (last := assess(made).advice.reasons[-1])
    assert "ops@example.org" in last


def test_a_second_number_only_ever_adds_caution():
    order = list(Action)
    for miss_m, pc in product((RED, YELLOW + 10, GREEN), (1e-2, 1e-6, 1e-12)):
        plain, seconded = assess(update(miss_m, 100)), assess(update(miss_m, 100, pc_reported=pc))
        assert order.index(seconded.advice.action) <= order.index(plain.advice.action)
        assert ("provider_disagrees" in seconded.to_dict()["warnings"]) == (
            plain.settings.thresholds.level(pc).rank < plain.level.rank
        )
    assert assess(update(GREEN, 100, pc_reported=1e-2)).advice.action == "prepare"


def test_an_overdue_update_warns_and_withholds_comfort():
    results = [assess(update(GREEN, 100), now=TCA - hours * HOUR) for hours in (90, 40)]
    assert [(each.advice.action, each.to_dict()["warnings"]) for each in results] == [
        ("none", []),
        ("watch", ["update_overdue"]),
    ]


@pytest.mark.parametrize(
    ("miss_m", "level", "warns"), [(GREEN, "green", False), (360.0, "green", True), (30.0, "red", False)]
)
def test_an_assumed_radius_warns_only_where_the_colour_hangs_on_it(miss_m, level, warns):
    result = closepass.assess(Event("pair", (update(miss_m, 50),)))
    assert (result.level, "hbr_assumed" in result.to_dict()["warnings"]) == (level, warns)
    assert "hbr_assumed" in result.to_dict()["updates"][0]["flags"]


@pytest.mark.parametrize("code", [code for code, entry in CODES.items() if entry.kind is Kind.FORBIDS])
def test_nothing_reassures_under_a_flag_that_forbids_it(code):
    flags = (Flag(code, "In doubt."),)
    result = assess(update(GREEN, 60), update(GREEN, 50, flags=flags), realism="typical")
    assert (result.level, result.advice.action) == ("unknown", "get_data")
    assert code in result.to_dict()["warnings"]
    assert (result.realism.level, result.significance.ruled_out) == ("unknown", False)
    assert result.robust.verdict != "safe"
    said = " ".join((result.advice.summary, *(each.text for each in result.findings)))
    assert [comfort for comfort in SafeWording if comfort in said] == []


def approach(hours, other="1", miss_m=RED):
    made = with_secondary(update(miss_m, 50), id=other)
    return Event(f"{other} {hours}", (replace(made, tca=TCA + hours * HOUR),))


def test_the_weeks_total():
    def total(*events, **changes):
        colours = (EventColour.of(event, closepass.Settings(), None) for event in events)
        exposures = (each._replace(pc=0.1, **changes) for one in colours for each in Exposure.of(one))
        (found,) = week_totals(exposures, TCA - HOUR)
        return found.pc_low, found.pc_high

    assert total(approach(0), approach(1, "2"), approach(-2, "3"), approach(170, "4")) == pytest.approx(
        (0.19, 0.19)
    )
    repeats = [approach(0.8 * n) for n in range(4)]
    assert total(*repeats) == pytest.approx((0.1, 0.4))
    assert total(*repeats, reach_s=2800.0) == pytest.approx((0.1, 0.2))


def test_an_unknown_event_leaves_no_green_total():
    doubted = Event("doubted", (update(GREEN, 50, flags=(Flag("may_be_cut", ""),)),))
    (total,) = week_totals(Exposure.of(EventColour.of(doubted, closepass.Settings(), None)), TCA - HOUR)
    assert (total.level, total.pc_text) == ("unknown", "unknown")


def test_repeats_of_one_pair_fold_behind_the_worst():
    events = [
        approach(0, miss_m=GREEN),
        approach(1),
        approach(2, miss_m=YELLOW),
        approach(200),
        approach(1, "2"),
    ]
    assessments = [evaluate(event, closepass.Settings(), TCA - HOUR) for event in events]
    groups = folded(sorted(assessments, key=closepass.Assessment.severity))
    assert [[each.event.id for each in group] for group in groups] == [
        ["1 1", "1 2", "1 0"],
        ["1 200"],
        ["2 1"],
    ]


def test_a_rarely_updated_series_is_overdue_after_two_days():
    result = assess(*(update(GREEN, hours) for hours in (160, 120, 80)), now=TCA - 20 * HOUR)
    assert result.to_dict()["warnings"] == ["update_overdue"]


def test_a_red_that_hangs_on_an_assumed_radius_says_so():
    assert (
        "hangs on the assumed radius" in closepass.assess(Event("pair", (update(200.0, 50),))).advice.summary
    )


def test_the_warnings_are_those_that_the_advice_saw(reference_data):
    for event in closepass.load(reference_data / "nasa/samples/SingleCovTestCase1-10.cdm").events:
        result = closepass.assess(event)
        assert (result.advice.action, result.warnings) == ("none", ())
        assert result.robust.verdict != "safe"
    bare = update(50_000.0, 50)
    bound = assess(with_covariances(bare, bare.primary.cov_rtn, None))
    assert "no_covariance" in bound.to_dict()["flags"]
    assert "no_covariance" not in bound.to_dict()["warnings"]


@pytest.mark.parametrize(("miss_m", "warns"), [(YELLOW + 10, False), (265.0, True)])
def test_an_overdue_yellow_warns_only_near_red(miss_m, warns):
    old = assess(update(miss_m, 160), now=TCA - 100 * HOUR)
    assert (old.level, bool(old.warnings)) == ("yellow", warns)
    assert "update_overdue" in old.to_dict()["flags"]
    assert ("Ask for a new screening." in old.advice.reasons) == warns


def test_realism_tells_no_change_that_is_noise_and_no_accuracy_of_an_unknown():
    assert "goes from" not in assess(update(30.0, 50), realism="typical").realism.summary
    doubted = assess(update(GREEN, 50, flags=(Flag("may_be_cut", ""),)), realism="typical")
    assert doubted.realism.summary.endswith("the event stays unknown.")
