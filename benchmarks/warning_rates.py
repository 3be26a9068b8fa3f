"""How often ordinary red and yellow events carry a warning, in each layout that providers use.

The geometry and the errors are simulated. The tracking fields are those of NASA's 78 real objects.
"""

import csv
import math
import re
import sys
import tempfile
import time
from collections import Counter
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import numpy as np

import closepass
from benchmarks.harness import print_table, reference_data
from closepass.decision.colour import EventColour
from closepass.fleet import Fleet, Satellite, Size, Sizes
from closepass.messages.content.covariance import RTN_KEYS
from closepass.orbits.frames import rtn_axes
from closepass.simulation.cdm_writer import cdm_text
from closepass.simulation.population import random_conjunctions
from closepass.simulation.updates import simulate

HEAVY_TAILS = ((0.8, 1.0), (0.15, 2.0), (0.05, 5.0))
AXES = ("r", "t", "n", "rdot", "tdot", "ndot")
MU = 3.986004418e14


def population(count):
    """Each event's updates, up to a day drawn at random."""
    random = np.random.default_rng(0)
    real = [event.latest for event in closepass.load(reference_data() / "nasa/conjunctions").events]
    for each in random_conjunctions(count, updates=12):
        primary, secondary = (
            replace(body, sigma_mixture=HEAVY_TAILS) for body in (each.primary, each.secondary)
        )
        updates = simulate(replace(each, primary=primary, secondary=secondary))[: random.integers(2, 13)]
        like = real[random.integers(len(real))]
        yield [
            replace(
                update,
                primary=fitted(update.primary, like.primary),
                secondary=fitted(update.secondary, like.secondary),
            )
            for update in updates
        ]


def fitted(body, like):
    fit = {name: getattr(like.tracking, name) for name in ("weighted_rms", "residuals_accepted_percent")}
    return replace(body, object_type=like.object_type or "UNKNOWN", tracking=replace(body.tracking, **fit))


def space_track(update):
    """Its Pc is for a square, and its radii are exclusion volumes."""
    text = cdm_text(replace(update, pc_reported=min(update.pc_reported * 4 / math.pi, 1.0)), frame="ITRF")
    return text.replace("Operator Hard Body Radius", "Exclusion Volume Radius")


def with_figures(count):
    return lambda update: re.sub(
        r"-?\d\.\d{12}e[-+]\d+", lambda term: f"{float(term[0]):.{count - 1}e}", space_track(update)
    )


def no_radius(update):
    return re.sub("COMMENT Operator Hard.*\n", "", cdm_text(update))


def esa_row(number, update):
    axes = rtn_axes(update.primary.position_m, update.primary.velocity_mps)
    row = {
        "event_id": number,
        "time_to_tca": update.days_to_tca,
        "risk": math.log10(max(update.pc_reported, 1e-30)),
    }
    row |= {
        "miss_distance": f"{update.miss_reported_m:.0f}.0",
        "relative_speed": f"{update.speed_reported_mps:.0f}.0",
    }
    for kind, name in (("position", "position_m"), ("velocity", "velocity_mps")):
        relative = axes @ (getattr(update.secondary, name) - getattr(update.primary, name))
        row |= {
            f"relative_{kind}_{axis}": f"{value:.1f}" for axis, value in zip("rtn", relative, strict=True)
        }
    for role, body in (("t", update.primary), ("c", update.secondary)):
        axis_m = 1 / (2 / np.linalg.norm(body.position_m) - body.velocity_mps @ body.velocity_mps / MU)
        momentum = np.cross(body.position_m, body.velocity_mps)
        row[f"{role}_j2k_sma"] = axis_m / 1000
        row[f"{role}_j2k_ecc"] = math.sqrt(max(1 - momentum @ momentum / (MU * axis_m), 0.0))
        row[f"{role}_j2k_inc"] = math.degrees(math.acos(momentum[2] / np.linalg.norm(momentum)))
        row[f"{role}_span"] = 2 * body.radius_m
        row[f"{role}_weighted_rms"] = body.tracking.weighted_rms
        row[f"{role}_residuals_accepted"] = body.tracking.residuals_accepted_percent
        sigmas = np.sqrt(body.cov_rtn.diagonal())
        for (i, j), key in zip(zip(*np.tril_indices(6), strict=True), RTN_KEYS, strict=True):
            name = f"sigma_{AXES[i]}" if i == j else key.lower()
            row[f"{role}_{name}"] = sigmas[i] if i == j else body.cov_rtn[i, j] / (sigmas[i] * sigmas[j])
    return row | {"c_object_type": update.secondary.object_type}


def write_esa(path, events):
    rows = [esa_row(number, update) for number, updates in enumerate(events) for update in updates]
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


def rates(name, path, **settings):
    events = closepass.load(path).events
    started = time.process_time()
    levels = [EventColour.of(event, closepass.Settings(**settings), None).level for event in events]
    colour_us = (time.process_time() - started) / len(events) * 1e6
    raised = [
        closepass.assess(e, **settings)
        for e, level in zip(events, levels, strict=True)
        if level in ("red", "yellow")
    ]
    codes = Counter(flag.code for each in raised for flag in each.warnings)
    share = sum(bool(each.warnings) for each in raised) / len(raised)
    by_code = ", ".join(f"{code} {count}" for code, count in codes.most_common())
    return name, len(raised), f"{share:.0%}", levels.count("unknown"), f"{colour_us:.0f}", by_code


def overdue():
    """NASA's history as it stood every 12 hours of each event's last week."""
    counts = Counter()
    for event in closepass.load(reference_data() / "nasa/pc_histories.csv").events:
        for days in np.arange(0.25, 7, 0.5):
            now = event.tca - timedelta(days=days)
            known = tuple(update for update in event.updates if update.created <= now)
            if known and (known[-1].pc_reported or 0.0) >= 1e-7:
                flag = EventColour.of(replace(event, updates=known), closepass.Settings(), now).overdue(now)
                kind = (
                    "fresh"
                    if not flag
                    else "overdue, a warning"
                    if flag.affects_decision
                    else "overdue, a note"
                )
                counts.update([kind, *[f"{kind}, ends red"] * ((event.latest.pc_reported or 0.0) >= 1e-4)])
    print("\nNASA's open reds and yellows:", dict(counts))


def main(count):
    events = list(population(count))
    fleet = Fleet(defaults=Satellite(radius_m=1.5))
    sizes = Sizes({updates[0].secondary.id: Size(0.1, 0.05) for updates in events})
    layouts = (
        ("Space-Track's", space_track, {}),
        ("with a fleet and sizes", space_track, {"fleet": fleet, "sizes": sizes}),
        ("7-figure covariances", with_figures(7), {}),
        ("4-figure covariances", with_figures(4), {}),
        ("No radius", no_radius, {}),
    )
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name, text_of, settings in layouts:
            path = Path(folder, "all.kvn")
            path.write_text("".join(text_of(update) for updates in events for update in updates))
            rows.append(rates(name, path, **settings))
        write_esa(path := Path(folder, "esa.csv"), events)
        rows.append(rates("ESA's full table", path))
    print_table(
        (f"Of {count} events", "Red or yellow", "Warned", "Unknown", "µs a headline", "By code"), rows
    )


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 2000)
    overdue()
