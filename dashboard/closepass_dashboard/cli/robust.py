"""The `closepass robust` command, which bounds Pc for a tracking scenario."""

from pathlib import Path
from typing import Annotated, Literal

from cyclopts import Parameter

from closepass.common.errors import InputError, Unavailable
from closepass.results.levels import DEFAULT_THRESHOLDS, Thresholds
from closepass.results.wording import pc_text, time_text
from closepass.robust.tracking import TrackingBounds, load_scenario, tracking_bounds
from closepass_dashboard.cli.console import UsageError, print_json, print_table, progress_bar, warn
from closepass_dashboard.views.scenario.text import HEADER, evidence_rows, method_text


def robust(
    scenario: Path,
    /,
    *,
    format: Literal["table", "json"] = "table",
    history: Annotated[bool, Parameter(negative=())] = False,
    red: float = DEFAULT_THRESHOLDS.red,
    green: float = DEFAULT_THRESHOLDS.green,
) -> int:
    """Bound Pc for a tracking scenario.

    Parameters
    ----------
    scenario
        A scenario in TOML. Its observations are read from the CSV file that it names.
    format
        How to print the result.
    history
        Also give the bounds as they stood after earlier observations. Takes several times as long.
    red
        A Pc at or above this is red.
    green
        A Pc below this is safe.
    """
    try:
        thresholds = Thresholds(red, green)
    except InputError as error:
        raise UsageError(str(error)) from None
    loaded = load_scenario(scenario)
    try:
        with progress_bar() as progress:
            bounds = tracking_bounds(loaded, thresholds, history=history, progress=progress)
    except Unavailable as reason:
        raise Unavailable(reason.flag.code, f"{scenario}: {reason}") from None
    if format == "json":
        print_json(bounds.to_dict())
    else:
        _print_tables(bounds)
    for flag in bounds.flags:
        warn(flag.text)
    return 0


def _print_tables(bounds: TrackingBounds) -> None:
    print(bounds.summary + (" (Simulated.)" if bounds.scenario.simulated else ""), end="\n\n")
    print_table((bounds.scenario.name, *HEADER[1:]), evidence_rows(bounds))
    print(f"\n{method_text(bounds)}")
    if bounds.history:
        rows = []
        for stage in bounds.history:
            observations = f"{stage.observations} with planned" if stage.planned else str(stage.observations)
            lowest = "0" if stage.pc_low == 0 else pc_text(stage.pc_low)
            rows.append((time_text(stage.time), observations, lowest, pc_text(stage.pc_high)))
        print()
        print_table(("As of", "Observations", "Lowest Pc", "Highest Pc"), rows)
