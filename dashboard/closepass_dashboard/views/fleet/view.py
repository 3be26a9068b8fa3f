"""The page for editing the fleet, and for opening a fleet file or a size table."""

from collections.abc import Callable
from typing import Any

import msgspec
import panel as pn
from markupsafe import Markup

from closepass.common.errors import InputError
from closepass.desk import Desk, requests
from closepass.desk.actions import AnalystAction
from closepass.fleet import Fleet, Satellite
from closepass.messages import object_id
from closepass.results.levels import DEFAULT_THRESHOLDS
from closepass.results.wording import count_text
from closepass_dashboard import markup
from closepass_dashboard.background import Job
from closepass_dashboard.views.base import Tool
from closepass_dashboard.views.fleet.form import BOXES, TRIAL_LABELS, in_plain_words, table_of, texts_of
from closepass_dashboard.widgets.clickable import Clickable, action
from closepass_dashboard.widgets.file_drop import FileDrop, Files
from closepass_dashboard.widgets.layout import column, row
from closepass_dashboard.widgets.text import Text

_DEFAULTS, _NEW = "defaults", "new"
_MOST_UNLISTED = 100
_BOX = {"sizing_mode": "stretch_width", "margin": (0, 10, 8, 0)}
_FORM_ROWS = (
    ("radius_m", "mass_kg"),
    ("red", "green", "target_pc"),
    ("lead_hours", "thrust_n"),
    ("area_flown", "area_braking"),
    ("blackouts",),
)


