import threading

from closepass_dashboard.learning import Learner, choose_profile, learning_text, lesson, profile_in_use

from closepass.realism import Profiles
from closepass.realism.evidence.revisions import tracks_of
from closepass.realism.profiles.learning import learn
from closepass.simulation import cdm_text
from closepass.simulation.cdm_writer import SIMULATED_NOTICE
from closepass.workspace import Inbox, Workspace
from closepass_dashboard import learning
from tests.realism.simulated import archive, known_profiles


def deliver(inbox, events):
    text = "\n".join(cdm_text(update) for event in events for update in event.updates)
    assert not inbox.add("messages.kvn", text.replace(SIMULATED_NOTICE, "For a test.").encode()).rejected


def status(inbox):
    return learning_text(inbox, profile_in_use(inbox))


def test_honest_covariances_leave_the_typical_profile_in_use():
    profiles, found = learn([track for event in archive(60, 1.0) for track in tracks_of(event)])
    assert profiles is None
    assert "does not clearly beat it" in found.summary


def test_a_workspace_learns_keeps_it_and_yields_to_the_analyst(tmp_path, monkeypatch):
    events = archive(60, 4.0)
    with Workspace(tmp_path / "desk") as workspace, Inbox(workspace=workspace) as inbox:
        assert profile_in_use(inbox) is Profiles.typical()
        deliver(inbox, events[:10])
        Learner(inbox).catch_up()
        assert "needs 20 more events" in status(inbox)

        deliver(inbox, events[10:])
        learned = threading.Event()
        inbox.subscribe(lambda _: lesson(inbox).learned and learned.set())
        learner = Learner(inbox).start(after_s=0)
        assert learned.wait(120)
        learner.close()

    with Workspace(tmp_path / "desk") as workspace, Inbox(workspace=workspace) as inbox:
        in_use = profile_in_use(inbox)
        assert all(3 < each.sigma_factor < 5 for each in in_use.for_update(events[0].latest))
        assert "learned from 60 events" in status(inbox)
        fits = []
        monkeypatch.setattr(learning, "learn", lambda tracks, _: (fits.extend(tracks), learn([]))[1])
        Learner(inbox).catch_up()
        assert not fits, "nothing is new, so a restart fits nothing"

        choose_profile(inbox, known_profiles())
        assert [each.source for each in profile_in_use(inbox).profiles] == ["errors.csv"]
        choose_profile(inbox, Profiles.typical())
        assert "by choice" in status(inbox)
        choose_profile(inbox, None)
        assert profile_in_use(inbox) is in_use
