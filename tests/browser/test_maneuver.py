from closepass.assessment import assess
from closepass.maneuver import trade_space
from closepass.messages import load


def test_shows_the_smallest_burn_and_the_satellites_other_events(tab, samples_server, sample_data):
    (event,) = load(sample_data / "messages" / "stays-red").events
    page = tab.open(samples_server, event=event.id, view="maneuver")
    tab.sees(str(trade_space(event.latest, assess(event).latest.risk).smallest.burn))
    tab.sees("Its other events")
    tab.sees("still needs screening")
    largest = page.get_by_label("Largest burn (mm/s)")
    largest.fill("1")
    largest.press("Enter")
    tab.sees("No burn of up to 1 mm/s")
