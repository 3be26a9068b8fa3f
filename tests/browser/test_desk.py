"""The live inbox, the record that survives, exports and the login."""

import csv
import json
import re

from playwright.sync_api import expect

import closepass
from closepass_dashboard import SAMPLES
from tests.browser.harness import Tab, serving
from tests.dashboard.desk import history, row
from tests.samples import HOSTILE_NAME, as_real, sample_event, write_as_real


def download(page, label, path):
    with page.expect_download() as started:
        page.get_by_text(label, exact=True).click()
    started.value.save_as(path)
    return path


def test_new_messages_reach_every_tab_and_a_change_of_colour_is_announced(tab, browser, tmp_path):
    texts = as_real("rises-late")
    levels = [each.level for each in closepass.assess(sample_event("rises-late")).updates]
    turn = levels.index("red")
    inbox = tmp_path / "inbox"
    inbox.mkdir()
    other = Tab(browser)
    with serving(inbox, folder=tmp_path) as server:
        tabs = [tab, other]
        for each in tabs:
            each.open(server, view="summary")
            each.sees("Choose an event, or open a file.")
        (inbox / "first.xml").write_text(texts[turn - 1])
        for each in tabs:
            expect(each.page.locator(".verdict")).to_contain_text(levels[turn - 1].value)

        (inbox / "second.xml").write_text(texts[turn][:2000])
        tab.sees("second.xml")
        (inbox / "second.xml").write_text(texts[turn])
        for each in tabs:
            each.sees(f"changed from {levels[turn - 1]} to red")
            each.sees("Update 2 of 2")
            expect(each.page.get_by_text("rejected")).to_have_count(0)
        other.close()
        assert other.faults == []
        assert "Traceback" not in server.errors()


def test_the_record_survives_a_kill_and_users_text_stays_text(tab, tmp_path):
    files = sorted(write_as_real(tmp_path / "uploads", "stays-red", HOSTILE_NAME).iterdir())
    broken = tmp_path / "<b>broken.cdm"
    broken.write_text(as_real("diluted")[0].replace("\nTCA ", "\nTCB "))
    note = "@SUM(1) <script>window.ran=1</script> burn at 14:00"
    desk = ("--workspace", tmp_path / "desk")
    with serving(SAMPLES / "routine", *desk, folder=tmp_path) as server:
        page = tab.open(server, view="record")
        expect(tab.rows()).to_have_count(1)
        tab.upload(*files, broken)
        expect(page.locator("header h2")).to_contain_text(HOSTILE_NAME)
        expect(page.locator(".rejected li")).to_have_text([re.compile("<b>broken.cdm.*TCA")])
        page.get_by_label("New note").fill(note)
        page.get_by_role("button", name="Add note").click()
        expect(page.locator(".note")).to_have_text([note])
        page.get_by_role("button", name="Manoeuvre planned", exact=True).click()
        tab.sees("Status set to manoeuvre planned.")
        page.get_by_label("TERN-2 (m)").fill("3.5")
        page.get_by_label("TERN-2 (m)").press("Enter")
        tab.sees("3.5 m set for the object")
        page.get_by_label("Withdraw update 1", exact=True).click()
        page.get_by_label("Reason").fill(note)
        page.get_by_role("button", name="Withdraw", exact=True).click()
        expect(page.locator(".inputs tbody tr")).to_have_count(len(files) - 1)
        page.get_by_role("button", name="Dark").click()
        tab.sees("Light")
        pc = page.locator(".verdict").inner_text()
        page.goto("about:blank")

    with serving(*desk, folder=tmp_path) as server:
        page = tab.open(server, view="record")
        expect(tab.rows()).to_have_text([re.compile("manoeuvre planned")])
        assert page.locator(".verdict").inner_text() == pc
        expect(page.locator(".note").last).to_have_text(note)
        tab.view("Workspace")
        page.get_by_role("button", name="Restore").click()
        tab.sees("Nothing is withdrawn.")
        tab.view("Record")
        expect(page.locator(".inputs tbody tr")).to_have_count(len(files))

        with download(page, "Export list", tmp_path / "list.csv").open(encoding="utf-8-sig") as exported:
            (exported_row,) = csv.DictReader(exported)
        assert (exported_row["secondary_name"], exported_row["status"]) == (
            "'" + HOSTILE_NAME,
            "manoeuvre planned",
        )
        briefing = download(page, "Briefing", tmp_path / "briefing.html")
        assert page.evaluate("window.ran") is None
        page.goto(briefing.as_uri())

    for text in (HOSTILE_NAME, note, "3.5 m set for the object", f"Closepass {closepass.__version__}"):
        tab.sees(text)
    expect(page.locator(".bk-Figure")).to_have_count(4)
    assert page.evaluate("window.ran") is None


def test_a_change_of_colour_is_asked_about_and_undone_from_the_workspace_page(tab, tmp_path):
    path = tmp_path / "history.csv"
    path.write_bytes(history(row(1, 11, 2.123e-4, tca_h=60)))
    with serving(path, folder=tmp_path) as server:
        page = tab.open(server, view="fleet")
        strip, badge = page.get_by_role("alertdialog"), tab.rows().locator(".badge")
        expect(page.get_by_label("Ephemerides whose names")).to_have_value("Not set")
        page.get_by_label("Red from Pc").fill("1e-3")
        for answer, level in (("Cancel", "red"), ("Apply", "yellow")):
            page.get_by_role("button", name="Save", exact=True).click()
            expect(strip).to_contain_text(re.compile("This will change 1 event.*red.*yellow.*1 / 11"))
            expect(badge).to_contain_text("red")
            strip.get_by_role("button", name=answer).click()
            expect(strip).to_have_count(0)
            expect(badge).to_contain_text(level)

        tab.view("Workspace")
        changes = page.get_by_role("list", name="Latest changes")
        expect(changes.get_by_role("listitem")).to_have_count(1)
        changes.get_by_role("button", name="Undo").click()
        strip.get_by_role("button", name="Apply").click()
        expect(badge).to_contain_text("red")
        expect(changes.get_by_role("listitem")).to_have_count(2)
        tab.view("Record")
        tab.sees("Changed from red to yellow")
        tab.sees("Changed from yellow to red")
        assert "Traceback" not in server.errors()
        page.goto("about:blank")


def test_a_login_guards_the_page_and_signs_the_notes(tab, tmp_path):
    (tmp_path / "logins.json").write_text(json.dumps({"night shift": "for this test"}))
    with serving(SAMPLES / "routine", "--basic-auth", tmp_path / "logins.json", folder=tmp_path) as server:
        page = tab.page
        for password, then in (("wrong", "Invalid username or password"), ("for this test", "New note")):
            page.goto(server.url.replace("127.0.0.1", "localhost") + "?view=record")
            page.get_by_label("Name").fill("night shift")
            page.get_by_label("Password").fill(password)
            page.get_by_role("button", name="Log in").click()
            tab.sees(then)
        page.get_by_role("button", name="Watching", exact=True).click()
        tab.sees("· night shift")
        page.goto("about:blank")
