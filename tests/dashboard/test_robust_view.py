import math
from pathlib import Path

import pytest

from closepass.desk import requests
from closepass.messages import Event, load
from closepass.results.levels import Thresholds
from closepass_dashboard.views.robust.view import RobustView
from closepass_dashboard.views.scenario.view import ScenarioView
from tests.dashboard.screen import Screen
from tests.probability.encounters import random_conjunction

FIXTURE = Path(__file__).parents[1] / "robust" / "version_1"


def screen_of(sample_data, story, **settings):
    return Screen(RobustView(load(sample_data / "messages" / story).events[0], **settings))


def robust_of(screen):
    return screen.view.state.assessment.robust


def test_it_leads_with_the_margins_and_marks_them_on_the_thresholds(sample_data):
    screen = screen_of(sample_data, "diluted")
    robust = robust_of(screen)
    assert screen.finding == robust.summary
    assert "Pc is diluted" in screen.text
    (plot,) = screen.plots
    layers = {layer.label: layer.array(["log_factor", "log_pc"]) for layer in plot if layer.label}
    marks = plot.get("Points.I")
    layers |= {what: marks.select(What=what).array(["log_factor", "log_pc"]) for what in ("Margin", "Peak")}
    factors = [factor for margin in robust.margins for factor in margin[:2] if factor]
    assert 10 ** layers["Margin"][:, 0] == pytest.approx(factors)
    for log_factor, log_pc in layers["Margin"]:
        on_a_curve = [layers[name] - [log_factor, log_pc] for name in ("Primary", "Secondary", "Both")]
        assert min(abs(gaps).sum(axis=1).min() for gaps in on_a_curve) < 0.002
    assert layers["Peak"][0, 1] == layers["Both"][:, 1].max() > math.log10(robust.risk.pc)


def test_a_slow_pair_gets_its_curves_and_its_map_from_the_headline():
    update, body = random_conjunction(1, "low", "drifting")
    screen = Screen(RobustView(Event("slow", (update,)), hbr_m=body.radius_m))
    assert not robust_of(screen).plane_holds
    assert "Computing" not in screen.text
    assert len(screen.plots[0].get("Curve.Both")) > 20
    assert len(screen.choose("Across the range").figures()) == 1


@pytest.mark.parametrize(("notches", "variances"), [((4, 8), (0.25, 4)), ((6, 6), (1, 1))])
def test_a_slider_narrows_the_interval(sample_data, notches, variances):
    screen = screen_of(sample_data, "diluted")
    wide = robust_of(screen)
    narrow = robust_of(screen.set("secondary's sigmas", notches))
    assert narrow.variance_ranges[1] == variances
    assert wide.pc_low < narrow.pc_low
    assert screen.finding == narrow.summary
    assert robust_of(screen.press("Reset")).pc_low == wide.pc_low


def test_a_profiles_range_is_offered_and_can_be_adopted(sample_data):
    screen = screen_of(sample_data, "reclassified", realism=sample_data / "profile.json")
    assessment = screen.view.state.assessment
    wanted = assessment.settings.realism.variance_ranges(assessment.headline.update)[1]
    assert "The realism profile supports" in screen.text
    assert robust_of(screen.press("Use the profile's range")).variance_ranges[1] == wanted


def test_an_outlook_is_dropped_when_its_assumptions_change(sample_data):
    screen = screen_of(sample_data, "diluted").choose("Would more tracking help?")
    assert "is not a number" in screen.set("Hours before TCA", "soon").press("Simulate").text
    assert "of outcomes are" in screen.set("Hours before TCA", "12").press("Simulate").finding
    assert screen.plots
    screen.view.change(secondary_variance_range=(1, 4))
    assert not screen.plots


def test_a_scenario_can_be_uploaded_with_no_event_chosen():
    screen = Screen(ScenarioView())
    files = [
        (path.name, path.read_bytes().replace(b"TERN", b"<b>TERN")) for path in sorted(FIXTURE.iterdir())
    ]
    assert "observations.csv was not uploaded" in screen.upload("Upload a scenario", files[1]).text
    screen.upload("Upload a scenario", *files)
    for plot in ("Closest distance", "As observations arrive", "Ellipses"):
        assert len(screen.choose(plot).plots) == 1
    assert "with 3 observations and 1 planned" in screen.finding
    assert "<b>TERN" in screen.text


def test_a_scenarios_verdict_and_zones_follow_the_desks_thresholds():
    screen = Screen(ScenarioView())
    screen.upload("Upload a scenario", *((path.name, path.read_bytes()) for path in FIXTURE.iterdir()))
    before, desk = screen.choose("As observations arrive").finding, screen.view.state.desk
    desk.apply(requests.set_thresholds(desk, Thresholds(red=0.9, green=0.5)))
    assert screen.finding != before and screen.finding.startswith("Safe under every assumption")
    assert math.log10(0.9) in screen.plots[0].Rectangles.I.dimension_values(1)
