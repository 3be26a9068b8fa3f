"""The dashboard in Chromium, which shares the cores with the server. Takes about ten minutes.

Name any of `views`, `overview`, `updates`, `tabs` and `archive` to run those parts alone.
A time runs from the click to the last change that the page drew, as the page itself measures it.
"""

import re
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from pathlib import Path

import psutil
from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.archive import EVENTS, messages, write_archive
from benchmarks.harness import print_table
from closepass_dashboard.shell.tabs import VIEWS, Section, tabs_of
from tests.browser.harness import Server, Tab, launch, serving

# Notes the last input, and the frame after the last message from the server or stroke on a canvas.
_STOPWATCH = """
window.watch = {input: 0, last: 0, drawn: 0, worded: 0};
const touch = () => { watch.last = performance.now(); };
let waiting = false;
const afterFrame = () => {
  touch();
  if (!waiting) requestAnimationFrame(() => setTimeout(() => { waiting = false; touch(); }));
  waiting = true;
};
for (const name of ["pointerdown", "keydown"])
  addEventListener(name, () => { watch.input = performance.now(); }, true);
// The server's heartbeat changes nothing on the page.
const onMessage = ({data}) => {
  if (!/"(events|doc)"/.test(data) || /"pulse"/.test(data)) return;
  afterFrame();
  // A view's leading sentence, or why it has none.
  if (watch.worded < watch.input && /class=\\S*(finding|advice|reason)/.test(data))
    requestAnimationFrame(() => setTimeout(() => {
      if (watch.worded < watch.input) watch.worded = performance.now();
    }));
};
const Socket = WebSocket;
window.WebSocket = class extends Socket {
  constructor(...given) { super(...given); this.addEventListener("message", onMessage); }
};
const stroke = CanvasRenderingContext2D.prototype.stroke;
CanvasRenderingContext2D.prototype.stroke = function (...given) {
  watch.drawn ||= performance.now();
  afterFrame();
  return stroke.apply(this, given);
};
"""
# A page that is not in front builds no view ahead.
_NO_LULL = 'Object.defineProperty(document, "hidden", {value: true})'
_QUIET_MS, _BUILT_AHEAD_QUIET_MS = 800, 3000
_CLOSED_TAB_WAIT_S = 25
_HEADER = ("Measure", "Result")
_SATELLITES, _OPEN_EVENTS = 50, 2_000


def timed_tab(browser: Browser) -> Tab:
    tab = Tab(browser)
    tab.context.add_init_script(_STOPWATCH)
    return tab


def settle(page: Page, quiet_ms: int = _QUIET_MS) -> None:
    page.wait_for_function(
        f"watch.last > watch.input && performance.now() - watch.last > {quiet_ms}", polling=200
    )


def seconds_for(page: Page, act: Callable[[], object]) -> float:
    act()
    settle(page)
    return page.evaluate("watch.last - watch.input") / 1000


def words_and_plots_s(page: Page, act: Callable[[], object]) -> tuple[float, float]:
    """Until the view's leading sentence is shown, and until all is drawn."""
    whole_s = seconds_for(page, act)
    words_s = page.evaluate("watch.worded - watch.input") / 1000
    return words_s if words_s > 0 else whole_s, whole_s


def spread(seconds: list[float]) -> str:
    return f"{statistics.median(seconds):.2f} s (worst {max(seconds):.2f})"


def first_plot_s(browser: Browser, server: Server) -> float:
    tab = timed_tab(browser)
    page = tab.open(server, view="summary")
    page.wait_for_function("watch.drawn", polling=200)
    seconds = page.evaluate("watch.drawn") / 1000
    tab.close()
    return seconds


def opening_s(page: Page, title: str) -> float:
    return seconds_for(page, page.get_by_role("tab", name=title, exact=True).click)


