"""The trend of one event."""

from dataclasses import asdict, dataclass
from typing import Any

from numpy.typing import ArrayLike

from closepass.errors import Unavailable
from closepass.levels import DEFAULT_THRESHOLDS, Thresholds
from closepass.results import Flag, Result, jsonable
from closepass.trend.history import History
from closepass.trend.vertex import VertexFit, fit_vertex
from closepass.wording import percent_text


@dataclass(frozen=True, eq=False, repr=False)
class Trend(Result):
    """Where Pc has been and where it is going."""

    history: History
    vertex: VertexFit | None
    flags: tuple[Flag, ...]

    @property
    def summary(self) -> str:
        if self.vertex is None:
            return self.flags[0].text
        return f"The vertex model's chance that the peak has passed is {percent_text(self.vertex.p_peak_passed)}."

    def to_dict(self) -> dict[str, Any]:
        vertex = self.vertex
        return jsonable(
            {
                "peak_days_to_tca": vertex and asdict(vertex.peak_days_to_tca),
                "peak_log10_pc": vertex and asdict(vertex.peak_log10_pc),
                "p_peak_passed": vertex and vertex.p_peak_passed,
                "flags": self.flags,
            }
        )


def analyse_trend(
    days_to_tca: ArrayLike,
    log10_pc: ArrayLike,
    *,
    model: Any = None,
    thresholds: Thresholds = DEFAULT_THRESHOLDS,
    decision_days: float = 2.0,
) -> Trend:
    history = History.of(days_to_tca, log10_pc)
    if len(history) < 2:
        raise Unavailable("trend_needs_two_updates", "A trend needs two updates with a Pc, made before TCA.")
    try:
        return Trend(history, fit_vertex(history), ())
    except Unavailable as reason:
        return Trend(history, None, (reason.flag,))
