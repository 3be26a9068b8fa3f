"""The example notebook, executed; and views in a real JupyterLab with no network."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager

import nbclient
import nbformat
from playwright.sync_api import expect

import closepass
from closepass.results.wording import pc_text
from tests.conftest import ROOT
from tests.samples import sample_event


def test_the_example_notebook_runs():
    notebook = nbformat.read(ROOT / "docs" / "tour.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=600).execute()
    for cell in notebook.cells:
        if cell.cell_type == "code":
            assert not [output.text for output in cell.outputs if "Traceback" in output.get("text", "")]
            shown = cell.outputs[-1].data
            assert ("application/vnd.holoviews_exec.v0+json" in shown) == cell.source.startswith("views.")


@contextmanager
def jupyterlab(folder):
    options = {
        "ServerApp.ip": "127.0.0.1",
        "ServerApp.port": 0,
        "ServerApp.root_dir": folder,
        "LabApp.news_url": "",
        "LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
        "LabApp.extension_manager": "readonly",
        "LabApp.expose_app_in_browser": True,
    }
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root"]
    homes = ("JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    environment = os.environ | {name: str(folder / f".{name}") for name in homes}
    command += [f"--{name}={value}" for name, value in options.items()]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env=environment) as process:
        try:
            found = (
                re.search(r"(http://127.0.0.1:[1-9]\d+/lab)(\?token=\w+)", line) for line in process.stderr
            )
            yield next(filter(None, found)).groups()
        finally:
            process.terminate()
            process.communicate()


def test_widgets_respond_in_jupyterlab(tab, tmp_path):
    event = sample_event("diluted")
    sources = [
        "import closepass, closepass_dashboard as views\n"
        "views.RobustView(closepass.load(views.SAMPLES / 'diluted').events[0])",
        "views.Dashboard()",
    ]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources)), metadata=kernel)
    nbformat.write(notebook, tmp_path / "try.ipynb")
    with jupyterlab(tmp_path) as (address, token):
        page = tab.page
        page.set_viewport_size({"width": 1800, "height": 1900})
        page.goto(f"{address}/tree/try.ipynb{token}")
        tab.sees("| Idle")
        page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
        alone = page.locator(".jp-OutputArea").first
        expect(alone.locator(".bk-Figure").first).to_be_visible()
        ranges = alone.get_by_text("Range for the secondary's sigmas")
        before = ranges.inner_text()
        alone.locator(".noUi-handle").last.press("ArrowRight")
        expect(ranges).not_to_have_text(before)

        tab.choose(event.secondary.name)
        expect(page.locator(".verdict")).to_contain_text(pc_text(closepass.assess(event).pc))
        tab.view("Trend")
        tab.sees("peak")
        page.goto("about:blank")
