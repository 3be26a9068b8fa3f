"""Every event's listing for one tab, kept current. The list and the overview are both drawn from it."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, NamedTuple

import param

from closepass.common.progress import Progress, silent
from closepass.messages import Catalog, Event
from closepass.results.levels import Level
from closepass.settings import Settings
from closepass.workspace import Status
from closepass_dashboard.background import Job
from closepass_dashboard.listing import Listing, listings
from closepass_dashboard.state import State

if TYPE_CHECKING:
    from closepass.desk.duty import Desk
    from closepass.desk.status import Condition

_DESK_CHECK_S = 5.0
# What a listing depends on. A slider of one view need not set off the whole list.
_BASIS = (
    *("hbr_m", "object_radii_m", "thresholds", "fleet", "sizes", "pinned_series", "adopted_trials"),
    *("realism", "trend_model", "decision_days"),
)


class News(NamedTuple):
    listing: Listing
    before: Level | None  # None if the event is new

    @property
    def text(self) -> str:
        return f"changed from {self.before} to {self.listing.level}" if self.before else "is new"

    def importance(self) -> tuple[object, ...]:
        return self.listing.level.rank, self.before is None, self.listing.severity()


def headlines(news: Iterable[News], most: int) -> list[News]:
    """The most important, and one for each pair: a formation's passes must not crowd out the rest."""
    by_pair: dict[tuple[str, str], News] = {}
    for each in sorted(news, key=News.importance):
        by_pair.setdefault((each.listing.satellite_name, each.listing.other.name), each)
    return list(by_pair.values())[:most]


class Board(param.Parameterized):
    """`on_news` gets each event that a new message has added or recoloured."""

    listings: list[Listing] = param.Parameter(doc="Worst first.")
    working: str = param.String(doc="Why the listings are out of date, while they are.")
    conditions: list[Condition] = param.List(doc="Of the desk's sources and channels.")
    archive: bool = param.Boolean(doc="Whether events from folders that earlier runs served are shown.")
    satellite: str | None = param.String(None, doc="The id of the one satellite that the list shows.")

    def __init__(
        self,
        state: State,
        on_news: Callable[[list[News]], object] | None = None,
        *,
        archive: bool = True,
        desk: Desk | None = None,
    ) -> None:
        super().__init__(archive=archive)
        self.state, self.desk, self._on_news, self._job = state, desk, on_news, Job(state.tab)
        settings = self._settings()
        self._basis = _basis(state.catalog, settings)
        self.listings = _listings(state.catalog, settings)
        state.param.watch(self._recompute, ["catalog", "settings", "stored_changed"])
        self._check_desk()

    def close(self) -> None:
        self._job.cancel()
        self.desk = None

    def _check_desk(self) -> None:
        if self.desk is not None:
            self.state.tab.call_later(_DESK_CHECK_S, self._check_desk)
            if (conditions := self.desk.conditions()) != self.conditions:
                self.conditions = conditions

    def served(self) -> list[Listing]:
        hidden = frozenset() if self.archive else self.state.inbox.archived_ids
        return [each for each in self.listings if each.event.id not in hidden]

    def not_closed(self) -> list[Listing]:
        return [each for each in self.served() if self.state.inbox.status(each.event) is not Status.CLOSED]

    def _settings(self) -> tuple[Settings, Settings]:
        return self.state.settings_for(simulated=False), self.state.settings_for(simulated=True)

    def _recompute(self, *_: object) -> None:
        catalog, settings = self.state.catalog, self._settings()
        if (basis := _basis(catalog, settings)) == self._basis:
            return
        self._basis = basis
        self._job.start(
            lambda progress: _listings(catalog, settings, progress),
            self._take,
            lambda reason: self.param.update(working=f"{reason} The list is out of date."),
            lambda share, stage: self.param.update(working=f"{stage}: {share:.0%}. The list is out of date."),
        )

    def _take(self, fresh: list[Listing]) -> None:
        before = {listing.event.id: listing for listing in self.listings}
        news = []
        for listing in fresh:
            if (old := before.get(listing.event.id)) is None:
                news += [] if listing.has_passed(self.state.clock) else [News(listing, None)]
            elif old.event is not listing.event and old.level is not listing.level:
                news.append(News(listing, old.level))
        self.param.update(listings=fresh, working="")
        if news and self._on_news:
            self._on_news(news)


def _basis(catalog: Catalog, settings: tuple[Settings, Settings]) -> tuple[object, ...]:
    return catalog, *(getattr(each, name) for each in settings for name in _BASIS)


def _listings(
    catalog: Catalog, settings: tuple[Settings, Settings], progress: Progress = silent
) -> list[Listing]:
    """Real and simulated events each under their own settings, as when they are opened."""
    real: list[Event] = []
    simulated: list[Event] = []
    for event in catalog.events:
        (simulated if event.simulated else real).append(event)
    found = listings(real, settings[0], progress) + listings(simulated, settings[1], progress)
    return sorted(found, key=Listing.severity) if real and simulated else found
