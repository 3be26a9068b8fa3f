"""The wheel holds everything that the product needs, and runs outside the checkout."""

import os
import subprocess
import sys
import zipfile

from tests.conftest import ROOT

PROGRAM = """
import closepass, closepass_dashboard as views
from closepass_dashboard.resources import asset_text
print(closepass.__file__, views.SAMPLES, sep="\\n")
print(len(closepass.load(views.SAMPLES).events), bool(asset_text("theme.css")))
print(closepass.forecast([5, 4], [-5, -5], 3.9).quantile(0.5).round())
"""


def test_the_wheel_runs_outside_the_checkout(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    site = tmp_path / "site"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    assert {path.name for path in site.iterdir() if not path.name.endswith("-info")} == {
        "closepass",
        "closepass_dashboard",
    }

    environment = os.environ | {"PYTHONPATH": str(site)}
    printed = subprocess.check_output(
        [sys.executable, "-c", PROGRAM], cwd=tmp_path, env=environment, text=True
    )
    engine, samples, counts, forecast = printed.splitlines()
    assert engine.startswith(str(site))
    assert samples.startswith(str(site))
    assert (counts, forecast) == ("16 True", "-5.0")
