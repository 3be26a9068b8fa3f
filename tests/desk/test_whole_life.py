"""Random lives of one workspace. The outputs must agree after every step, and no colour improves uncaused.

The second test puts back faults that Closepass once had, and shows that these checks find each of them.
`CLOSEPASS_LIVES=200` runs more lives than the few that fit in a test run.
"""

import os
from dataclasses import replace
from datetime import timedelta

import pytest

from closepass import Level, Settings
from closepass.assessment import evaluation
from closepass.common.clock import Clock
from closepass.decision import colour, replacement, series
from closepass.desk import Desk, actions, desk
from closepass.desk.alerts import deciding
from closepass.fleet import Fleet
from closepass.workspace import StoredSettings
from closepass.workspace.intake import file_ingestor, rejected_files
from closepass.workspace.storage.rejected_table import RejectedTable
from closepass_dashboard.outputs import report
from tests.desk.whole_life import outputs
from tests.desk.whole_life.world import World

LIVES, STEPS = int(os.environ.get("CLOSEPASS_LIVES", "4")), 60


@pytest.fixture
def live(tmp_path, monkeypatch):
    monkeypatch.setattr(report, "_figures", lambda _: {})
    # A storm would put off an alert to a later step.
    monkeypatch.setattr(deciding, "_STORM", 1000)

    def live(seed, choose_steps=lambda world: world.steps()):
        (folder := tmp_path / str(seed)).mkdir()
        world = World(folder, seed)
        monkeypatch.setattr(Clock, "now", lambda _: world.time)
        world.open()
        try:
            checker = Checker(world)
            checker.take(world.first_messages)
            for _ in range(STEPS):
                checker.take(world.chance.choice(choose_steps(world)))
        finally:
            world.close()

    return live


class Checker:
    """Takes steps, and checks what follows against what the test itself knows of each."""

    def __init__(self, world):
        self.world, self.history = world, []
        # By the other object's id: the colour when it was last listed, and its changes of colour on record.
        self.levels, self.changes, self.listed = {}, {}, {}

    def take(self, step):
        world, since, before = self.world, self.world.time, self.listed
        self.history.append(step.__name__)
        world.time += timedelta(seconds=2)
        world.preview = None
        world.desk.refresh()
        records, known = self._records(), list(world.sent)
        allowed = step()
        came_due = world.came_due(since, known)
        for other, causes in came_due.items():
            allowed[other] = causes | allowed.get(other, set())
        assessments = {each.other.id: each for each in world.desk.assess_all()}
        self.listed = {other: each.level for other, each in assessments.items()}
        where = f"after {', '.join(self.history[-8:])} (step {len(self.history)})"

        verdicts = outputs.verdicts(world)
        for name, verdict in verdicts.items():
            assert verdict == verdicts["engine"], f"the {name} disagrees {where}"
        assert not any(each.event.simulated for each in assessments.values()), f"a sample is listed {where}"
        if step == world.restart:
            assert records == self._records(), f"a restart changed something {where}"
        if world.preview is not None and not came_due:
            changed = {
                key: self.listed.get(key)
                for key in before | self.listed
                if before.get(key) != self.listed.get(key)
            }
            assert world.preview == changed, f"the preview was wrong {where}"
        alerts = outputs.new_alerts(world)
        for other, assessment in assessments.items():
            self._check_record(assessment, allowed.get(other, set()), where)
            self._check_alerts(assessment, alerts, where)
            self.levels[other] = assessment.level
        # A hold would keep the colour right. But it is the last defence, and means that a rule has failed.
        assert not world.desk.settings.held_colours, (
            f"a colour had to be held, as it improved uncaused {where}"
        )

    def _records(self):
        desk = self.world.desk
        of_events = {
            each.id: (each.level, each.pc, desk.journal.entries(each.event)) for each in desk.assess_all()
        }
        kept = {each.arrival.sha256 for each in desk.inbox.rejected_files.all() if each.kept}
        return of_events, kept

    def _check_record(self, assessment, allowed_causes, where):
        other, level = assessment.other.id, assessment.level
        changes = [each.data for each in self.world.desk.journal.colour_changes(assessment.event)]
        new, before = changes[len(self.changes.get(other, ())) :], self.levels.get(other, level)
        self.changes[other] = changes
        assert [before, *(each["to"] for each in new)] == [*(each["from"] for each in new), level], (
            f"the record does not show the change from {before} to {level} {where}"
        )
        for change in new:
            if Level(change["to"]).rank > Level(change["from"]).rank:
                assert change["cause"] in allowed_causes, f"{other} improved uncaused {where}"

    def _check_alerts(self, assessment, alerts, where):
        own = [each for each in alerts if assessment.id in (each["event"], *each.get("events", ()))]
        of_red = [each for each in own if each["kind"] == "summary" or " red:" in each["subject"]]
        is_new_red = assessment.level is Level.RED and self.levels.get(assessment.other.id) is not Level.RED
        if is_new_red:
            assert len(of_red) == 1, f"a new red has {len(of_red)} alerts {where}"
        else:
            assert not [each for each in own if each["subject"].startswith(("New red", "Turned red"))], (
                f"a red was told again {where}"
            )
        for alert in own:
            assert alert["kind"] == "summary" or alert["level"] == assessment.level, (
                f"an alert disagrees {where}"
            )


