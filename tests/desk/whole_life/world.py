"""One workspace with a page and alerts over it, and all that can happen to it."""

import uuid
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from random import Random

import pytest

from closepass import InputError, Thresholds
from closepass.desk import requests
from closepass.desk.actions import MapColumns
from closepass.desk.store import DeskStore
from closepass.fleet import Fleet, Satellite
from closepass.simulation.cdm_writer import SIMULATED_NOTICE
from closepass.workspace import Workspace
from closepass_dashboard.board import Board
from closepass_dashboard.desks import open_desk
from closepass_dashboard.state import State
from tests.messages.made_up import kvn, message

START = datetime(2031, 3, 3, 12, tzinfo=UTC)
TCA = START + timedelta(days=40)
OTHERS = ("90002", "90003")
IN_A_TABLE = "90009"
MISS_M = {"red": 20, "yellow": 110, "green": 900}
OPERATIONAL = "MEME_90001_ALPHA_0621200_operational_x"
COLUMNS = {"primary_id": "us", "secondary_id": "them", "created": "made", "tca": "when"}
TABLE_PC = {"risk": 8e-3, "floor": 1e-12}


@dataclass(frozen=True)
class Sent:
    """A message as the test knows it, apart from anything that Closepass makes of it."""

    other: str
    level: str
    created: datetime
    message_id: str
    originator: str = "CSPOC"
    ephemeris: str = "NONE"

    @property
    def data(self):
        created, miss_m = f"{self.created:%Y-%m-%dT%H:%M:%S}.000", MISS_M[self.level]
        header = {
            "CREATION_DATE": created,
            "ORIGINATOR": self.originator,
            "MESSAGE_ID": self.message_id,
            "TCA": f"{TCA:%Y-%m-%dT%H:%M:%S}.000",
            "MISS_DISTANCE": f"{miss_m} [m]",
            "COLLISION_PROBABILITY": None,
        }
        first = {"OBJECT_DESIGNATOR": "90001", "EPHEMERIS_NAME": self.ephemeris}
        second = {"OBJECT_DESIGNATOR": self.other, "X": f"{7000.25 + miss_m / 1000:.6f} [km]"}
        both = {"TIME_LASTOB_START": created, "TIME_LASTOB_END": created, "HBR": "5 [m]"}
        return kvn(message(header, first=first, second=second, both=both)).encode()