class FleetView(Tool):
    """A list of the satellites, and a form for the chosen one's size, propulsion, times and thresholds."""

    def _build(self) -> pn.Column:
        self._chosen = _DEFAULTS  # or _NEW, or "id:" and a catalogue number
        self._in_form: tuple[str, Satellite] | None = None  # what the boxes were last filled from
        self._list = Clickable(self._choose, "fleet.css", width=244, sizing_mode=None, margin=(0, 14, 0, 0))
        self._files = Clickable(self._act_on_files, "fleet.css", align="center")
        self._title, self._outcome = Text(), Text(align="center")
        self._number = pn.widgets.TextInput(label="Catalogue number", **_BOX)
        self._boxes = {
            key: pn.widgets.TextAreaInput(label=label, height=76, **_BOX)
            if key == "blackouts"
            else pn.widgets.TextInput(label=label, **_BOX)
            for key, (label, _) in BOXES.items()
        }
        # The options are plain labels, because a browser shows an option whose value is None as blank.
        self._trials = pn.widgets.Select(
            label="Ephemerides whose names do not say “operational”", options=[*TRIAL_LABELS.values()], **_BOX
        )
        self._identity = row(self._number, self._boxes["name"])
        save = pn.widgets.Button(label="Save", color="primary", margin=(0, 8, 0, 0))
        save.on_click(lambda _: self._attempt(self._save))
        self._remove = pn.widgets.Button(label="Remove", margin=(0, 8, 0, 0))
        self._remove.on_click(lambda _: self._attempt(self._forget))
        form = column(
            self._title,
            self._identity,
            *(row(*(self._boxes[key] for key in keys)) for keys in _FORM_ROWS),
            row(self._trials),
            row(save, self._remove, self._outcome),
            max_width=680,
        )
        return column(
            Text(
                markup.finding("What each satellite is, and what it can do."),
                markup.aside("Radii and thresholds set its colours; lead time and blackouts its deadlines."),
            ),
            row(
                FileDrop("Open a fleet file", lambda files: self._open(files, requests.open_fleet_file)),
                FileDrop("Open a size table", lambda files: self._open(files, requests.open_size_table)),
                self._files,
                margin=(0, 0, 10, 0),
            ),
            row(self._list, form),
        )

    def _update(self) -> None:
        fleet, sizes = self.state.settings.fleet, self.state.settings.sizes
        names, unmatched = self._names(), fleet.unmatched_keys(self.state.catalog.events)
        self._list.fill(
            Markup('<div role="listbox" aria-label="Satellites">{}</div>').format(
                markup.join(
                    self._entry(_DEFAULTS, "All satellites", "defaults"),
                    *(
                        self._entry(f"id:{key}", name, _about(key, fleet, unmatched))
                        for key, name in names.items()
                    ),
                    self._entry(_NEW, "+ Add a satellite", ""),
                )
            )
        )
        self._files.fill(
            action("download", "Save the fleet file", class_="button"),
            Markup(' <span class="muted">Sizes of {}.</span> {}').format(
                count_text(len(sizes.by_id), "object"), action("drop", "Remove the size table", class_="link")
            )
            if sizes
            else "",
        )
        # Whatever else changes on the desk, what is being typed stays.
        if self._in_form != (self._chosen, self._satellite()):
            self._fill_form(names)

    def _names(self) -> dict[str, str]:
        """Return names by catalogue number: the fleet's satellites, and then the other primaries."""
        fleet = self.state.settings.fleet
        seen = {body.id: body.name for event in self.state.catalog.events if (body := fleet.own(event)[0]).id}
        listed = {key: each.name or seen.get(key, key) for key, each in fleet.satellites.items()}
        unlisted = sorted((name, key) for key, name in seen.items() if key not in listed)[:_MOST_UNLISTED]
        return dict(sorted(listed.items(), key=lambda item: item[1])) | {key: name for name, key in unlisted}

    def _entry(self, key: str, name: str, detail: str) -> Markup:
        content = Markup('<b title="{0}">{0}</b><span class="muted">{1}</span>').format(name, detail)
        chosen = key == self._chosen
        return action(key, content, role="option", aria_selected=chosen, tabindex=0 if chosen else -1)

    def _satellite(self) -> Satellite:
        """Return the entry that is chosen in the list. It is empty for a satellite that is not set."""
        settings = self.state.settings
        if self._chosen != _DEFAULTS:
            return settings.fleet.satellites.get(self._chosen.removeprefix("id:"), Satellite())
        return self._defaults()

    def _defaults(self) -> Satellite:
        """Return the fleet's defaults, with the desk's thresholds where those are not the usual ones."""
        defaults, general = self.state.settings.fleet.defaults, self.state.settings.thresholds
        changed = {
            name: getattr(defaults.thresholds(general), name)
            for name in ("red", "green")
            if getattr(general, name) != getattr(DEFAULT_THRESHOLDS, name)
        }
        return msgspec.structs.replace(defaults, **changed)

    def _fill_form(self, names: dict[str, str]) -> None:
        self._in_form = self._chosen, self._satellite()
        is_defaults, key = self._chosen == _DEFAULTS, self._chosen.partition("id:")[2]
        # A satellite's empty box shows the value that it takes from the fleet's defaults.
        inherited = {}
        if not is_defaults:
            inherited = texts_of(self._defaults()) | {"blackouts": "", "name": names.get(key, "")}
        for name, text in texts_of(self._satellite()).items():
            self._boxes[name].param.update(
                value=text, value_input=text, placeholder=inherited.get(name) or BOXES[name][1]
            )
        self._trials.value = TRIAL_LABELS[self._satellite().uploads_trials]
        self._number.param.update(value=key, value_input=key, disabled=bool(key))
        self._identity.visible = not is_defaults
        self._remove.visible = key in self.state.settings.fleet.satellites
        title = "For every satellite that does not say otherwise" if is_defaults else names.get(key)
        self._title.show(markup.heading(title or "A new satellite"))

    def _choose(self, key: str) -> None:
        self._chosen = key
        self._outcome.show()
        self.refresh()

    def _attempt(self, request: Callable[[], AnalystAction | None]) -> None:
        """Propose what the form asks for, and say why if it is refused."""
        self._outcome.show()
        try:
            self._propose(self.state.desk, request())
        except InputError as error:
            self._refuse(str(error))

    def _propose(self, desk: Desk, change: AnalystAction | None) -> None:
        self.state.proposals.propose(desk, change, self._refuse, self._saved)

    def _saved(self) -> None:
        """Say that a change was saved. Select a satellite that was added, and leave one that has gone."""
        if self._chosen == _NEW:
            key = object_id(self._number.value.strip())
            if key in self.state.settings.fleet.satellites:
                self._chosen = f"id:{key}"
        elif self._chosen != _DEFAULTS and self._chosen.removeprefix("id:") not in self._names():
            self._chosen = _DEFAULTS
        self.refresh()
        self._outcome.show(markup.aside("Saved."))

    def _refuse(self, reason: str) -> None:
        self._outcome.show(markup.warning(f"Nothing was changed. {reason}"))

    def _save(self) -> AnalystAction | None:
        """Return the action that saves the form, or raise `InputError` if a value is refused."""
        desk = self.state.desk
        table = table_of({key: box.value for key, box in self._boxes.items()})
        if self._trials.value != TRIAL_LABELS[None]:
            table["uploads_trials"] = self._trials.value == TRIAL_LABELS[True]
        document: dict[str, Any] = desk.settings.fleet.to_dict()
        if self._chosen == _DEFAULTS:
            document["defaults"] = table
        else:
            if not self._number.value.strip():
                raise InputError("Give the satellite's catalogue number.")
            key = object_id(self._number.value.strip())
            if self._chosen == _NEW and key in document["satellites"]:
                raise InputError(f"Object {key} is in the fleet already.")
            document["satellites"][key] = table
        try:
            fleet = Fleet.from_dict(document)
        except InputError as error:
            raise InputError(in_plain_words(str(error))) from None
        thresholds = fleet.defaults.thresholds(DEFAULT_THRESHOLDS) if self._chosen == _DEFAULTS else None
        return requests.edit_fleet(desk, fleet, thresholds)

    def _forget(self) -> AnalystAction | None:
        """Return the action that removes the chosen satellite from the fleet."""
        fleet, key = self.state.desk.settings.fleet, self._chosen.removeprefix("id:")
        kept = {name: each for name, each in fleet.satellites.items() if name != key}
        return requests.edit_fleet(self.state.desk, Fleet(kept, fleet.defaults))

    def _open(self, files: Files, request: Callable[[Desk, str, bytes], AnalystAction | None]) -> None:
        """Open a file in the real workspace, even from the samples, since it is the operator's own."""
        desk = self.state.real_desk

        def propose(change: AnalystAction | None) -> None:
            self.state.show_desk(desk)
            self._propose(desk, change)

        self._outcome.show()
        if len(files) != 1:
            self._refuse("Choose one file.")
        else:
            Job(self.state.tab).start(lambda _: request(desk, *files[0]), propose, self._refuse)

    def _act_on_files(self, name: str) -> None:
        if name == "download":
            fleet = Fleet(self.state.settings.fleet.satellites, self._defaults())
            self._files.download("fleet.toml", fleet.to_bytes())
        else:
            self._attempt(lambda: requests.remove_size_table(self.state.desk))


def _about(key: str, fleet: Fleet, unmatched: list[str]) -> str:
    """Return the small text beside a satellite's name in the list."""
    if key in unmatched:
        return f"{key} · matches no object"
    return key if key in fleet.satellites else f"{key} · not set"
