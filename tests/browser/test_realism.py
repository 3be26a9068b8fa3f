import re

from playwright.sync_api import expect

import closepass
from closepass.realism import Profiles, what_if
from closepass.wording import pc_text
from tests.browser.harness import serving


def press(tab, label):
    tab.page.get_by_role("button", name=label, exact=True).filter(visible=True).click()


def test_a_real_event_goes_from_what_if_to_a_fitted_profile(tab, tmp_path, reference_data):
    message = min((reference_data / "nasa" / "conjunctions").iterdir())
    (event,) = closepass.load(message).events
    hostile = tmp_path / "<b>errors.csv"
    hostile.write_bytes(
        (reference_data / "nasa" / "residuals" / "undersized.csv").read_bytes() + b"1,2,x,1,0,1,0,0,1\n"
    )
    with serving(message, folder=tmp_path) as server:
        page = tab.open(server, view="realism")
        tab.sees("These factors are your supposition")
        page.get_by_role("slider").filter(visible=True).last.press("ArrowRight")
        tab.sees(f"×1.5? Pc would be {pc_text(what_if(closepass.assess(event).latest.risk, 1.0, 1.5).pc)}")

        press(tab, "Fit a profile")
        press(tab, "Fit from the loaded events")
        tab.sees("too little to go on")
        tab.upload(hostile, button="Fit from files")
        tab.sees("typically 2.97 times the stated sigma")
        tab.sees("<b>errors.csv: line 1002")

        press(tab, "This event")
        tab.sees(re.compile("With the secondary's past errors, Pc is"))
        press(tab, "Use these ranges in the robust interval")
        expect(page.get_by_role("button", name="Use these ranges")).to_be_disabled()
        press(tab, "Past errors")
        tab.sees("R-hat")
        press(tab, "Autocorrelation")
        tab.sees("not a series in time")
        press(tab, "All events")
        tab.sees("Of 1 event with a profile")
        assert "Traceback" not in server.errors()


def test_a_sample_shows_its_simulated_profile(tab, samples_server, sample_data):
    profiles = Profiles.load(sample_data / "profile.json")
    event = next(
        each
        for each in closepass.load(sample_data / "messages").events
        if any(profiles.for_update(each.latest))
    )
    realism = closepass.assess(event, realism=profiles).realism
    tab.open(samples_server, view="realism", event=event.id)
    tab.sees(realism.summary)
    tab.sees("fitted to simulated errors")
    press(tab, "Autocorrelation")
    tab.sees("lags lie outside the band before whitening")
