"""The list, the header, the stepper and links, on the samples."""

import re

from playwright.sync_api import expect

import closepass
from closepass.wording import pc_text
from closepass_dashboard import SAMPLES
from tests.samples import sample_event


def test_the_list_is_worst_first_and_can_be_searched_and_filtered(tab, samples_server):
    page = tab.open(samples_server)
    results = sorted(map(closepass.assess, closepass.load(SAMPLES).events), key=lambda each: -each.pc)
    expect(tab.rows().locator(".pc")).to_have_text([pc_text(each.pc) for each in results])
    expect(tab.rows().locator(".badge")).to_contain_text([each.level.value for each in results])
    expect(tab.rows().filter(has_text="simulated")).to_have_count(len(results))
    page.get_by_placeholder("Search").fill("plover deb")
    expect(tab.rows()).to_have_count(2)
    page.get_by_role("button", name="1 red").click()
    expect(tab.rows()).to_have_text([re.compile("OSTRAL 9 DEB")])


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
    expect(page).to_have_url(re.compile(f"event={event.id}&update=3&view=record&theme=dark"))

    page.reload()
    tab.sees(f"Replaying update 3 of {len(updates)}")
    expect(page.get_by_role("tab", name="Record")).to_have_attribute("aria-selected", "true")
    expect(page.locator(".inputs tbody tr")).to_have_count(3)
    expect(page.locator("header h2")).to_have_css("color", "rgb(228, 232, 239)")


def test_views_are_built_out_of_sight_and_follow_the_event_when_opened(tab, samples_server):
    event = sample_event("peaks-and-falls")
    page = tab.open(samples_server)
    robust = page.get_by_text("Set how wrong each object's stated sigmas might be")
    expect(robust).to_be_attached()
    expect(robust).not_to_be_in_viewport()
    tab.choose(event.secondary.name)
    tab.view("Robust")
    expect(robust).to_be_in_viewport()
    expect(page.locator(".finding").filter(visible=True)).to_have_text(closepass.assess(event).robust.summary)


def test_a_link_cannot_name_a_file_or_inject_markup(tab, samples_server):
    page = tab.open(
        samples_server, event="<img src=x onerror=window.ran=1>", view="../app", path="pyproject.toml"
    )
    tab.sees("No event <img src=x")
    expect(tab.rows()).to_have_count(12)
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
    page = tab.open(samples_server)
    page.get_by_role("button", name="green").first.focus()
    page.keyboard.press("Tab")
    expect(tab.rows().first).to_be_focused()
    page.keyboard.press("ArrowDown")
    expect(page.locator("header h2")).to_contain_text(
        tab.rows().nth(1).get_attribute("title").split(" / ")[1]
    )
    for key in ("Tab", "Enter"):
        page.keyboard.press(key)
    tab.sees("Replaying update")
    page.get_by_role("tab", name="Summary").focus()
    page.keyboard.press("ArrowRight")
    expect(page.get_by_role("tab", name="Conjunction plane")).to_have_attribute("aria-selected", "true")
