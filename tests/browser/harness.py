"""A served dashboard and a Chromium tab on it, for the tests and the benchmarks."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager
from urllib.parse import urlencode, urlsplit

from playwright.sync_api import expect

from closepass_dashboard.shell.tabs import VIEWS, Section

WAIT_MS = 60_000
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
_LOCAL_HOSTS = {"127.0.0.1", "localhost", None}

expect.set_options(timeout=WAIT_MS)


def chromium_path(playwright):
    """The system's Chromium, or else Playwright's own. None if there is neither."""
    names = (os.environ.get("CLOSEPASS_CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, (*names, playwright.chromium.executable_path))), None)


def launch(playwright):
    return playwright.chromium.launch(executable_path=chromium_path(playwright), args=_QUIET)


class Server:
    def __init__(self, process, url, log):
        self.process, self.url, self._log = process, url, log

    def errors(self):
        return self._log.read_text()


@contextmanager
def serving(*arguments, folder, port=0):
    """`closepass serve`, by default on a free port. Its default workspace and its log are in `folder`."""
    folder.mkdir(parents=True, exist_ok=True)
    command = [sys.executable, "-m", "closepass_dashboard", "serve", *map(str, arguments), f"--port={port}"]
    environment = os.environ | {"CLOSEPASS_WORKSPACE": str(folder / "workspace")}
    log = folder / "server.log"
    with (
        log.open("w") as errors,
        subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=errors, text=True, env=environment
        ) as process,
    ):
        try:
            url = re.search(r"http://\S+", process.stdout.readline())
            assert url, log.read_text()
            yield Server(process, url[0], log)
        finally:
            process.kill()


class Tab:
    """A browser tab that keeps every console error, and refuses and keeps every request off the machine."""

    def __init__(self, browser, size=(1440, 900)):
        self.context = browser.new_context(viewport={"width": size[0], "height": size[1]})
        self.context.set_default_timeout(WAIT_MS)
        self.faults = []
        self.context.route(lambda url: urlsplit(url).hostname not in _LOCAL_HOSTS, self._refuse)
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.faults.append(f"page error: {error}"))
        self.page.on("console", self._log)

    def _log(self, line):
        # A tab that has lost its server keeps asking for it, and may have had something to send.
        is_lost = line.location["url"].endswith("/metadata") or "not connected so cannot send" in line.text
        if line.type == "error" and not is_lost:
            self.faults.append(f"console: {line.text}")

    def _refuse(self, route):
        self.faults.append(f"outside request: {route.request.url}")
        route.abort()

    def open(self, server, **query):
        """`query` may have event, view, update and theme. With neither event nor view, the overview opens."""
        assert self.page.goto(f"{server.url}?{urlencode(query)}").ok
        expect(self._section("Overview")).to_be_visible()
        return self.page

    def _section(self, title):
        return self.page.locator(".place", has_text=title)

    def view(self, title):
        """Go to any place by its title: a view of the event, Record, Overview, Fleet, Workspace or a tool."""
        title = title.replace("Conjunction plane", "Plane")
        (section,) = (place.section for place in VIEWS.values() if place.title == title)
        if section is not Section.EVENT:
            if self._section(section).get_attribute("aria-current") == "false":
                self._section(section).click()
            expect(self._section(section)).to_have_attribute("aria-current", "true")
        elif self.page.locator(".place[aria-current=true]").count():
            self.rows().and_(self.page.locator("[tabindex='0']")).click()
            expect(self.page.get_by_role("tab", name="Summary")).to_be_visible()
        record = self.page.locator("[data-action=record]")
        if (
            section is Section.EVENT
            and record.get_attribute("aria-expanded") != str(title == "Record").lower()
        ):
            record.click()
            expect(record).to_have_attribute("aria-expanded", str(title == "Record").lower())
        if section in (Section.EVENT, Section.TOOLS) and title != "Record":
            tab = self.page.get_by_role("tab", name=title, exact=True)
            tab.click()
            expect(tab).to_have_attribute("aria-selected", "true")

    def rows(self):
        return self.page.get_by_role("listbox", name="Events", exact=True).get_by_role("option")

    def choose(self, text):
        """Click the first event whose row has `text`, and wait for its header."""
        row = self.rows().filter(has_text=text).first
        secondary = row.get_attribute("title").partition(" / ")[2]
        row.click()
        expect(self.page.locator("header h2")).to_contain_text(secondary)

    def upload(self, *files, button="Open or drop files"):
        with self.page.expect_file_chooser() as opened:
            self.page.get_by_role("button", name=button).click()
        opened.value.set_files(files)

    def sees(self, text):
        expect(self.page.get_by_text(text).filter(visible=True).first).to_be_visible()

    def close(self):
        self.context.close()
