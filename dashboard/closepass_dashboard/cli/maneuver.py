"""`closepass maneuver`: plan a manoeuvre, print it, and write its OPM and trial ephemeris."""

from pathlib import Path
from typing import Any, Literal

import closepass
from closepass.common.files import write_atomically
from closepass.ephemerides import Ephemeris, oem_text, read_oem
from closepass.maneuver import (
    Plan,
    SavedPlan,
    opm_text,
    plan_maneuver,
    read_plan,
    screenings,
    trial_ephemeris,
)
from closepass.maneuver.solver.burns import dv_text
from closepass.messages.content.series import names_trial
from closepass.results.wording import MISSING, distance_text, pc_text, percent_text, time_text
from closepass_dashboard.cli.cautions import warn_of_inputs
from closepass_dashboard.cli.console import (
    UsageError,
    print_json,
    print_lines,
    print_table,
    progress_bar,
    warn,
    warn_rejected,
)
from closepass_dashboard.cli.options import AssessmentOptions, Paths
from closepass_dashboard.cli.output_path import check_output


def maneuver(
    paths: Paths,
    /,
    *,
    event: str | None = None,
    target: float | None = None,
    opm: Path | None = None,
    ephemeris: Path | None = None,
    oem: Path | None = None,
    under_realism: bool = False,
    against: Path | None = None,
    options: AssessmentOptions | None = None,
    format: Literal["table", "json"] = "table",
) -> int:
    """Plan the least burns that take all of one satellite's open events below a target Pc.

    Parameters
    ----------
    event
        The id of one of the satellite's events. The default is the worst that is still to come.
    target
        The Pc to get below. The default is the satellite's target_pc, or a thirtieth of red.
    opm
        Write the burns here, as a CCSDS OPM.
    ephemeris
        The satellite's nominal CCSDS OEM, for --oem and for the state in the OPM.
    oem
        Write that ephemeris here with the burns in it. In a folder, it gets its name as a trial.
    under_realism
        Size the burns so that Pc under the profile of --realism is below the target too.
    against
        The JSON of an earlier plan. Messages for its trial ephemeris are shown against it.
    """
    options = options or AssessmentOptions()
    if target is not None and not 0 < target < 1:
        raise UsageError(f"--target is a Pc between 0 and 1, not {target}.")
    if under_realism and options.realism is None:
        raise UsageError("--under-realism needs --realism, with a profile or `typical`.")
    _check_files(opm, oem, ephemeris, [*paths, *filter(None, (ephemeris, against, options.fleet))])
    settings = options.settings()
    nominal, earlier = read_oem(ephemeris) if ephemeris else None, read_plan(against) if against else None
    with progress_bar() as progress:
        catalog = closepass.load(*paths, columns=options.columns, progress=progress)
        status = warn_rejected(catalog.rejected)
        warn_of_inputs(catalog.events, settings)
        plan = plan_maneuver(
            catalog, settings, event=event, target_pc=target, under_realism=under_realism, progress=progress
        )
        found = plan.to_dict(against=earlier)
    _write(plan, opm, nominal, oem)
    if format == "json":
        print_json(found)
    else:
        _print(plan, earlier or plan.saved())
    return status


def _check_files(opm: Path | None, oem: Path | None, ephemeris: Path | None, inputs: list[Path]) -> None:
    """Refuse options that do not go together, and any output that would overwrite an input."""
    if oem and not ephemeris:
        raise UsageError("--oem needs --ephemeris: the burns are added to the satellite's own nominal OEM.")
    if ephemeris and not (oem or opm):
        raise UsageError("--ephemeris is for --oem or --opm: name a file to write.")
    if opm and oem and opm.resolve() == oem.resolve():
        raise UsageError("--opm and --oem must be two files.")
    if opm:
        check_output(opm, inputs)
    if oem and not oem.is_dir():
        check_output(oem, inputs)


def _write(plan: Plan, opm: Path | None, nominal: Ephemeris | None, oem: Path | None) -> None:
    """Write the OPM and the OEM. Both texts are made first, so that a refused ephemeris leaves no file."""
    if not plan.burns:
        for path in filter(None, (opm, oem)):
            remark = ": what is there is older" if path.is_file() else ""
            warn(f"There is no burn, so {path} was not written{remark}.")
        return
    texts = {opm: opm_text(plan, nominal)} if opm else {}
    if oem and nominal:
        trial = trial_ephemeris(plan, nominal)
        name = f"{plan.trial_name}.{'xml' if trial.xml else 'oem'}"
        texts[oem / name if oem.is_dir() else oem] = oem_text(trial)
        for note in trial.notes:
            warn(note)
        if not (oem.is_dir() or names_trial(oem.name)):
            warn(f"Upload {oem} as {name}, or the provider will take it for the orbit being flown.")
    for path, text in texts.items():
        write_atomically(path, text.encode())
        warn(f"Wrote {path}.")


def _print(plan: Plan, compared: SavedPlan) -> None:
    """Print the plan as tables. Messages for trial burns are shown beside what `compared` predicted."""
    simulated = " (simulated)" if plan.situation.event.simulated else ""
    print_lines([f"{plan.situation.name}{simulated}: {plan.summary}", ""])
    if plan.burns:
        header = "Burn", "Start", "Duration (s)", "R (mm/s)", "T (mm/s)", "N (mm/s)"
        burns = (
            (
                each.kind,
                time_text(each.start),
                f"{each.duration_s:g}",
                *(f"{1e3 * dv:.4g}" for dv in each.dv_rtn_mps),
            )
            for each in plan.burns
        )
        _table(header, list(burns))
    events = [
        (
            each.other_object,
            time_text(each.tca),
            pc_text(each.pc_before),
            pc_text(each.pc_after),
            each.level_after.upper(),
            distance_text(each.miss_after_m),
            each.id,
        )
        for each in plan.events
    ]
    if len(events) > 1:
        events.append(("All", "", pc_text(plan.total_pc_before), pc_text(plan.total_pc_after), "", "", ""))
    _table(("With", "TCA", "Pc now", "Pc after", "Level after", "Miss after", "Event"), events)
    waits = [
        (
            time_text(each.decide_at),
            "none found" if each.delta_v_mps is None else dv_text(each.delta_v_mps),
            MISSING if each.chance_not_needed is None else percent_text(each.chance_not_needed),
            ", ".join(each.chance_from),
        )
        for each in plan.waiting
    ]
    _table(("If decided at", "Least burn", "Chance of no red by then", "From"), waits)
    trials = [
        (
            each.other_object,
            each.level.upper(),
            pc_text(each.pc),
            pc_text(each.planned_pc),
            distance_text(each.miss_m),
            distance_text(each.planned_miss_m),
            each.ephemeris,
        )
        for each in screenings(plan.situation.colours, compared)
    ]
    _table(("Screened with", "Level", "Pc", "Planned", "Miss", "Planned", "Trial ephemeris"), trials)
    if check := plan.realism:
        print_lines([f"{check.summary} Add --under-realism for it." if check.plan else check.summary])
    print_lines(flag.text for flag in plan.flags if flag.text not in plan.summary)


def _table(header: tuple[str, ...], rows: list[Any]) -> None:
    if rows:
        print_table(header, rows)
        print()