def view_rows(browser: Browser, server: Server) -> list[tuple[str, ...]]:
    titles = [VIEWS[name].title for name in tabs_of(Section.EVENT)]
    titles.append(titles.pop(0))  # the page opens on the first
    hasty = timed_tab(browser)
    hasty.context.add_init_script(_NO_LULL)
    settle(hasty.open(server, view="summary"))
    tabs = (hasty.page.get_by_role("tab", name=title, exact=True) for title in titles)
    unbuilt = [words_and_plots_s(hasty.page, each.click) for each in tabs]
    hasty.close()
    tab, rows = timed_tab(browser), []
    page = tab.open(server, view="summary")
    settle(page, _BUILT_AHEAD_QUIET_MS)
    built = [opening_s(page, title) for title in titles]
    for title, (words_s, whole_s), built_s in zip(titles, unbuilt, built, strict=True):
        opening_s(page, title)
        switches = [words_and_plots_s(page, tab.rows().nth(index).click) for index in (1, 3, 5, 6, 0)]
        first = f"{built_s:.2f} s", f"{words_s:.2f} s, {whole_s:.2f} s"
        rows.append((title, *first, *(spread(list(each)) for each in zip(*switches, strict=True))))
    tab.close()
    return rows


def ten_tabs(browser: Browser, server: Server) -> str:
    def resident_mb() -> float:
        return psutil.Process(server.process.pid).memory_info().rss / 1e6

    time.sleep(_CLOSED_TAB_WAIT_S)
    sizes, faults = [f"{resident_mb():.0f} MB before"], []
    for _ in range(3):
        opened = [Tab(browser) for _ in range(10)]
        for tab, view in zip(opened, VIEWS, strict=False):
            tab.page.goto(f"{server.url}?view={view}", wait_until="commit")
        for tab in opened:
            tab.choose("KELDA 6 DEB")
        open_mb = resident_mb()
        for tab in opened:
            faults += tab.faults
            tab.close()
        time.sleep(_CLOSED_TAB_WAIT_S)
        sizes.append(f"{open_mb:.0f} open, {resident_mb():.0f} closed")
    faults += server.errors().split("Traceback")[1:]
    print(*faults, sep="\n", file=sys.stderr)
    return f"{len(faults)} errors; {'; '.join(sizes)}"


def archive_rows(browser: Browser, folder: Path) -> list[tuple[str, str]]:
    inbox, start = write_archive(folder / "archive"), time.perf_counter()
    with serving(inbox, folder=folder / "large") as server:
        rows = [("start of the server", f"{time.perf_counter() - start:.0f} s")]
        rows.append(("first plot", spread([first_plot_s(browser, server) for _ in range(3)])))
        tab = timed_tab(browser)
        page = tab.open(server, view="summary")
        settle(page, _BUILT_AHEAD_QUIET_MS)
        rows.append(("switch event", spread([seconds_for(page, tab.rows().nth(n).click) for n in (1, 2, 3)])))
        arrivals = []
        for index, text in enumerate(messages(EVENTS, 3)):
            start = time.perf_counter()
            (inbox / f"new-{index}.cdm").write_text(text)
            page.get_by_text(f"of {EVENTS + index + 1:,} events").wait_for(state="attached")
            arrivals.append(time.perf_counter() - start)
            settle(page)
        rows.append(("a new file is listed", spread(arrivals)))
        search = page.get_by_placeholder("Search")
        rows.append(
            (
                "a key in the search box",
                spread([seconds_for(page, lambda key=key: search.press(key)) for key in "912"]),
            )
        )
        tab.close()
    return [(f"{EVENTS:,} events: {name}", *rest) for name, *rest in rows]


def views(browser: Browser, folder: Path) -> None:
    with serving(folder=folder) as server:
        print_table(
            ("View", "Built ahead", "Not yet built: words, all", "Switch event: words", "All"),
            view_rows(browser, server),
        )


def cdm_at(text: str, created: datetime, tca: datetime) -> str:
    for key, moment in (("CREATION_DATE", created), ("TCA", tca)):
        text = re.sub(rf"(?m)^{key} .*", f"{key} = {moment:%Y-%m-%dT%H:%M:%S}", text)
    return re.sub(r"(?m)^MESSAGE_ID .*", rf"\g<0>_{created:%j%H%M%S}", text)


