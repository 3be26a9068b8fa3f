"""The robust particle filter's results as text, for both the command line and the view."""

from collections.abc import Callable

from closepass.results.wording import MISSING, distance_text, pc_text
from closepass.robust.tracking import Bound, TrackingBounds

HEADER = ("", "Lowest", "Highest")


def evidence_rows(bounds: TrackingBounds) -> list[tuple[str, str, str]]:
    """Return the rows under `HEADER`: each bound, how well it is known, and the assumptions behind it."""

    def row(label: str, text: Callable[[Bound], str]) -> tuple[str, str, str]:
        return label, text(bounds.low), text(bounds.high)

    rows = [
        row("Pc", lambda end: end.text),
        row("95% interval", lambda end: " to ".join(map(pc_text, end.confidence_interval or ())) or MISSING),
        row("Search", lambda end: "converged" if end.converged else "NOT converged"),
        row("Remaining gap", lambda end: f"{end.gap:.1e}" if end.gap else "0"),
        row("Effective particles", lambda end: f"{end.effective_size:,.0f}"),
        row("Effective hits", lambda end: f"{end.effective_hits:,.0f}"),
    ]
    for name, low in bounds.low.variance_factors.items():
        label = name.removeprefix("sensors.").replace(".", " ").replace("_", " ")
        rows.append((f"Variance: {label}", f"×{low:.3g}", f"×{bounds.high.variance_factors[name]:.3g}"))
    if bounds.planned:
        rows.append(
            row(
                "Planned values (sigmas off)",
                lambda end: ", ".join(f"{offset:+.1f}" for offset in end.planned_offsets),
            )
        )
    return rows


def method_text(bounds: TrackingBounds) -> str:
    """Say how the filter was run, and how accurate its polynomial model of the orbits is."""
    scenario = bounds.scenario
    return (
        f"{scenario.particles:,} particles, seed {scenario.seed}, hard-body radius "
        f"{distance_text(scenario.hbr_m)}. The orbits' "
        f"polynomial is of order {bounds.surrogate_order} and errs by "
        f"{bounds.surrogate_error_sigmas:.1g} sigma."
    )