@pytest.mark.parametrize("seed", range(LIVES))
def test_all_outputs_agree_and_every_improvement_has_its_cause(live, seed):
    live(seed)


def the_cache_forgets_the_time(patch):
    patch(evaluation, "date_has_come", lambda update, at: True)


def a_message_counts_before_its_date(patch):
    for module in (replacement, series):
        patch(module, "date_has_come", lambda update, at: True)


def the_reports_table_ignores_now(patch):
    original = report._overview

    def by_another_clock(assessments, desk):
        return original(
            [desk.assess(each.event, at=each.tca - timedelta(hours=1)) for each in assessments], desk
        )

    patch(report, "_overview", by_another_clock)


def a_restart_forgets_rejected_files(patch):
    patch(RejectedTable, "put", lambda *_: None)
    patch(rejected_files.RejectedFiles, "reload", lambda _: None)


def an_unnamed_ephemeris_is_operational(patch):
    for module in (replacement, series, colour):
        patch(module, "unconfirmed_ephemerides", lambda *_: set())


def stored_tables_keep_a_wrong_mapping(patch):
    original = actions.MapColumns.follow_up
    patch(actions.MapColumns, "follow_up", lambda self, desk: None if self.old else original(self, desk))


def green_may_lie_above_red(patch):
    patch(Fleet, "check_against", lambda *_: None)


def a_fleet_file_deletes_other_satellites(patch):
    patch(StoredSettings, "with_fleet_file", lambda self, file: replace(self, fleet=file, fleet_file=file))


def a_radius_leaves_no_entry(patch):
    patch(
        actions.Anchor, "of_object", classmethod(lambda cls, _: cls(f"lost-{os.urandom(4).hex()}", None, 0.0))
    )


def samples_join_real_events(patch):
    original = file_ingestor.read_arrival

    def read_both(*arguments, **options):
        contents = original(*arguments, **options)
        contents.updates += contents.foreign
        return contents

    patch(file_ingestor, "read_arrival", read_both)


def the_cache_forgets_a_setting(patch):
    patch(Settings, "cache_key", lambda self, event: self.fleet)


def a_red_is_told_at_every_round(patch):
    patch(deciding, "_REMEMBERED", timedelta(days=-2))


def a_colour_goes_unrecorded(patch):
    patch(Desk, "_review", lambda *_: desk.Change())


FAULTS = [
    (the_cache_forgets_the_time, "dated_ahead time_passes sound", "disagrees"),
    (a_message_counts_before_its_date, "dated_ahead sound", "improved uncaused"),
    (the_reports_table_ignores_now, "sound", "report's table disagrees"),
    (a_restart_forgets_rejected_files, "broken sound restart", "disagrees|a restart changed"),
    (an_unnamed_ephemeris_is_operational, "of_unknown_role", "improved uncaused"),
    (stored_tables_keep_a_wrong_mapping, "table", "not read again"),
    (green_may_lie_above_red, "fleet", "above red was taken"),
    (a_fleet_file_deletes_other_satellites, "fleet", "satellite was lost"),
    (a_radius_leaves_no_entry, "radius", "left no entry"),
    (samples_join_real_events, "simulated", "disagrees|a sample is listed"),
    (the_cache_forgets_a_setting, "thresholds", "disagrees"),
    (a_red_is_told_at_every_round, "sound", "told again"),
    (a_colour_goes_unrecorded, "sound", "the record does not show"),
]


@pytest.mark.parametrize(
    ("put_back", "steps", "complaint"), FAULTS, ids=[each[0].__name__ for each in FAULTS]
)
def test_the_checks_find_a_fault_that_is_put_back(live, monkeypatch, put_back, steps, complaint):
    put_back(monkeypatch.setattr)
    with pytest.raises((AssertionError, pytest.fail.Exception), match=complaint):
        live(0, lambda world: [getattr(world, name) for name in steps.split()])
