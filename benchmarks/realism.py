"""Covariance realism: accuracy on NASA's residuals and on simulations, and the cost of a catalogue."""

import time
from functools import partial
from itertools import chain

import numpy as np

from benchmarks.harness import best_seconds, print_table, reference_data
from closepass.batch import IN_PROCESS
from closepass.fleet import hard_body
from closepass.messages import load, read_residuals
from closepass.probability import collision_risk
from closepass.realism import (
    Evidence,
    FitOptions,
    MixtureKind,
    Profiles,
    Role,
    Whitener,
    fit_profiles,
    miss_jumps,
    realistic_pc,
)
from closepass.realism.evidence.revisions import tracks_of
from closepass.realism.profiles.learning import learn
from closepass.realism.profiles.profile import NOMINAL
from closepass.realism.whitening.whiteners import MODELS, in_typical_gaps, whiten_series
from tests.realism import simulated

NASA_FACTORS = {"realistic": 1.0, "oversized": 0.25, "undersized": 3.0, "heavy_tailed": 0.54}
ERRORS = 1260
CATALOGUE_OBJECTS, CATALOGUE_HORIZONS = 17_865, 5


def nasa_profiles(name: str, role: Role) -> Profiles:
    evidence = Evidence.from_paths([reference_data() / "nasa" / "residuals" / f"{name}.csv"])
    return fit_profiles(evidence.residuals, options=FitOptions(apply_to=role))


def nasa_residuals() -> None:
    rows = []
    for name, published in NASA_FACTORS.items():
        (profile,) = nasa_profiles(name, Role.SECONDARY).profiles
        scores = (
            f"{each.cramer_von_mises:.2f} / {each.log_likelihood:.2f}" for each in profile.scores.values()
        )
        rows.append((name, f"{profile.sigma_factor:.3f}", f"{published} ± 5%", *scores))
    print("Held-out scores are Cramér-von Mises / log-likelihood an error.\n")
    print_table(("NASA's set", "Sigma factor", "NASA's", NOMINAL, *MixtureKind), rows)


def nasa_conjunctions() -> None:
    updates = [event.latest for event in load(reference_data() / "nasa" / "conjunctions").events]
    risks = [(update, collision_risk(update, hard_body(update))) for update in updates]
    realistic, heavy = nasa_profiles("realistic", Role.SECONDARY), nasa_profiles("heavy_tailed", Role.BOTH)
    rows: list[tuple[str, ...]] = []
    for method in MixtureKind:
        ratios = [realistic_pc(update, risk, realistic, method=method).pc / risk.pc for update, risk in risks]
        times_ms = [
            1e3 * best_seconds(partial(realistic_pc, *each, heavy, method=method), 1) for each in risks
        ]
        spread = "{:.2f} ({:.2f} to {:.2f})".format(*np.quantile(ratios, [0.5, 0, 1]))
        rows.append((method, spread, f"{np.median(times_ms):.1f} ms", f"{max(times_ms):.0f} ms"))
    typical = [partial(realistic_pc, *each, Profiles.typical()) for each in risks]
    ratios = [work().pc / work().nominal_pc for work in typical]
    times_ms = [1e3 * best_seconds(work, 1) for work in typical]
    spread = "{:.2f} ({:.2f} to {:.2f})".format(*np.quantile(ratios, [0.5, 0, 1]))
    rows.append(("the typical profile", spread, f"{np.median(times_ms):.2f} ms", f"{max(times_ms):.0f} ms"))
    header = f"{len(risks)} real conjunctions", "Pc over nominal, realistic set: median (range)"
    print_table((*header, "Time with both objects profiled: median", "Slowest"), rows)


