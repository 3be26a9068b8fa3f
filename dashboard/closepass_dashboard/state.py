"""The one owner of a browser tab's selection and settings."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from typing import Any

import param

from closepass.assessment import Assessment, assess, settings_with
from closepass.messages import Catalog, Event
from closepass.settings import Settings
from closepass.workspace import Change, Inbox, Status
from closepass_dashboard.background import Job, Tab, explain
from closepass_dashboard.stored_settings import STORED, store_settings, stored_settings

_MINUTE = timedelta(minutes=1)


class State(param.Parameterized):
    """Views read the parameters, and change them only through the methods."""

    catalog: Catalog = param.ClassSelector(class_=Catalog, default=Catalog(), instantiate=False)
    settings: Settings = param.ClassSelector(class_=Settings, default=Settings(), instantiate=False)
    event: Event | None = param.ClassSelector(class_=Event, doc="The chosen event, with all its updates.")
    step: int | None = param.Integer(None, doc="The index of the update that is replayed.")
    assessment: Assessment | None = param.ClassSelector(class_=Assessment, doc="The event as of `step`.")
    journal_changed: bool = param.Event()
    stored_changed: bool = param.Event(doc="A setting that all tabs share has changed.")
    event_opened: bool = param.Event(doc="The analyst has asked to see the chosen event.")
    clock: datetime = param.ClassSelector(class_=datetime, doc="Moves once a minute, after `run_clock`.")
    record_open: bool = param.Boolean()
    view: str = param.String("summary")
    dark: bool = param.Boolean()

    def __init__(
        self, inbox: Inbox, *, dark: bool = False, analyst: str | None = None, **settings: Any
    ) -> None:
        super().__init__(dark=dark, catalog=inbox.catalog, clock=_this_minute())
        self.inbox, self.analyst, self.tab = inbox, analyst, Tab()
        self.problem: str | None = None
        own = settings_with(Settings(), **settings)
        self._own = {name: getattr(own, name) for name in settings}
        self._job, self._review = Job(self.tab), Job(self.tab)
        self._closed = False
        self.settings = self._settings_for(None)
        self._unsubscribe = inbox.subscribe(lambda change: self.tab.call(lambda: self._follow(change)))

    @classmethod
    def of_event(cls, event: Event | None, **options: Any) -> "State":
        if event is None:
            return cls(Inbox(), **options)
        if not isinstance(event, Event):
            raise TypeError(
                f"A view takes one event, such as load(path).events[0], not {type(event).__name__}."
            )
        state = cls(Inbox(), **options)
        state.catalog = Catalog((event,))
        state.choose(event.id, at_once=True)
        return state

    def close(self) -> None:
        self._closed = True
        self._job.cancel()
        self._review.cancel()
        self._unsubscribe()

    def run_clock(self) -> None:
        """Keep countdowns, ages and advice current in a tab that nobody touches."""
        if not self._closed:
            self.set_clock(_this_minute())
            self.tab.call_later((self.clock - datetime.now(UTC)).total_seconds(), self.run_clock)

    def set_clock(self, clock: datetime) -> None:
        """Views start again only if the passing of time has changed the colour, the advice or a warning."""
        if clock == self.clock:
            return
        self.clock = clock
        if (old := self.assessment) is None or self.step is not None or self.now(old.event) != clock:
            return

        def deliver(new: Assessment) -> None:
            if self.assessment is old and _gist(new) != _gist(old):
                self._deliver(new)

        settings = self._as_of_now(old.event)
        self._review.start(lambda _: assess(old.event, settings), deliver, self._fail)

    def find(self, event_id: str | None) -> Event | None:
        return next((event for event in self.catalog.events if event.id == event_id), None)

    def open_events(self) -> tuple[Event, ...]:
        return tuple(event for event in self.catalog.events if self.inbox.status(event) is not Status.CLOSED)

    def now(self, event: Event | None = None) -> datetime | None:
        """The time at which `event` is judged: the clock, in whole minutes.

        A simulated event, and one that is being replayed, stands at its newest message. An undated one has
        no time. The assessment's own is in its settings.
        """
        if event is not None and (event.simulated or event.tca is None or self._is_replay(event)):
            return max(filter(None, (update.time for update in event.updates)), default=None)
        return max(self.clock, _this_minute())

    def _is_replay(self, event: Event) -> bool:
        return (
            self.step is not None
            and self.event is not None
            and self.event.id == event.id
            and (event is not self.event)
        )

    def choose(self, event_id: str | None, step: int | None = None, *, at_once: bool = False) -> None:
        """Select an event, as of update `step` or else its latest."""
        event = self.find(event_id) or self._recall(event_id)
        if event is None or step is None or not 0 <= step < len(event.updates) - 1:
            step = None
        self.param.update(event=event, step=step, settings=self._settings_for(event))
        self._assess(at_once)

    def open_event(self, event_id: str) -> None:
        """Choose an event, and go to its views if the page is elsewhere."""
        self.choose(event_id)
        self.event_opened = True

    def settings_for(self, *, simulated: bool) -> Settings:
        """This tab's settings for real events, or for simulated ones."""
        return Settings(**(stored_settings(self.inbox, simulated=simulated) | self._own))

    def change(self, **changes: Any) -> None:
        """Change settings. Raises `InputError` for a value that is refused or cannot be saved."""
        if all(getattr(self.settings, name) == value for name, value in changes.items()):
            return
        replace(self.settings, **changes)
        store_settings(self.inbox, changes, author=self.analyst)
        self._own = {
            name: value for name, value in (self._own | changes).items() if name not in STORED & {*changes}
        }
        self._choose_again()

    def _choose_again(self) -> None:
        self.choose(self.event.id if self.event else None, self.step)

    def _settings_for(self, event: Event | None) -> Settings:
        settings = self.settings_for(simulated=event is not None and event.simulated)
        return self.settings if settings == self.settings else settings

    def _recall(self, event_id: str | None) -> Event | None:
        """From the disk, where past events stay."""
        event = self.inbox.recall(event_id) if event_id else None
        if event is not None:
            self.catalog = self.inbox.catalog
        return event

    def _as_of_now(self, event: Event) -> Settings:
        return replace(self.settings, now=self.settings.now or self.now(event))

    def _assess(self, at_once: bool) -> None:
        self._job.cancel()
        self._review.cancel()
        if self.event is None:
            self._deliver(None)
            return
        event = self.event if self.step is None else self.event.as_of(self.step)
        settings = self._as_of_now(event)
        if not at_once:
            self._job.start(lambda _: assess(event, settings), self._deliver, self._fail)
            return
        try:
            assessment = assess(event, settings)
        except Exception as error:
            self._fail(explain(error))
        else:
            self._deliver(assessment)

    def _deliver(self, assessment: Assessment | None) -> None:
        self.problem = None
        self.assessment = assessment

    def _fail(self, reason: str) -> None:
        self.problem = reason
        self.assessment = None
        self.param.trigger("assessment")

    def _follow(self, change: Change) -> None:
        if change.catalog and self.catalog is not self.inbox.catalog:
            self.catalog = self.inbox.catalog
        event_changed = self.event is not None and self.find(self.event.id) is not self.event
        if event_changed or (change.settings and self._settings_for(self.event) is not self.settings):
            self._choose_again()
        if change.journal:
            self.journal_changed = True
        if change.settings:
            self.stored_changed = True


def _this_minute() -> datetime:
    """Rounded up, so that a message that has just come is not from the future."""
    return datetime.now(UTC).replace(second=0, microsecond=0) + _MINUTE


def _gist(assessment: Assessment) -> tuple[object, ...]:
    advice = assessment.advice
    is_late = advice.days_left is not None and advice.days_left < 0
    return (
        assessment.level,
        assessment.pc,
        advice.action,
        is_late,
        {flag.code for flag in assessment.warnings},
    )
