"""The fleet editor."""

from collections.abc import Callable
from typing import Any

import msgspec
import panel as pn
from markupsafe import Markup

from closepass.common.errors import InputError
from closepass.fleet import Fleet, Satellite
from closepass.messages import object_id
from closepass.results.levels import DEFAULT_THRESHOLDS
from closepass.results.wording import count_text
from closepass_dashboard import markup
from closepass_dashboard.background import Job
from closepass_dashboard.views.base import Tool
from closepass_dashboard.views.fleet.form import BOXES, table_of, texts_of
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
    """Each satellite's size, propulsion, lead time, blackouts and thresholds."""

    def _build(self) -> pn.Column:
        self._chosen = _DEFAULTS  # or _NEW, or "id:" and a catalogue number
        self._in_form: tuple[str, Satellite] | None = None
        self._list = Clickable(self._choose, "fleet.css", width=270, sizing_mode=None, margin=(0, 20, 0, 0))
        self._files = Clickable(self._act_on_files, "fleet.css", align="center")
        self._title, self._outcome = Text(), Text(align="center")
        self._number = pn.widgets.TextInput(label="Catalogue number", **_BOX)
        self._boxes = {
            key: pn.widgets.TextAreaInput(label=label, height=76, **_BOX)
            if key == "blackouts"
            else pn.widgets.TextInput(label=label, **_BOX)
            for key, (label, _) in BOXES.items()
        }
        self._identity = row(self._number, self._boxes["name"])
        save = pn.widgets.Button(label="Save", color="primary", margin=(0, 8, 0, 0))
        save.on_click(lambda _: self._attempt(self._save))
        self._remove = pn.widgets.Button(label="Remove", margin=(0, 8, 0, 0))
        self._remove.on_click(lambda _: self._attempt(self._forget))
        form = column(
            self._title,
            self._identity,
            *(row(*(self._boxes[key] for key in keys)) for keys in _FORM_ROWS),
            row(save, self._remove, self._outcome),
            max_width=680,
        )
        inbox = self.state.inbox
        return column(
            Text(
                markup.finding("What each satellite is, and what it can do."),
                markup.aside("Radii and thresholds set its colours; lead time and blackouts its deadlines."),
            ),
            row(
                FileDrop("Open a fleet file", lambda files: self._open(files, inbox.import_fleet)),
                FileDrop("Open a size table", lambda files: self._open(files, inbox.import_sizes)),
                self._files,
                margin=(0, 0, 10, 0),
            ),
            row(self._list, form),
        )

    def _update(self) -> None:
        fleet, sizes = self.state.settings.fleet, self.state.settings.sizes
        names = self._names()
        self._list.fill(
            Markup('<div role="listbox" aria-label="Satellites">{}</div>').format(
                markup.join(
                    self._entry(_DEFAULTS, "All satellites", "defaults"),
                    *(
                        self._entry(f"id:{key}", name, key if key in fleet.satellites else f"{key} · not set")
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
        """By catalogue number: the satellites that are listed, then the primaries of the events."""
        fleet = self.state.settings.fleet
        seen = {body.id: body.name for event in self.state.catalog.events if (body := fleet.own(event)[0]).id}
        listed = {key: each.name or seen.get(key, key) for key, each in fleet.satellites.items()}
        unlisted = sorted((name, key) for key, name in seen.items() if key not in listed)[:_MOST_UNLISTED]
        return dict(sorted(listed.items(), key=lambda item: item[1])) | {key: name for name, key in unlisted}

    def _entry(self, key: str, name: str, detail: str) -> Markup:
        content = Markup('<b>{}</b><span class="muted">{}</span>').format(name, detail)
        chosen = key == self._chosen
        return action(key, content, role="option", aria_selected=chosen, tabindex=0 if chosen else -1)

    def _satellite(self) -> Satellite:
        settings = self.state.settings
        if self._chosen != _DEFAULTS:
            return settings.fleet.satellites.get(self._chosen.removeprefix("id:"), Satellite())
        return self._defaults()

    def _defaults(self) -> Satellite:
        """With the thresholds of the whole desk, where they are not the usual ones."""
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
        inherited = (
            {} if is_defaults else texts_of(self._defaults()) | {"blackouts": "", "name": names.get(key, "")}
        )
        for name, text in texts_of(self._satellite()).items():
            self._boxes[name].param.update(
                value=text, value_input=text, placeholder=inherited.get(name) or BOXES[name][1]
            )
        self._number.param.update(value=key, value_input=key, disabled=bool(key))
        self._identity.visible = not is_defaults
        self._remove.visible = key in self.state.settings.fleet.satellites
        title = "For every satellite that does not say otherwise" if is_defaults else names.get(key)
        self._title.show(markup.heading(title or "A new satellite"))

    def _choose(self, key: str) -> None:
        self._chosen = key
        self._outcome.show()
        self.refresh()

    def _attempt(self, change: Callable[[], str]) -> None:
        try:
            self._outcome.show(markup.aside(change()))
        except InputError as error:
            self._outcome.show(markup.warning(f"Nothing was changed. {error}"))

    def _save(self) -> str:
        table = table_of({key: box.value for key, box in self._boxes.items()})
        document: dict[str, Any] = self.state.inbox.fleet.to_dict()
        if self._chosen == _DEFAULTS:
            fleet = Fleet.from_dict(document | {"defaults": table})
            self.state.change(fleet=fleet, thresholds=fleet.defaults.thresholds(DEFAULT_THRESHOLDS))
            return "Saved."
        if not self._number.value.strip():
            raise InputError("Give the satellite's catalogue number.")
        key = object_id(self._number.value.strip())
        if self._chosen == _NEW and key in document["satellites"]:
            raise InputError(f"Object {key} is in the fleet already.")
        document["satellites"][key] = table
        fleet, self._chosen = Fleet.from_dict(document), f"id:{key}"
        self.state.change(fleet=fleet)
        return "Saved."

    def _forget(self) -> str:
        fleet, key = self.state.inbox.fleet, self._chosen.removeprefix("id:")
        if key not in fleet.satellites:
            raise InputError("This satellite comes with the samples.")
        self._chosen = _DEFAULTS
        kept = {name: each for name, each in fleet.satellites.items() if name != key}
        self.state.change(fleet=Fleet(kept, fleet.defaults))
        return f"Object {key} was removed."

    def _open(self, files: Files, take: Callable[[str, bytes], object]) -> None:
        def refuse(reason: str) -> None:
            self.complain(f"Nothing was changed. {reason}")

        def report(_: object) -> None:
            self.refresh()
            self._outcome.show(markup.aside(f"Read {files[0][0]}."))

        if len(files) != 1:
            refuse("Choose one file.")
        else:
            Job(self.state.tab).start(lambda _: take(*files[0]), report, refuse)

    def _act_on_files(self, name: str) -> None:
        if name == "download":
            fleet = Fleet(self.state.settings.fleet.satellites, self._defaults())
            self._files.download("fleet.toml", fleet.to_bytes())
        else:
            self.change(sizes=None)
