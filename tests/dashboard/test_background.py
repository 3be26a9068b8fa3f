import asyncio
import threading

from closepass.common.errors import InputError
from closepass_dashboard.background import Job, Tab


def test_a_stale_result_never_overwrites_a_newer_one():
    async def scenario():
        job, delivered = Job(Tab()), asyncio.Queue()
        release, slow_thread = threading.Event(), asyncio.Queue()
        loop = asyncio.get_running_loop()

        def slow(progress):
            loop.call_soon_threadsafe(slow_thread.put_nowait, threading.current_thread())
            release.wait()
            return "old"

        job.start(slow, delivered.put_nowait, delivered.put_nowait)
        job.start(lambda progress: "new", delivered.put_nowait, delivered.put_nowait)
        first = await delivered.get()
        release.set()
        await asyncio.to_thread((await slow_thread.get()).join)
        return first, delivered.qsize()

    assert asyncio.run(scenario()) == ("new", 0)


def test_cancelling_stops_the_work_at_its_next_report():
    job, reached = Job(Tab()), []

    def work(progress):
        job.cancel()
        progress(0.5, "half way")
        reached.append("the end")

    job.start(work, reached.append, reached.append)
    assert reached == []


def test_our_errors_are_shown_as_they_are_and_others_without_their_details():
    def raising(error):
        def work(progress):
            raise error

        return work

    said = []
    for error in (InputError("a.csv has no header."), KeyError("internal")):
        Job(Tab()).start(raising(error), said.append, said.append)
    assert said[0] == "a.csv has no header."
    assert "KeyError" in said[1]
    assert "internal" not in said[1]
