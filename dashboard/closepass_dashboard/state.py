"""What one browser tab has selected, and the settings that belong to that tab alone."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from functools import partial
from typing import TYPE_CHECKING, Any

import param

from closepass.assessment import Assessment
from closepass.desk import Desk
from closepass.messages import Catalog, Event
from closepass.settings import Settings, settings_with
from closepass.workspace import Change, Status
from closepass_dashboard.background import Job, Tab, explain
from closepass_dashboard.desks import desk_to_show, samples_desk
from closepass_dashboard.proposals import Proposals

if TYPE_CHECKING:
    from closepass.realism import Profiles

# The settings that a tab's change passes on to the desk at once, because they cannot change a colour.
_MODELS = ("realism", "trend_model")


class State(param.Parameterized):
    """A tab's view of a desk. Views read the parameters, and change them only through the methods.

    `real_desk` holds the operator's events, and its `samples` holds the simulated ones. The tab shows the
    samples while there is no real event to show, and leaves them whenever a real message arrives. If
    `archive` is false, events from folders that earlier runs served are hidden at first, and do not count
    as something to show. `analyst` is the name that signs this tab's entries in the record. The other
    keywords are those of `closepass.assess`, and apply to this tab alone.
    """

    desk: Desk = param.ClassSelector(class_=Desk, doc="The desk that the tab shows.")
    catalog: Catalog = param.ClassSelector(class_=Catalog, default=Catalog(), instantiate=False)
    settings: Settings = param.ClassSelector(class_=Settings, default=Settings(), instantiate=False)
    clock: datetime = param.ClassSelector(class_=datetime, doc="The time at which the whole tab is assessed.")
    event: Event | None = param.ClassSelector(class_=Event, doc="The chosen event, with all its updates.")
    step: int | None = param.Integer(None, doc="The index of the update that is replayed.")
    assessment: Assessment | None = param.ClassSelector(
        class_=Assessment, doc="The event as of `step`. Time renews it only if that changes what it says."
    )
    fresh_assessment: Assessment | None = param.ClassSelector(
        class_=Assessment, doc="The same, renewed at every step of the clock, for countdowns and ages."
    )
    journal_changed: bool = param.Event()
    real_desk_changed: bool = param.Event(doc="The real desk's catalog has changed, whichever desk is shown.")
    event_opened: bool = param.Event(doc="The analyst has asked to see the chosen event.")
    record_open: bool = param.Boolean()
    view: str = param.String("summary")
    dark: bool = param.Boolean()

    def __init__(
        self,
        real_desk: Desk,
        *,
        dark: bool = False,
        analyst: str | None = None,
        archive: bool = True,
        **settings: Any,
    ) -> None:
        self.real_desk, self.analyst, self.archive, self.tab = real_desk, analyst, archive, Tab()
        own = settings_with(Settings(), **settings)
        self._own_settings = {name: getattr(own, name) for name in settings}
        desk = desk_to_show(real_desk, archive=archive)
        super().__init__(
            dark=dark,
            desk=desk,
            catalog=desk.catalog,
            settings=replace(desk.settings, **self._own_settings),
            clock=desk.now(),
        )
        # Why the chosen event has no assessment, if it has none.
        self.problem: str | None = None
        self.proposals = Proposals(self.tab, analyst, self._drop_own_settings)
        # The first assesses a newly chosen event. The second assesses it again as time passes.
        self._job, self._renewal = Job(self.tab), Job(self.tab)
        self._closed = False
        # The catalog of a view that stands alone, whose event is in no desk.
        self._lone_catalog: Catalog | None = None
        self._unsubscribers = [
            each.subscribe(partial(self._on_desk_change, each))
            for each in (real_desk, real_desk.samples)
            if each
        ]

    @classmethod
    def of_event(cls, event: Event | None, **options: Any) -> "State":
        """Return the state of a view that stands alone in a notebook, with one event and no workspace."""
        if event is None:
            return cls(Desk(), **options)
        if not isinstance(event, Event):
            raise TypeError(
                f"A view takes one event, such as load(path).events[0], not {type(event).__name__}."
            )
        state = cls(samples_desk(with_fleet=False) if event.simulated else Desk(), **options)
        state.catalog = state._lone_catalog = Catalog((event,))
        state.clock = state._time()
        state.choose(event.id, at_once=True)
        return state

    def close(self) -> None:
        self._closed = True
        self._job.cancel()
        self._renewal.cancel()
        for unsubscribe in self._unsubscribers:
            unsubscribe()

    @property
    def other_desk(self) -> Desk | None:
        """The desk that the tab does not show: the samples', or the real one."""
        return self.real_desk.samples if self.desk is self.real_desk else self.real_desk

    def show_desk(self, desk: Desk) -> None:
        """Go to the real desk or to the samples, with no event chosen."""
        if desk is not self.desk:
            self.proposals.cancel()  # Its question names events of the desk that is being left.
            settings = replace(desk.settings, **self._own_settings)
            with param.parameterized.batch_call_watchers(self):
                self.param.update(desk=desk, catalog=desk.catalog, settings=settings, clock=desk.now())
                self.choose(None)
            self.journal_changed = True

    def run_clock(self) -> None:
        """Keep countdowns, ages and advice current in a tab that nobody touches, by a step each minute."""

        def step() -> None:
            if not self._closed:
                self.step_clock()
                self.run_clock()

        self.tab.call_later(60.5 - self.desk.clock.now().second, step)

    def step_clock(self) -> None:
        """Move the tab to the desk's time, and assess the chosen event at that time.

        The views are drawn again only if the colour, the advice or a warning has changed.
        """
        if (time := self._time()) == self.clock:
            return
        self.clock = time
        if (old := self.assessment) is None or self.step is not None or old.event is not self.event:
            return

        def deliver(new: Assessment) -> None:
            if self.assessment is not old:  # The analyst has chosen something else meanwhile.
                return
            if _conclusions(new) != _conclusions(old):
                self._deliver(new)
            else:
                self.fresh_assessment = new

        work = self._assessing(old.event)
        self._renewal.start(lambda _: work(), deliver, self._fail)

    def find(self, event_id: str | None) -> Event | None:
        return next((event for event in self.catalog.events if event.id == event_id), None)

    def open_events(self) -> tuple[Event, ...]:
        """Return the events that no analyst has closed."""
        return tuple(
            each for each in self.catalog.events if self.desk.journal.status(each) is not Status.CLOSED
        )

    def choose(self, event_id: str | None, step: int | None = None, *, at_once: bool = False) -> None:
        """Select an event, as of update `step` or else its latest. `at_once` assesses it on this thread."""
        event = self.find(event_id) or self._recall(event_id)
        if event is None or step is None or not 0 <= step < len(event.updates) - 1:
            step = None
        self.param.update(event=event, step=step)
        self._job.cancel()
        self._renewal.cancel()
        if event is None:
            self._deliver(None)
            return
        work = self._assessing(event if step is None else event.as_of(step))
        if not at_once:
            self._job.start(lambda _: work(), self._deliver, self._fail)
            return
        try:
            assessment = work()
        except Exception as error:
            self._fail(explain(error))
        else:
            self._deliver(assessment)

    def open_event(self, event_id: str) -> None:
        """Choose an event, and go to its views if the page is elsewhere."""
        self._catch_up()
        self.choose(event_id)
        self.event_opened = True

    def change(self, **changes: Any) -> None:
        """Change this tab's own settings, or the desk's models.

        Raises `InputError` for a value that is refused. Whatever can change a colour for everybody goes
        through `proposals` instead.
        """
        if all(getattr(self.settings, name) == value for name, value in changes.items()):
            return
        replace(self.settings, **changes)  # This checks the values before anything is changed.
        shared = changes.keys() & _MODELS
        if not self._may_store(changes.get("realism")):
            shared.remove("realism")
            changes["realism"] = changes["realism"].or_typical()
        if shared:
            with self.desk.changing():
                if "realism" in shared:
                    self.desk.models.choose_profile(changes["realism"])
                if "trend_model" in shared:
                    self.desk.models.choose_trend_model(changes["trend_model"])
        self._own_settings = {
            name: value for name, value in (self._own_settings | changes).items() if name not in shared
        }
        self._catch_up()

    def _may_store(self, realism: "Profiles | None") -> bool:
        """Whether the desk may keep these profiles. Simulated ones alone stay out of a real workspace."""
        if realism is None or not realism.profiles or not self.desk.workspace.is_lasting:
            return True
        return not all(each.simulated for each in realism.profiles)

    def _assessing(self, event: Event) -> Callable[[], Assessment]:
        """Return the work of assessing an event as this tab shows it now, which any thread may then do."""
        desk, settings, at = self.desk, self.settings, self.settings.now or self.clock
        if self.step is not None:  # A replay stands at its last message, and knows nothing of today's record.
            settings = replace(settings, held_colours={})
            at = settings.assessment_time([event]) or at
        return lambda: desk.assess(event, settings, at).completed()

    def _time(self) -> datetime:
        return self.settings.assessment_time(self.catalog.events, self.desk.clock) or self.desk.clock.now()

    def _recall(self, event_id: str | None) -> Event | None:
        """Load a past event from the disk into the catalog, and return it. Return None if there is none."""
        event = self.desk.recall(event_id) if event_id else None
        if event is not None:
            self.catalog = self.desk.catalog
        return event

    def _deliver(self, assessment: Assessment | None) -> None:
        self.problem = None
        self.param.update(assessment=assessment, fresh_assessment=assessment)

    def _fail(self, reason: str) -> None:
        self.problem = reason
        self.param.update(assessment=None, fresh_assessment=None)
        self.param.trigger("assessment")

    def _drop_own_settings(self, names: set[str]) -> None:
        """Let what the analyst has just set for the desk replace what this tab was opened with."""
        self._own_settings = {name: value for name, value in self._own_settings.items() if name not in names}
        self._catch_up()

    def _on_desk_change(self, desk: Desk, change: Change) -> None:
        """Pass a desk's change from the thread that made it to the tab's own thread."""
        self.tab.call(lambda: self._follow(desk, change))

    def _follow(self, desk: Desk, change: Change) -> None:
        """Bring the tab up to date after a change of either desk. A real message leads to the real desk."""
        has_new_events = change.event_ids and desk.catalog.events
        if has_new_events and desk is desk_to_show(self.real_desk, archive=self.archive):
            self.show_desk(desk)
        if desk is self.real_desk and change.catalog:
            self.real_desk_changed = True
        if desk is self.desk:
            if change.catalog or change.settings or change.event_ids:
                self._catch_up()
            if change.journal:
                self.journal_changed = True

    def _catch_up(self) -> None:
        """Take the desk's catalog, settings and time, and assess the chosen event again if need be."""
        catalog, settings = (
            self._lone_catalog or self.desk.catalog,
            replace(self.desk.settings, **self._own_settings),
        )
        event, has_same_settings = self.event, settings == self.settings
        with param.parameterized.batch_call_watchers(self):
            self.param.update(catalog=catalog, settings=self.settings if has_same_settings else settings)
            if event is None or (has_same_settings and self.find(event.id) is event):
                self.step_clock()
                return
            self.clock = self._time()
        self.choose(event.id, self.step)


def _conclusions(assessment: Assessment) -> tuple[object, ...]:
    """Return what must stay the same for the views to go on showing an earlier assessment."""
    advice = assessment.advice
    is_late = advice.days_left is not None and advice.days_left < 0
    warnings = {flag.code for flag in assessment.warnings}
    return assessment.level, assessment.pc, advice.action, is_late, warnings
