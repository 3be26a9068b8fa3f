"""The dashboard in Chromium, which shares the cores with the server. Takes about ten minutes.

Name any of `views`, `tabs` and `archive` to run those parts alone.
A time runs from the click to the last change that the page drew, as the page itself measures it.
"""

import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import psutil
from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.archive import EVENTS, messages, write_archive
from benchmarks.harness import print_table
from closepass_dashboard.shell.tabs import VIEWS
from tests.browser.harness import Server, Tab, launch, serving

# Notes the last input, and the frame after the last message from the server or stroke on a canvas.
_STOPWATCH = """
window.watch = {input: 0, last: 0, drawn: 0};
const touch = () => { watch.last = performance.now(); };
let waiting = false;
const afterFrame = () => {
  touch();
  if (!waiting) requestAnimationFrame(() => setTimeout(() => { waiting = false; touch(); }));
  waiting = true;
};
for (const name of ["pointerdown", "keydown"])
  addEventListener(name, () => { watch.input = performance.now(); }, true);
const Socket = WebSocket;
window.WebSocket = class extends Socket {
  constructor(...given) { super(...given); this.addEventListener("message", afterFrame); }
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
_QUIET_MS, _BUILT_AHEAD_QUIET_MS = 1000, 4000
_CLOSED_TAB_WAIT_S = 25
_HEADER = ("Measure", "Result", "Target")
_SLIDER_VIEWS = ("Realism", "Robust")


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


def spread(seconds: list[float]) -> str:
    return f"{statistics.median(seconds):.2f} s (worst {max(seconds):.2f})"


def first_plot_s(browser: Browser, server: Server) -> float:
    tab = timed_tab(browser)
    page = tab.open(server)
    page.wait_for_function("watch.drawn", polling=200)
    seconds = page.evaluate("watch.drawn") / 1000
    tab.close()
    return seconds


def opening_s(page: Page, title: str) -> float:
    return seconds_for(page, page.get_by_role("tab", name=title, exact=True).click)


def slider_s(page: Page, title: str) -> list[float]:
    if title == "Realism":
        seconds_for(page, page.get_by_role("button", name="What if").click)
    handle = page.locator(".noUi-handle").filter(visible=True).first
    return [seconds_for(page, lambda: handle.press("ArrowRight")) for _ in range(6)]


def view_rows(browser: Browser, server: Server) -> list[tuple[str, ...]]:
    titles = [title for _, title in VIEWS.values()]
    titles.append(titles.pop(0))  # the page opens on the first
    hasty = timed_tab(browser)
    hasty.context.add_init_script(_NO_LULL)
    settle(hasty.open(server))
    unbuilt = [opening_s(hasty.page, title) for title in titles]
    hasty.close()
    tab, rows = timed_tab(browser), []
    page = tab.open(server)
    settle(page, _BUILT_AHEAD_QUIET_MS)
    built = [opening_s(page, title) for title in titles]
    for title, *first_s in zip(titles, unbuilt, built, strict=True):
        seconds_for(page, tab.rows().nth(5).click)
        openings = (f"{seconds:.2f} s" for seconds in (*first_s, opening_s(page, title)))
        events = [seconds_for(page, tab.rows().nth(index).click) for index in (1, 3, 4, 0)]
        slider = spread(slider_s(page, title)) if title in _SLIDER_VIEWS else "–"
        rows.append((title, *openings, spread(events), slider))
    tab.close()
    return rows


def ten_tabs(browser: Browser, server: Server) -> str:
    def resident_mb() -> float:
        return psutil.Process(server.process.pid).memory_info().rss / 1e6

    time.sleep(_CLOSED_TAB_WAIT_S)
    sizes, faults = [f"{resident_mb():.0f} MB before"], []
    for _ in range(3):
        opened = [Tab(browser) for _ in VIEWS]
        for tab, view in zip(opened, VIEWS, strict=True):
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


def archive_rows(browser: Browser, folder: Path) -> list[tuple[str, str, str]]:
    inbox, start = write_archive(folder / "archive"), time.perf_counter()
    with serving(inbox, folder=folder / "large") as server:
        rows = [("start of the server", f"{time.perf_counter() - start:.0f} s", "–")]
        rows.append(("first plot", spread([first_plot_s(browser, server) for _ in range(3)]), "4 s"))
        tab = timed_tab(browser)
        page = tab.open(server)
        settle(page, _BUILT_AHEAD_QUIET_MS)
        rows.append(
            ("switch event", spread([seconds_for(page, tab.rows().nth(n).click) for n in (1, 2, 3)]), "0.5 s")
        )
        arrivals = []
        for index, text in enumerate(messages(EVENTS, 3)):
            start = time.perf_counter()
            (inbox / f"new-{index}.cdm").write_text(text)
            page.get_by_text(f"of {EVENTS + index + 1:,} events").wait_for(state="attached")
            arrivals.append(time.perf_counter() - start)
            settle(page)
        rows.append(("a new file is listed", spread(arrivals), "2 s"))
        search = page.get_by_placeholder("Search")
        rows.append(
            (
                "a key in the search box",
                spread([seconds_for(page, lambda key=key: search.press(key)) for key in "912"]),
                "0.5 s",
            )
        )
        tab.close()
    return [(f"{EVENTS:,} events: {name}", *rest) for name, *rest in rows]


def views(browser: Browser, folder: Path) -> None:
    with serving(folder=folder) as server:
        header = ("View", "Not yet built", "Built ahead", "After another event", "Switch event", "Slider")
        print_table(header, [*view_rows(browser, server), ("Target", *["0.5 s"] * 4, "0.3 s")])


def tabs(browser: Browser, folder: Path) -> None:
    with serving(folder=folder) as server:
        first_plot = spread([first_plot_s(browser, server) for _ in range(3)])
        rows = [
            ("First plot, empty browser cache", first_plot, "4 s"),
            ("Ten tabs, three times: server memory", ten_tabs(browser, server), "no errors; returned"),
        ]
    print_table(_HEADER, rows)


def archive(browser: Browser, folder: Path) -> None:
    print_table(_HEADER, archive_rows(browser, folder))


def main() -> None:
    parts = {part.__name__: part for part in (views, tabs, archive)}
    with sync_playwright() as playwright, launch(playwright) as browser:
        for name in sys.argv[1:] or parts:
            with tempfile.TemporaryDirectory() as scratch:
                parts[name](browser, Path(scratch))


if __name__ == "__main__":
    main()
