import threading

from closepass.desk import Desk, learning
from closepass.desk.learning import Learner
from closepass.realism import Profiles
from closepass.realism.evidence.revisions import tracks_of
from closepass.realism.profiles.learning import learn
from closepass.simulation import cdm_text
from closepass.simulation.cdm_writer import SIMULATED_NOTICE
from closepass.workspace import Workspace
from tests.realism.simulated import archive, known_profiles


def deliver(desk, events):
    text = "\n".join(cdm_text(update) for event in events for update in event.updates)
    assert not desk.add("messages.kvn", text.replace(SIMULATED_NOTICE, "For a test.").encode()).rejected


def choose_profile(desk, profiles):
    with desk.changing():
        desk.models.choose_profile(profiles)


def status(desk):
    return desk.models.profile_text(desk.settings.realism)


def test_honest_covariances_leave_the_typical_profile_in_use():
    profiles, found = learn([track for event in archive(60, 1.0) for track in tracks_of(event)])
    assert profiles is None
    assert "does not clearly beat it" in found.summary


def test_a_workspace_learns_keeps_it_and_yields_to_the_analyst(tmp_path, monkeypatch):
    events = archive(60, 4.0)
    with Workspace(tmp_path / "desk") as workspace, Desk(workspace=workspace) as desk:
        assert desk.settings.realism is Profiles.typical()
        deliver(desk, events[:10])
        Learner(desk).catch_up()
        assert "needs 20 more events" in status(desk)

        deliver(desk, events[10:])
        learned = threading.Event()
        desk.subscribe(lambda _: desk.models.fit_status().learned and learned.set())
        learner = Learner(desk).start(after_s=0)
        assert learned.wait(120)
        learner.close()

    with Workspace(tmp_path / "desk") as workspace, Desk(workspace=workspace) as desk:
        in_use = desk.settings.realism
        assert all(3 < each.sigma_factor < 5 for each in in_use.for_update(events[0].latest))
        assert "learned from 60 events" in status(desk)
        fits = []
        monkeypatch.setattr(learning, "learn", lambda tracks, _: (fits.extend(tracks), learn([]))[1])
        Learner(desk).catch_up()
        assert not fits, "nothing is new, so a restart fits nothing"

        choose_profile(desk, known_profiles())
        assert [each.source for each in desk.settings.realism.profiles] == ["errors.csv"]
        choose_profile(desk, Profiles.typical())
        assert "by choice" in status(desk)
        choose_profile(desk, None)
        assert desk.settings.realism.profiles is in_use.profiles
