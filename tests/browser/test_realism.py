import re

import closepass
from closepass.realism import Profiles
from tests.browser.harness import serving


def press(tab, label):
    tab.page.get_by_role("button", name=label, exact=True).filter(visible=True).click()


def test_a_real_event_goes_from_the_typical_profile_to_a_fitted_one(tab, tmp_path, reference_data):
    message = min((reference_data / "nasa" / "conjunctions").iterdir())
    (event,) = closepass.load(message).events
    hostile = tmp_path / "<b>errors.csv"
    hostile.write_bytes(
        (reference_data / "nasa" / "residuals" / "undersized.csv").read_bytes() + b"1,2,x,1,0,1,0,0,1\n"
    )
    with serving(message, folder=tmp_path) as server:
        tab.open(server, view="realism")
        tab.sees(closepass.assess(event, realism=Profiles.typical()).realism.summary)
        tab.page.get_by_text("The profile", exact=True).click()
        tab.sees("needs 30 more events")

        tab.view("Fitting")
        press(tab, "Fit from the loaded events")
        tab.sees("too little to go on")
        tab.upload(hostile, button="Fit from files")
        tab.sees("typically 2.97 times the stated sigma")
        tab.sees("<b>errors.csv: line 1002")
        press(tab, "Past errors")
        tab.sees("R-hat")

        tab.view("Realism")
        tab.sees(re.compile("With the secondary's past errors, Pc goes"))
        press(tab, "Agreement")
        tab.sees("Matrix of 16")
        assert "Traceback" not in server.errors()