def write_week(folder: Path) -> Path:
    """Full CDMs, spread over the satellites and the coming week."""
    folder.mkdir()
    now = datetime.now(UTC)
    for index, text in enumerate(messages(0, _OPEN_EVENTS)):
        satellite = index % _SATELLITES
        text = re.sub(r"OBJECT_DESIGNATOR .*", f"OBJECT_DESIGNATOR = {80001 + satellite}", text, count=1)
        text = re.sub(r"OBJECT_NAME .*", f"OBJECT_NAME = SANDPIPER-{satellite + 1}", text, count=1)
        tca = now + timedelta(days=0.1 + 6.8 * index / _OPEN_EVENTS)
        (folder / f"{index}.cdm").write_text(cdm_at(text, now - timedelta(hours=2), tca))
    return folder


def overview(browser: Browser, folder: Path) -> None:
    with serving(write_week(folder / "week"), folder=folder) as server:
        loads = []
        for _ in range(3):
            tab = timed_tab(browser)
            tab.context.add_init_script(_NO_LULL)
            settle(page := tab.open(server))
            assert page.locator(".lane").count() == _SATELLITES
            assert page.locator(".track .mark").count() == _OPEN_EVENTS
            loads.append(page.evaluate("watch.last") / 1000)
            tab.close()
        tab, firsts = timed_tab(browser), []
        tab.context.add_init_script(_NO_LULL)
        for _ in range(3):
            settle(page := tab.open(server, view="summary"))
            firsts.append(seconds_for(page, page.get_by_role("button", name="Overview").click))
        order = [
            seconds_for(page, page.get_by_role("button", name=name).click) for name in ("3 days", "1 day")
        ]
        tab.close()
    rows = [
        ("drawn, from an event", firsts),
        ("another span", order),
        ("whole page, empty browser cache", loads),
    ]
    print_table(
        _HEADER, [(f"Overview of {_OPEN_EVENTS:,} events: {name}", spread(each)) for name, each in rows]
    )


def updates(browser: Browser, folder: Path) -> None:
    """Two events, of 40 and 3,000 updates."""
    now, rows = datetime.now(UTC), []
    for count, text in zip((40, 3_000), messages(0, 2), strict=True):
        moments = (now - timedelta(days=5 * (1 - index / count)) for index in range(count))
        (folder / f"{count}.cdm").write_text(
            "".join(cdm_at(text, each, now + timedelta(days=2)) for each in moments)
        )
    with serving(folder / "40.cdm", folder / "3000.cdm", folder=folder) as server:
        tab = timed_tab(browser)
        settle(page := tab.open(server, view="summary"), _BUILT_AHEAD_QUIET_MS)
        clicks = [
            tab.rows().filter(has=page.locator(f"[title$=', {count} updates']")).click
            for count in ("40", "3,000")
        ]
        for title in (*(VIEWS[name].title for name in tabs_of(Section.EVENT)), "Record"):
            tab.view(title)
            seconds_for(page, clicks[1])
            rows.append((title, *(f"{seconds_for(page, click):.2f} s" for click in clicks)))
        tab.close()
    print_table(("Switch event in", "40 updates", "3,000 updates"), rows)


def tabs(browser: Browser, folder: Path) -> None:
    with serving(folder=folder) as server:
        first_plot = spread([first_plot_s(browser, server) for _ in range(3)])
        rows = [
            ("First plot, empty browser cache", first_plot),
            ("Ten tabs, three times: server memory", ten_tabs(browser, server)),
        ]
    print_table(_HEADER, rows)


def archive(browser: Browser, folder: Path) -> None:
    print_table(_HEADER, archive_rows(browser, folder))


def main() -> None:
    parts = {part.__name__: part for part in (views, overview, updates, tabs, archive)}
    with sync_playwright() as playwright, launch(playwright) as browser:
        for name in sys.argv[1:] or parts:
            with tempfile.TemporaryDirectory() as scratch:
                parts[name](browser, Path(scratch))


if __name__ == "__main__":
    main()
