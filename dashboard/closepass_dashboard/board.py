"""Every event's assessment for one tab, kept current. The list and the overview are both drawn from it."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import param

from closepass.assessment import Assessment
from closepass.common.progress import Progress, silent
from closepass.desk import Desk
from closepass.messages import Catalog
from closepass.results.levels import Level
from closepass.settings import Settings
from closepass.workspace import Status
from closepass_dashboard.background import Job
from closepass_dashboard.state import State

if TYPE_CHECKING:
    from datetime import datetime

    from closepass.desk.runner import DeskRunner
    from closepass.desk.status import Condition

_RUNNER_CHECK_S = 5.0


class News(NamedTuple):
    """An event that has changed from the colour `before`, or that is new if that is None."""

    assessment: Assessment
    before: Level | None

    @property
    def text(self) -> str:
        return f"changed from {self.before} to {self.assessment.level}" if self.before else "is new"

    def importance(self) -> tuple[object, ...]:
        """Return a key that sorts the worst colour first, and a change of colour before a new event."""
        return self.assessment.level.rank, self.before is None, self.assessment.severity()


def most_important(news: Iterable[News], most: int) -> list[News]:
    """Return up to `most` items of news, the most important first.

    Each pair of objects gets one item, so that a pair that meets on every orbit cannot hide the others.
    """
    by_pair: dict[tuple[str, str], News] = {}
    for each in sorted(news, key=News.importance):
        by_pair.setdefault((each.assessment.ours.name, each.assessment.other.name), each)
    return list(by_pair.values())[:most]


class _Inputs(NamedTuple):
    """Everything that the list depends on. It is assessed again whenever any of this changes."""

    desk: Desk
    catalog: Catalog
    settings: Settings
    desk_settings: Settings
    at: datetime

    def assessed(self, progress: Progress = silent) -> tuple[list[Assessment], dict[str, Level]]:
        """Return the assessments, and the desk's colours of those that this tab has recoloured."""
        desk, events = self.desk, self.catalog.events
        assessments = desk.assess_all(events, self.settings, self.at, progress)
        for each in assessments:
            _ = each.advice  # This is worked out here, so that the page does not wait for it.
        if replace(self.settings, now=None) == self.desk_settings:
            return assessments, {}
        on_record = {each.id: each.level for each in desk.assess_all(events, self.desk_settings, self.at)}
        return assessments, {
            each.id: on_record[each.id] for each in assessments if on_record[each.id] is not each.level
        }


class Board(param.Parameterized):
    """The assessments of all the events that a tab shows, renewed in the background.

    `on_news` is called with the events that are new, or whose colour a message or the passing of time has
    changed. `runner` fetches messages and sends alerts, if the server has one.
    """

    assessments: list[Assessment] = param.Parameter(doc="The worst comes first.")
    working: str = param.String(doc="Why the assessments are out of date, while they are.")
    conditions: list[Condition] = param.List(doc="How the sources and the channels are doing.")
    archive: bool = param.Boolean(doc="Whether events from folders that earlier runs served are shown.")
    satellite: str | None = param.String(None, doc="The id of the one satellite that the list shows.")

    def __init__(
        self,
        state: State,
        on_news: Callable[[list[News]], object] | None = None,
        *,
        runner: DeskRunner | None = None,
    ) -> None:
        super().__init__(archive=state.archive)
        self.state, self.runner, self._on_news, self._job = state, runner, on_news, Job(state.tab)
        self._asked = self._shown = self._inputs()
        # `levels_on_record` has the desk's colour, by event id, where this tab's settings give another.
        self.assessments, self.levels_on_record = self._shown.assessed()
        state.param.watch(self._recompute, ["desk", "catalog", "settings", "clock"])
        self._check_runner()

    def close(self) -> None:
        self._job.cancel()
        self.runner = None

    def served(self) -> list[Assessment]:
        """Return the assessments, without those from folders served earlier while they are hidden."""
        hidden = frozenset() if self.archive else self.state.desk.inbox.archived_ids
        return [each for each in self.assessments if each.id not in hidden]

    def not_closed(self) -> list[Assessment]:
        return [
            each for each in self.served() if self.state.desk.journal.status(each.event) is not Status.CLOSED
        ]

    def _check_runner(self) -> None:
        if self.runner is not None:
            self.state.tab.call_later(_RUNNER_CHECK_S, self._check_runner)
            if (conditions := self.runner.conditions()) != self.conditions:
                self.conditions = conditions

    def _inputs(self) -> _Inputs:
        state = self.state
        return _Inputs(
            state.desk,
            state.catalog,
            state.settings.for_lists(),
            state.desk.settings,
            state.settings.now or state.clock,
        )

    def _recompute(self, *_: object) -> None:
        if (inputs := self._inputs()) == self._asked:
            return
        self._asked = inputs
        if inputs.desk is not self._shown.desk:  # Nothing of the other desk may stay in sight meanwhile.
            self.levels_on_record = {}
            self.param.update(assessments=[], satellite=None)

        def tell_progress(share: float, stage: str) -> None:
            if inputs._replace(at=self._shown.at) != self._shown:
                self.working = f"{stage}: {share:.0%}. The list is out of date."

        self._job.start(
            inputs.assessed,
            lambda found: self._take(inputs, *found),
            lambda reason: self.param.update(working=f"{reason} The list is out of date."),
            tell_progress,
        )

    def _take(self, inputs: _Inputs, fresh: list[Assessment], levels_on_record: dict[str, Level]) -> None:
        """Show new assessments, and announce what has changed."""
        news = self._news_in(fresh, inputs.settings) if inputs.desk is self._shown.desk else []
        self._shown, self.levels_on_record = inputs, levels_on_record
        self.param.update(assessments=fresh, working="")
        if news and self._on_news:
            self._on_news(news)

    def _news_in(self, fresh: list[Assessment], settings: Settings) -> list[News]:
        """Compare new assessments with those on show. A colour that only the settings changed is no news."""
        before = {each.id: each for each in self.assessments}
        has_same_settings = settings == self._shown.settings
        news = []
        for each in fresh:
            old = before.get(each.id)
            if old is None:
                if not each.has_passed:
                    news.append(News(each, None))
            elif old.level is not each.level and (has_same_settings or old.event is not each.event):
                news.append(News(each, old.level))
        return news
