import closepass
from closepass_dashboard.views.fitting.view import FittingView
from closepass_dashboard.views.realism.view import RealismView
from tests.dashboard.screen import Screen
from tests.samples import sample_event


def test_a_sample_shows_its_colours_jumps_and_fits():
    screen = Screen(RealismView(sample_event("reclassified")))
    assert screen.finding.startswith("● green → ◆ yellow With the secondary's simulated errors")
    assert len(screen.figures()) == 2
    assert screen.choose("Jumps of the miss").finding.startswith("In 11 updates the miss has moved")
    assert screen.choose("Methods").finding.startswith("The fits agree: yellow")
    assert "Matrix of 16" in screen.choose("Agreement").text


def test_a_real_message_takes_the_typical_profile_and_has_no_jump(reference_data):
    (event,) = closepass.load(min((reference_data / "nasa" / "conjunctions").iterdir())).events
    screen = Screen(RealismView(event))
    assert "typical of low orbits" in screen.finding
    assert "needs two updates" in screen.choose("Jumps of the miss").reason
    assert "no measurement" in screen.choose("Methods").text


def test_fitting_needs_no_event_and_can_be_undone(sample_data):
    screen = Screen(FittingView())
    assert screen.finding.startswith("In use: the typical profile")
    assert "No measured profile" in screen.choose("Past errors").reason
    screen.choose("Fit a profile").upload(
        "Fit from files", ("p.json", (sample_data / "profile.json").read_bytes())
    )
    assert "lags lie outside the band" in screen.choose("Autocorrelation").finding
    assert "object 90110" in screen.choose("object 90110 at 5 d, from residuals.csv").finding
    assert "object 90107" not in screen.choose("Fit a profile").press("Let the workspace choose").text
