"""The overview, the list, the header, links, and a server that goes away."""

import io
import os
import re
import signal
from urllib.parse import urlsplit

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import closepass
from closepass.results.wording import pc_text
from closepass_dashboard import SAMPLES
from tests.browser.harness import serving
from tests.dashboard.desk import history, row
from tests.samples import sample_event


def test_the_list_is_searched_and_filtered_and_a_mark_of_the_overview_opens_its_event(tab, samples_server):
    page = tab.open(samples_server)
    results = sorted(map(closepass.assess, closepass.load(SAMPLES).events), key=lambda each: -each.pc)
    worst_of_pair = {(each.primary.id, each.secondary.id): each for each in reversed(results)}
    results = [each for each in results if each in worst_of_pair.values()]
    expect(tab.rows().locator(".pc")).to_have_text([pc_text(each.pc) for each in results])
    expect(tab.rows().locator(".badge")).to_contain_text([each.level.value for each in results])
    expect(tab.rows().filter(has_text="simulated")).to_have_count(len(results))
    page.get_by_placeholder("Search").fill("plover deb")
    expect(tab.rows()).to_have_count(2)
    page.get_by_role("button", name="1 red").click()
    expect(tab.rows()).to_have_text([re.compile("OSTRAL 9 DEB")])
    page.locator(".mark[title^='KELDA 6 DEB']").click()
    expect(page.locator("header h2")).to_contain_text("KELDA 6 DEB")
    expect(page.get_by_role("tab")).to_have_count(7)
    tab.view("Fleet")
    with page.expect_download() as started:
        page.get_by_role("button", name="Save the fleet file").click()
    assert started.value.path().read_text().startswith("version = 1")


def test_stepping_replays_the_event_and_a_link_opens_the_same_place(tab, samples_server):
    event = sample_event("peaks-and-falls")
    updates = closepass.assess(event).updates
    page = tab.open(samples_server)
    tab.choose(event.secondary.name)
    expect(page.locator(".verdict")).to_contain_text(pc_text(updates[-1].pc))
    page.get_by_role("option", name="Update 3,").click()
    expect(page.locator(".verdict")).to_contain_text(pc_text(updates[2].pc))
    tab.view("Record")
    page.get_by_role("button", name="Dark").click()
    expect(page).to_have_url(re.compile(f"event={event.id}&update=3&view=summary&record=open&theme=dark"))

    page.reload()
    tab.sees(f"Replaying update 3 of {len(updates)}")
    expect(page.get_by_label("New note")).to_be_visible()
    expect(page.locator("header h2")).to_have_css("color", "rgb(228, 232, 239)")


@pytest.mark.builds_ahead
def test_views_are_built_out_of_sight_and_follow_the_event_when_opened(tab, samples_server):
    event = sample_event("peaks-and-falls")
    page = tab.open(samples_server)
    expect(page.get_by_text("Fit to view")).to_be_attached()
    expect(page.get_by_text("Fit to view")).not_to_be_in_viewport()
    tab.choose(event.secondary.name)
    tab.view("Plane")
    expect(page.locator(".finding").filter(visible=True)).to_contain_text(pc_text(closepass.assess(event).pc))


def test_a_link_cannot_name_a_file_or_inject_markup(tab, samples_server):
    page = tab.open(
        samples_server, event="<img src=x onerror=window.ran=1>", view="../app", path="pyproject.toml"
    )
    tab.sees("No event <img src=x")
    tab.sees(f"{len(closepass.load(SAMPLES).events)} events")
    expect(page.get_by_text("rejected")).to_have_count(0)
    assert page.evaluate("window.ran") is None


def test_the_radius_control_changes_pc_and_refuses_nonsense(tab, samples_server):
    event = sample_event("diluted")
    page = tab.open(samples_server, event=event.id)
    radius = page.get_by_label("Hard-body radius (m)")
    radius.fill("60")
    radius.press("Enter")
    expected = pc_text(closepass.assess(event, hbr_m=60).pc)
    expect(page.locator(".verdict")).to_contain_text(expected)
    expect(tab.rows().filter(has_text=event.secondary.name)).to_contain_text(expected)
    radius.fill("-3")
    radius.press("Enter")
    tab.sees("must be a positive number")
    expect(radius).to_have_value("60")


def test_events_updates_and_views_can_be_reached_by_keyboard(tab, samples_server):
    page = tab.open(samples_server, view="summary")
    page.get_by_role("button", name="green").first.focus()
    page.keyboard.press("Tab")
    expect(page.get_by_role("button", name="Your own workspace")).to_be_focused()
    page.keyboard.press("Tab")
    expect(tab.rows().first).to_be_focused()
    page.keyboard.press("ArrowDown")
    expect(page.locator("header h2")).to_contain_text(
        tab.rows().nth(1).get_attribute("title").split(" / ")[1]
    )
    page.get_by_role("button", name="Earlier update").press("Enter")
    tab.sees("Replaying update")
    page.get_by_role("tab", name="Summary").focus()
    page.keyboard.press("ArrowRight")
    expect(page.get_by_role("tab", name="Plane")).to_have_attribute("aria-selected", "true")


def test_a_tab_greys_out_without_its_server_and_comes_back_with_its_note(tab, tmp_path):
    path, promise_ms = tmp_path / "history.csv", 10_000
    path.write_bytes(history(row(1, 11, 1.123e-9, tca_h=60, age_h=2)))
    page = tab.page
    banner, note = page.get_by_text("Disconnected from the server"), page.get_by_label("New note")
    with serving(path, folder=tmp_path) as server:
        tab.open(server, view="record")
        note.fill("Called the provider, who")
        os.kill(server.process.pid, signal.SIGSTOP)  # hung, with its socket open
        expect(banner).to_be_visible(timeout=promise_ms)
        os.kill(server.process.pid, signal.SIGCONT)
        expect(banner).to_have_count(0)
        server.process.kill()
        expect(banner).to_be_visible(timeout=promise_ms)
    expect(page.locator("body > [inert] .verdict")).to_contain_text("green")
    pixels = np.asarray(Image.open(io.BytesIO(page.screenshot())).convert("RGB"))
    assert np.ptp(pixels, axis=2).max() <= 2  # no colour is left

    path.write_bytes(history(row(1, 11, 2.123e-4, tca_h=60)))
    with serving(path, folder=tmp_path, port=urlsplit(server.url).port):
        expect(page.locator(".verdict")).to_contain_text("red")
        expect(banner).to_have_count(0)
        expect(note).to_have_value("Called the provider, who")
        page.get_by_role("button", name="Add note").click()
        expect(page.locator(".note")).to_have_text(
            ["Called the provider, who", re.compile("Changed from green to red")]
        )
        page.goto("about:blank")
