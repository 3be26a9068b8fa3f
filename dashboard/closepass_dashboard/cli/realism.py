"""The `closepass realism fit` and `closepass realism typical` commands."""

from pathlib import Path
from typing import Annotated, Literal

from cyclopts import App, Parameter

from closepass.batch import Workers
from closepass.common.errors import InputError
from closepass.flags import distinct
from closepass.messages import load
from closepass.realism import (
    Evidence,
    FitOptions,
    MixtureKind,
    Profile,
    Profiles,
    Role,
    Whitener,
    fit_profiles,
)
from closepass.realism.profiles.profile import NOMINAL
from closepass.realism.typical.fit import ComebackHistory, fit_typical, held_out_checks, peak_densities
from closepass.results.wording import pc_text
from closepass_dashboard.cli.console import (
    UsageError,
    print_json,
    print_table,
    progress_bar,
    warn,
    warn_rejected,
)
from closepass_dashboard.cli.options import paths_parameter
from closepass_dashboard.cli.output_path import check_output

app = App(name="realism")

Inputs = Annotated[
    list[Path],
    paths_parameter(name="RESIDUALS", help="Residual tables, OEMs or CDMs: files, folders or archives."),
]
_HEADER = ("Profile", "Errors", "Sigma factor", "Cramér-von Mises", "Log-likelihood", "R-hat", "Flags")
_CHECK_HEADER = (
    "Fitted on",
    "Checked on",
    "Events",
    "Came back",
    "Expected",
    "As stated, at most",
    "Mean final Pc",
    "Mean mixture Pc",
)


@app.command
def fit(
    paths: Inputs,
    /,
    *,
    output: Annotated[Path, Parameter(name=("--output", "-o"))],
    method: Literal["matrix", "scalar", "percentile"] = "matrix",
    components: int = 6,
    whitening: Literal["banded-precision", "ar1", "banded-correlation", "hodlr", "none"] = "banded-precision",
    apply_to: Literal["secondary", "primary", "both"] = "secondary",
    seed: int = 0,
    format: Literal["table", "json"] = "table",
    scheduler: str | None = None,
) -> int:
    """Fit a profile for each object and horizon, from residuals, overlapping OEMs or an archive of CDMs.

    Parameters
    ----------
    output
        The profile file to write, for `--realism`.
    method
        The mixture whose Pc is reported. All three are fitted and compared.
    components
        Components of the matrix mixture, 2 to 16.
    whitening
        The model of the correlation between successive residuals.
    apply_to
        Which object of each event takes the profile of residuals that have no `object_id`.
    seed
        The seed of the sampler and of the cross-validation.
    format
        How the fit is reported. JSON has the scores of every method.
    scheduler
        The address of a Dask scheduler to run on. Without it, every core of this machine is used.
    """
    try:
        whitener = None if whitening == "none" else Whitener(whitening)
        options = FitOptions(
            method=MixtureKind(method),
            components=components,
            whitener=whitener,
            apply_to=Role(apply_to),
            seed=seed,
        )
    except InputError as error:
        raise UsageError(str(error)) from None
    check_output(output, paths)
    with progress_bar() as progress:
        evidence = Evidence.from_paths(paths, progress)
        profiles = fit_profiles(
            evidence.residuals,
            evidence.events,
            unread=evidence.rejected,
            options=options,
            workers=Workers(scheduler),
            progress=progress,
        )
    profiles.save(output)
    if format == "json":
        print_json(profiles.to_dict())
    else:
        print_table(_HEADER, (_row(profile, profiles.method) for profile in profiles.profiles))
    _explain(profiles, output)
    return warn_rejected(profiles.rejected)


@app.command
def typical(
    histories: Annotated[list[Path], paths_parameter()],
    /,
    *,
    hbr: Annotated[list[float], Parameter(negative_iterable=())],
    geometry: Path,
    output: Annotated[Path, Parameter(name=("--output", "-o"))],
) -> int:
    """Fit a typical profile to histories of Pc, and check it on events that it has not seen.

    Parameters
    ----------
    histories
        One file or folder for each archive of Pc histories.
    hbr
        The combined hard-body radius, in metres, behind an archive's Pc. Give it once for each, in order.
    geometry
        CDMs with covariances, whose spread of sizes the histories are assumed to share.
    output
        The profile file to write, for `--realism`.
    """
    if len(hbr) != len(histories):
        raise UsageError(f"Give --hbr once for each history: {len(histories)}, not {len(hbr)}.")
    check_output(output, [*histories, geometry])
    conjunctions, *catalogs = map(load, (geometry, *histories))
    status = warn_rejected([each for catalog in (conjunctions, *catalogs) for each in catalog.rejected])
    densities_m2 = peak_densities(conjunctions.events)
    archives = [
        ComebackHistory.of(path.name, catalog.events, hbr_m)
        for path, catalog, hbr_m in zip(histories, catalogs, hbr, strict=True)
    ]
    fitted = fit_typical(archives, densities_m2)
    Profiles((), MixtureKind.SCALAR, fallback=fitted).save(output)
    print(fitted.summary)
    for factor, tail in fitted.by_geometry.items():
        print(f"With the assumed Pc at zero miss ×{factor:g}, {tail}.")
    rows = [
        (
            check.fitted_on,
            check.checked_on,
            f"{check.events:,}",
            f"{check.came_back:,}",
            f"{check.expected_back:.1f}",
            f"{check.honest_back:.2f}",
            pc_text(check.mean_final_pc),
            pc_text(check.mean_mixture_pc),
        )
        for check in held_out_checks(archives, densities_m2)
    ]
    print_table(_CHECK_HEADER, rows)
    warn(f"Wrote {output}.")
    return status


def _row(profile: Profile, method: MixtureKind) -> tuple[str, ...]:
    """Return a profile's row under `_HEADER`. Each score is given as stated, and then under `method`."""
    nominal, fitted = profile.scores[NOMINAL], profile.scores[method]
    codes = [flag.code for flag in profile.flags]
    if profile.simulated:
        codes.insert(0, "simulated")
    return (
        str(profile.subject),
        f"{profile.count:,}",
        f"{profile.sigma_factor:.3g}",
        f"{nominal.cramer_von_mises:.2f} to {fitted.cramer_von_mises:.2f}",
        f"{nominal.log_likelihood:.2f} to {fitted.log_likelihood:.2f}",
        f"{profile.matrix.r_hat:.3f}",
        " ".join(codes),
    )


def _explain(profiles: Profiles, output: Path) -> None:
    """Print to standard error what was written, what each flag means, and where the profiles apply."""
    warn(f"Wrote {output}. Each held-out score goes from as stated to the {profiles.method} method.")
    for flag in distinct(flag for profile in profiles.profiles for flag in profile.flags):
        warn(f"{flag.code}: {flag.text}")
    if any(
        profile.subject.role and profile.subject.operator_ephemeris is None for profile in profiles.profiles
    ):
        warn("Residuals without `object_id` apply to every event. `--apply-to` chooses the object.")
    if any(profile.simulated for profile in profiles.profiles):
        warn("A profile of simulated errors is never applied to a real event.")