def whitening() -> None:
    generator = np.random.default_rng(0)
    days = simulated.irregular_days(ERRORS, generator)
    times = in_typical_gaps(days)
    errors = np.hstack([simulated.draw(simulated.KNOWN, ERRORS, generator) for _ in range(6)])
    series = [simulated.correlated(errors, days, name) for name in simulated.CORRELATIONS]
    rows = [("none", *(f"{simulated.share_outside_band(z):.0%}" for z in series), "", "", "")]
    for model in Whitener:
        count = 2 if model is Whitener.HODLR else errors.shape[1]
        whitened = [np.transpose([whiten_series(each, times, model) for each in z.T[:count]]) for z in series]
        shares = (f"{simulated.share_outside_band(z):.0%}" for z in whitened)
        short_s, long_s = (likelihood_seconds(model, size) for size in (ERRORS, 16 * ERRORS))
        rows.append(
            (
                model.label,
                *shares,
                count,
                f"{short_s * 1e3:.2f} ms",
                f"{np.log(long_s / short_s) / np.log(16):.2f}",
            )
        )
    print(
        f"Lags outside the 95% band after whitening {ERRORS:,} errors at irregular times (the ideal is 5%).\n"
    )
    print_table(("Model", *simulated.CORRELATIONS, "Series each", "One likelihood", "Power of N"), rows)


def likelihood_seconds(model: Whitener, count: int) -> float:
    generator = np.random.default_rng(0)
    times = in_typical_gaps(simulated.irregular_days(count, generator))
    form = MODELS[model]
    work = partial(
        form.whiten,
        np.array(form.start(-1.5), float),
        times,
        generator.standard_normal(count),
        np.empty(count),
    )
    return best_seconds(work, 3)


def archives() -> None:
    rows = []
    for true_factor in 1.0, 2.0:
        profiles = fit_profiles(
            events=simulated.archive(300, true_factor, seed=int(true_factor)), workers=IN_PROCESS
        ).profiles
        factors = [each.sigma_factor for each in profiles]
        rows.append((f"{true_factor:g}", len(profiles), f"{min(factors):.2f} to {max(factors):.2f}"))
    print_table(("True sigma factor, 300 simulated events of 6 updates", "Profiles", "Fitted factors"), rows)


def jumps_and_learning() -> None:
    rows = []
    for true_factor in 1.0, 1.5, 2.0, 3.0:
        events = simulated.archive(300, true_factor, seed=int(true_factor))
        histories = (
            [(each, collision_risk(each, hard_body(each))) for each in event.updates] for event in events
        )
        accused = np.mean([miss_jumps(history).too_small for history in histories])
        tracks = [list(tracks_of(event)) for event in events]
        counts = (count for count in (30, 60, 120, 300) if learn([*chain(*tracks[:count])])[0])
        rows.append((f"{true_factor:g}", f"{accused:.1%}", next(counts, "not by 300")))
    header = "Events whose jumps say too small", "Events until a profile is learned (of 30, 60, 120, 300)"
    print_table(("True sigma factor, 300 simulated events of 6 updates", *header), rows)


def catalogue() -> None:
    """Unit costs on simulated objects of the size of one of Elrod's examples."""
    generator = np.random.default_rng(0)
    tables = []
    for _ in range(8):
        days = simulated.irregular_days(ERRORS, generator)
        tables.append(
            simulated.residuals(
                simulated.correlated(simulated.draw(simulated.KNOWN, ERRORS, generator), days, "smooth"), days
            )
        )
    start = time.process_time()
    fitted = [fit_profiles([table], workers=IN_PROCESS) for table in tables]
    text = simulated.csv_text(tables[0]).encode()
    unit_s = {
        "Whiten, fit three mixtures, cross-validate": (time.process_time() - start) / len(tables),
        "Read the rows": best_seconds(lambda: read_residuals("errors.csv", text)),
        "Write the profile": best_seconds(fitted[0].to_bytes),
    }
    count, size = CATALOGUE_OBJECTS * CATALOGUE_HORIZONS, len(fitted[0].to_bytes())
    rows = [
        (name, f"{each * 1e3:.0f} ms", f"{each * count / 3600:.1f} core-hours")
        for name, each in unit_s.items()
    ]
    rows.append(("Profile file", f"{size / 1e3:.0f} kB", f"{size * count / 1e9:.1f} GB"))
    whole = f"Projected for {CATALOGUE_OBJECTS:,} objects at {CATALOGUE_HORIZONS} horizons"
    print_table(("Step", f"One profile of {ERRORS:,} errors", whole), rows)


def main() -> None:
    for part in nasa_residuals, nasa_conjunctions, whitening, archives, jumps_and_learning, catalogue:
        part()


if __name__ == "__main__":
    main()
