"""The matrix mixture's Gibbs sampler against JAGS: the same model and data, one core each."""

import os
import shutil
import subprocess
import tempfile
import time
import timeit
from pathlib import Path

import numpy as np

from benchmarks.harness import print_table
from closepass.numerics.arrays import Floats
from closepass.realism import Mixture, fit_mixture
from closepass.realism.mixtures.gibbs_chain import PRIOR_FREEDOM, prior_counts
from tests.realism.simulated import KNOWN, draw

ERRORS, COMPONENTS, SWEEPS = 1260, 6, 2000
JAGS_SWEEPS = 400
JAGS_MODEL = """model {
  for (i in 1:n) {
    member[i] ~ dcat(weight)
    z[i, 1:3] ~ dmnorm(zero, precision[1:3, 1:3, member[i]])
  }
  for (g in 1:k) { precision[1:3, 1:3, g] ~ dwish(identity, freedom) }
  weight ~ ddirch(alpha)
}"""


def r_array(values: Floats) -> str:
    numbers = ", ".join(map(repr, np.ravel(values, order="F").tolist()))
    return f"structure(c({numbers}), .Dim = c({', '.join(map(str, np.shape(values)))}))"


def run_jags(folder: Path, commands: str) -> float:
    script = (
        'model in "model.bug"\ndata in "data.R"\ncompile, nchains(1)\nparameters in "start.R"\ninitialize\n'
    )
    (folder / "run.cmd").write_text(f"{script}{commands}\nexit\n")
    start = os.times().children_user
    subprocess.run(["jags", "run.cmd"], cwd=folder, check=True, capture_output=True)
    return os.times().children_user - start


def jags_fit(z: Floats) -> tuple[float, Mixture]:
    """Seconds a sweep, with start-up and compilation taken off, and the mean over the last 100 draws."""
    arrays = {"z": z, "zero": np.zeros(3), "identity": np.eye(3), "alpha": prior_counts(COMPONENTS)}
    data = {name: r_array(values) for name, values in arrays.items()}
    data |= {"n": str(len(z)), "k": str(COMPONENTS), "freedom": str(PRIOR_FREEDOM)}
    members = np.argsort(np.argsort((z**2).sum(axis=1))) * COMPONENTS // len(z) + 1
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "model.bug").write_text(JAGS_MODEL)
        (folder / "data.R").write_text("".join(f'"{key}" <- {value}\n' for key, value in data.items()))
        (folder / "start.R").write_text(
            f'"member" <- {r_array(members)}\n".RNG.name" <- "base::Mersenne-Twister"\n".RNG.seed" <- 1\n'
        )
        start_up_s = run_jags(folder, "")
        kept = "monitor weight\nmonitor precision\nupdate 100\ncoda *"
        whole_s = run_jags(folder, f"update {JAGS_SWEEPS - 100}\n{kept}")
        values = np.loadtxt(folder / "CODAchain1.txt")[:, 1].reshape(-1, 100)
    weights, precisions = values[:COMPONENTS].ravel(), values[COMPONENTS:].reshape(COMPONENTS, 3, 3, 100)
    covariances = np.linalg.inv(precisions.transpose(0, 3, 1, 2).reshape(-1, 3, 3))
    return (whole_s - start_up_s) / JAGS_SWEEPS, Mixture(weights / weights.sum(), covariances)


def main() -> None:
    if shutil.which("jags") is None:
        raise SystemExit("JAGS is not installed. On Debian: apt install jags")
    generator = np.random.default_rng(0)
    z, held_out = draw(KNOWN, ERRORS, generator), draw(KNOWN, 20_000, generator)
    calls_s = timeit.repeat(
        lambda: fit_mixture(z, COMPONENTS, SWEEPS), timer=time.process_time, number=1, repeat=200
    )
    ours_s = float(np.median(calls_s)) / SWEEPS
    jags_s, jags_mixture = jags_fit(z)
    rows = [
        ("The true mixture", "", KNOWN),
        ("JAGS, mean over 100 draws", f"{jags_s * 1e6:,.0f} µs", jags_mixture),
        ("`fit_mixture`, median whole call", f"{ours_s * 1e6:.1f} µs", fit_mixture(z, COMPONENTS, SWEEPS)),
    ]
    print_table(
        [
            f"{ERRORS:,} errors, {COMPONENTS} components",
            "CPU time a sweep",
            "Held-out log-likelihood an error",
        ],
        [(name, cost, f"{mixture.log_density(held_out).mean():.3f}") for name, cost, mixture in rows],
    )
    print_table(
        ["Figure", "Result", "Target"], [("Speed against JAGS", f"{jags_s / ours_s:,.0f}×", "≥ 2,000×")]
    )


if __name__ == "__main__":
    main()
