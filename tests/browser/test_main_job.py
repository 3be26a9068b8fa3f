"""The whole job on real data: upload a CDM, visit every view, and read the numbers."""

import csv
import re
import socket
import subprocess
import sys

import pytest
from playwright.sync_api import expect

import closepass
from closepass.results.wording import pc_text
from closepass_dashboard import SAMPLES
from tests.browser.harness import Server, serving
from tests.conftest import ROOT


def plots(page):
    return page.locator(".bk-Figure").filter(visible=True)


@pytest.mark.builds_ahead
def test_a_real_cdm_is_uploaded_and_shown_in_every_view(tab, tmp_path, reference_data):
    nasa, cdm = reference_data / "nasa", reference_data / "formats/orekit/ION_SCV8_vs_STARLINK_1233.txt"
    with (nasa / "conjunctions_expected.csv").open() as table:
        nasa_reds = sum(float(row["pc_3d"]) >= 1e-4 for row in csv.DictReader(table))
    result = closepass.assess(closepass.load(cdm).events[0])
    orekit_pc, provider_pc = "3.5e-3", "4.5e-3"
    numbers = {
        "Summary": [orekit_pc, result.significance.summary, "under 0.21 or over 7.6 times"],
        "Plane": [orekit_pc, "55.8 m"],
        "Trend": ["needs two updates"],
        "Realism": ["typical of low orbits"],
        "Significance": [result.significance.summary],
        "Robust": [pc_text(result.robust.pc_low), pc_text(result.robust.pc_high)],
        "Manoeuvre": ["reaches the target"],
        "Record": [cdm.name],
        "Backtest": ["Run the backtest"],
    }
    with serving(nasa / "conjunctions", folder=tmp_path) as server:
        page = tab.open(server)
        for text in ("39 events", f"{nasa_reds} red", "0 green", "No approach lies ahead"):
            tab.sees(text)
        tab.upload(cdm)
        expect(page.locator("header h2")).to_contain_text("STARLINK-1233")
        expect(page.locator("header")).to_contain_text(re.compile(f"{orekit_pc}.*{provider_pc}"))
        tab.sees("40 events")
        for title, texts in numbers.items():
            tab.view(title)
            for text in texts:
                tab.sees(text)
            if title not in ("Trend", "Record", "Backtest"):
                expect(plots(page).first).to_be_visible()
        assert "Traceback" not in server.errors()
        page.goto("about:blank")


def test_a_hubble_history_shows_its_trend_and_says_what_the_other_views_lack(
    tab, real_server, reference_data
):
    events = closepass.load(reference_data / "nasa" / "pc_histories.csv").events
    hubble = (event for event in events if event.primary.id == "20580" and len(event.updates) > 5)
    result = closepass.assess(max(hubble, key=lambda event: event.latest.pc_reported))
    page = tab.open(real_server, event=result.id, view="trend")
    tab.sees(result.trend.summary)
    expect(plots(page)).to_have_count(1)
    for title in ("Plane", "Significance", "Robust"):
        tab.view(title)
        expect(page.locator(".reason").filter(visible=True)).to_contain_text("no states")
        expect(plots(page)).to_have_count(0)


def test_panel_serve_runs_the_app(tab):
    with socket.create_server(("127.0.0.1", 0)) as trial:
        port = trial.getsockname()[1]
    command = [
        sys.executable,
        "-m",
        "panel",
        "serve",
        ROOT / "dashboard" / "app.py",
        "--address",
        "127.0.0.1",
    ]
    command += ["--port", str(port), "--args", SAMPLES / "stays-red"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert any("Starting Bokeh server with process id" in line for line in process.stderr)
            page = tab.open(Server(process, f"http://localhost:{port}/app", None), view="plane")
            expect(tab.rows()).to_have_text([re.compile("VARNA 12 R/B")])
            expect(plots(page)).to_have_count(1)
            page.goto("about:blank")
        finally:
            process.kill()