class World:
    """Each step returns the objects whose events it may rightly improve, each with the causes it may give.

    `time` stands in for every clock in Closepass.
    """

    def __init__(self, folder, seed):
        self.folder, self.chance, self.time = folder, Random(seed), START
        self.sent, self.undoable = [], []
        # The colours that the last step was said to lead to, if it was an analyst's.
        self.preview = None
        (folder / "served").mkdir()

    def open(self):
        self.workspace = Workspace(self.folder / "workspace")
        self.desk = open_desk([self.folder / "served"], self.workspace)
        self.store = DeskStore(self.folder / "workspace")
        self.state = State(self.desk)
        self.board = Board(self.state)

    def close(self):
        self.state.close()
        self.store.close()
        self.workspace.close()

    def first_messages(self):
        for other, ephemeris in zip(OTHERS, ("NONE", str(uuid.UUID(int=1))), strict=True):
            self._deliver(
                self._new(other=other, level="red", created=START - timedelta(hours=9), ephemeris=ephemeris)
            )
        self.time += timedelta(seconds=1)
        return {}

    def steps(self):
        messages = self.sound, self.sound, self.broken, self.repeated, self.corrected, self.dated_ahead
        roles = self.trial, self.of_unknown_role, self.simulated, self.table
        time = self.restart, self.restart, self.time_passes, self.time_passes, self.served_files_are_deleted
        analyst = self.withdraw, self.dismiss, self.radius, self.thresholds, self.fleet, self.choose_series
        return *messages, *roles, *time, *analyst, self.confirm, self.undo

    # Messages

    def sound(self):
        series = self.chance.choice([{}, {}, {"ephemeris": OPERATIONAL}, {"originator": "EUSST"}])
        age = timedelta(minutes=self.chance.choice((0, 0, 0, 30, 600)))
        sent = self._deliver(self._new(created=self.time - age, **series))
        return {sent.other: {"message", "lapse"}}

    def broken(self):
        self._send(self._new().data.replace(b"X_DOT", b"X_DIT"))
        return {}

    def repeated(self):
        self._send(self.chance.choice(self.sent).data + b"\n" * self.chance.randrange(3))
        return {}

    def corrected(self):
        original = self.chance.choice(self.sent[len(OTHERS) :] or self.sent)
        level = self.chance.choice([each for each in MISS_M if each != original.level])
        correction = self._deliver(Sent(**vars(original) | {"level": level}))
        # A correction speaks for its own ephemeris, whatever that is.
        return {correction.other: {"message", "lapse"}} if correction.created <= self.time else {}

    def dated_ahead(self):
        ahead = self.chance.choice([timedelta(minutes=8), timedelta(hours=5), timedelta(days=2)])
        series = self.chance.choice([{}, {}, {"ephemeris": OPERATIONAL}])
        self._deliver(self._new(created=self.time + ahead, **series))
        return {}

    def trial(self):
        self._deliver(self._new(ephemeris=f"ALPHA_special_{len(self.sent)}"))
        return {}

    def of_unknown_role(self):
        self._deliver(self._new(ephemeris=str(uuid.UUID(int=self.chance.getrandbits(128)))))
        return {}

    def simulated(self):
        comment = f"COMMENT {SIMULATED_NOTICE}\nCREATION_DATE".encode()
        self._send(self._new().data.replace(b"CREATION_DATE", comment, 1))
        assert self.desk.samples.catalog.events
        return {}

    def table(self):
        """A table comes with two columns that could be Pc, and the analyst picks one, or the other."""
        old = next(iter(self.desk.stored.column_mappings), None)
        if old is None:
            row = f"90001,{IN_A_TABLE},{START:%FT%T},{TCA:%FT%T},{TABLE_PC['risk']},{TABLE_PC['floor']}"
            self.desk.add("own.csv", f"us,them,made,when,risk,floor\n{row}\n".encode())
            if not any(each.table for each in self.desk.catalog.rejected):  # It has been dismissed.
                return {}
        header = "floor" if old is None or old["pc"] == "risk" else "risk"
        allowed = self._act(MapColumns(old, COLUMNS | {"pc": header}))
        pcs = [each.pc for each in self.desk.assess_all() if each.other.id == IN_A_TABLE]
        assert pcs == [TABLE_PC[header]], "the stored table was not read again"
        return allowed

    # Time

    def restart(self):
        self.close()
        self.open()
        return {}

    def time_passes(self):
        self.time += self.chance.choice([timedelta(minutes=9), timedelta(hours=6), timedelta(hours=30)])
        self.desk.refresh()
        return {}

    def served_files_are_deleted(self):
        for file in (self.folder / "served").iterdir():
            file.unlink()
        self.desk.refresh()
        return {}

    # The analyst

    def withdraw(self):
        event = self._event()
        later = [each for each in event.updates if each.created > START - timedelta(hours=9)]
        return (
            self._act(requests.withdraw_message(self.desk, self.chance.choice(later), "No.")) if later else {}
        )

    def dismiss(self):
        return self._act(requests.dismiss(self.desk.inbox.rejected_files.all()))

    def radius(self):
        event, radius_m = self._event(), self.chance.choice([None, 0.01, 60.0])
        body, before = event.secondary, self.desk.journal.entries(event)
        allowed = self._act(action := requests.set_radius(self.desk, body, radius_m))
        texts = [each.text for each in self.desk.journal.entries(event) if each not in before]
        assert action is None or action.text in texts, "the radius left no entry"
        return allowed

    def thresholds(self):
        choices = Thresholds(), Thresholds(red=1e-6, green=1e-9), Thresholds(red=1e-2, green=1e-4)
        return self._act(requests.set_thresholds(self.desk, self.chance.choice(choices)))

    def fleet(self):
        fleet, kind = self.desk.settings.fleet, self.chance.randrange(3)
        if kind == 0:
            crossed = Fleet({**fleet.satellites, "90001": Satellite(green=0.5)})
            try:
                self.desk.apply(requests.edit_fleet(self.desk, crossed))
            except InputError:
                return {}
            pytest.fail("a green threshold above red was taken")
        if kind == 1:
            return self._act(
                requests.edit_fleet(self.desk, Fleet({**fleet.satellites, "7": Satellite(name="BY HAND")}))
            )
        file = f'version = 1\n[satellites.90001]\nname = "OURS"\nradius_m = {self.chance.choice((0.5, 40))}'
        allowed = self._act(requests.open_fleet_file(self.desk, "fleet.toml", file.encode()))
        assert ("7" in self.desk.settings.fleet.satellites) == ("7" in fleet.satellites), (
            "a satellite was lost"
        )
        return allowed

    def choose_series(self):
        event = self._event()
        update = self.chance.choice(event.updates)
        name = self.chance.choice([update.series, None])
        return self._act(
            (requests.adopt_trial if update.trial else requests.pin_series)(self.desk, event, name)
        )

    def confirm(self):
        names = [each.ephemeris for each in self.sent if "-" in each.ephemeris]
        return self._act(requests.confirm_ephemerides(self.desk, names[-1:]))

    def undo(self):
        if not self.undoable:
            return {}
        number = self.undoable.pop()
        return self._act(self.desk.undoing(number), undoes=number)

    def came_due(self, since, known):
        """Return what the passing of time since then may improve, by the `known` messages of that time."""
        return {each.other: {"message", "lapse"} for each in known if since < each.created <= self.time}

    def _act(self, action, undoes=None):
        if action is None:
            return {}
        self.preview = {each.assessment.other.id: each.after for each in self.desk.preview(action)}
        number = self.desk.apply(action, "ana", undoes=undoes)
        if undoes is None:
            self.undoable.append(number)
        return {other: {"analyst"} for other in self.preview}

    def _event(self):
        other = self.chance.choice(OTHERS)
        return next(event for event in self.desk.catalog.events if event.secondary.id == other)

    def _new(self, **fields):
        level = self.chance.choice(("red", "yellow", "green", "green"))
        usual = {"other": self.chance.choice(OTHERS), "level": level, "created": self.time}
        return Sent(message_id=f"M{self.chance.getrandbits(40)}", **usual | fields)

    def _deliver(self, sent):
        self.sent.append(sent)
        self._send(sent.data)
        return sent

    def _send(self, data):
        name = f"{self.chance.getrandbits(40)}.cdm"
        if self.chance.random() < 0.5:
            self.desk.add(name, data)
        else:
            (self.folder / "served" / name).write_bytes(data)
            self.desk.refresh()
