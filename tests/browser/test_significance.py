from closepass.assessment import assess
from closepass.messages import load


def test_shows_the_test_and_its_calibration(tab, samples_server, sample_data):
    (event,) = load(sample_data / "messages" / "thirty-updates").events
    page = tab.open(samples_server, event=event.id, view="significance")
    tab.sees(assess(event).significance.summary)
    tab.sees("never sets the colour")
    tab.view("Calibration")
    page.get_by_role("button", name="Simulate this geometry").click()
    tab.sees("400,000 messages")
