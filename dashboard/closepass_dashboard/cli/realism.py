"""`closepass realism fit`."""

from pathlib import Path
from typing import Annotated, Literal

from cyclopts import App, Parameter

from closepass.batch import Workers
from closepass.errors import InputError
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
from closepass_dashboard.cli.console import (
    UsageError,
    print_json,
    print_table,
    progress_bar,
    warn,
    warn_rejected,
)
from closepass_dashboard.cli.output_path import check_output

app = App(name="realism")

Inputs = Annotated[
    list[Path],
    Parameter(
        name="RESIDUALS", help="Residual tables, or CDMs: files, folders or archives.", negative_iterable=()
    ),
]
_HEADER = ("Profile", "Errors", "Sigma factor", "Cramér-von Mises", "Log-likelihood", "R-hat", "Flags")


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
    """Fit a profile for each object and horizon, from residuals or from an archive of CDMs.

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


def _row(profile: Profile, method: MixtureKind) -> tuple[str, ...]:
    nominal, fitted = profile.scores[NOMINAL], profile.scores[method]
    return (
        str(profile.subject),
        f"{profile.count:,}",
        f"{profile.sigma_factor:.3g}",
        f"{nominal.cramer_von_mises:.2f} to {fitted.cramer_von_mises:.2f}",
        f"{nominal.log_likelihood:.2f} to {fitted.log_likelihood:.2f}",
        f"{profile.matrix.r_hat:.3f}",
        " ".join([*(["simulated"] if profile.simulated else []), *(flag.code for flag in profile.flags)]),
    )


def _explain(profiles: Profiles, output: Path) -> None:
    warn(f"Wrote {output}. Each held-out score goes from as stated to the {profiles.method} method.")
    for flag in {flag.code: flag for profile in profiles.profiles for flag in profile.flags}.values():
        warn(f"{flag.code}: {flag.text}")
    if any(
        profile.subject.role and profile.subject.operator_ephemeris is None for profile in profiles.profiles
    ):
        warn("Residuals without `object_id` apply to every event. `--apply-to` chooses the object.")
    if any(profile.simulated for profile in profiles.profiles):
        warn("A profile of simulated errors is never applied to a real event.")
