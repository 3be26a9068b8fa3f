from pathlib import Path

from playwright.sync_api import expect

from closepass.assessment import assess
from closepass.messages import load

FIXTURE = Path(__file__).parents[1] / "robust" / "version_1"


def test_shows_the_margins_and_runs_an_uploaded_scenario(tab, samples_server, sample_data):
    (event,) = load(sample_data / "messages" / "diluted").events
    page = tab.open(samples_server, event=event.id, view="robust")
    tab.sees(assess(event).robust.summary)
    expect(page.get_by_role("button", name="Reset", exact=True)).to_be_in_viewport()
    tab.open(samples_server, view="scenario")
    tab.upload(*sorted(FIXTURE.iterdir()), button="Upload a scenario")
    tab.sees("with 3 observations and 1 planned")
    tab.sees("Effective hits")
