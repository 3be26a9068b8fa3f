from pathlib import Path

from closepass.messages import load


def test_shows_the_plan_for_all_the_satellites_events_and_hands_it_over(tab, samples_server, sample_data):
    (event,) = load(sample_data / "messages" / "stays-red").events
    page = tab.open(samples_server, event=event.id, view="maneuver")
    tab.sees("That reaches the target of")
    tab.sees("All 3")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download OPM").click()
    assert "MAN_EPOCH_IGNITION" in Path(download.value.path()).read_text()
    page.get_by_role("button", name="Map", exact=True).click()
    tab.sees("Check this burn")
