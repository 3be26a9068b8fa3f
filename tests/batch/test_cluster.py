import os
import signal
import socket
import sys
import time

import numpy as np
import pytest

from closepass.batch import IN_PROCESS, Workers, WorkersLost, iterate_in_order, map_in_order, pools
from closepass.common.errors import Cancelled, InputError
from tests.batch.cluster import local_cluster


@pytest.fixture(scope="module")
def on_cluster():
    with local_cluster() as cluster:
        yield Workers(cluster.scheduler_address)


def test_an_error_in_an_item_comes_back_as_itself(on_cluster):
    def refuse(item):
        raise InputError(f"item {item} is bad")

    with pytest.raises(InputError, match="item 0 is bad"):
        map_in_order(refuse, range(3), workers=on_cluster)


def test_items_that_look_like_dask_tasks_stay_items(on_cluster):
    assert map_in_order(len, [(abs, -1), {"a": (abs, 1)}], workers=on_cluster) == [2, 1]


def test_results_are_identical_though_a_worker_is_killed_in_mid_run(on_cluster):
    def draw(seed):
        time.sleep(0.002)
        return np.random.default_rng(seed).normal(), os.getpid()

    outputs = []
    for output in iterate_in_order(draw, range(800), workers=on_cluster):
        outputs.append(output)
        if len(outputs) == 10:
            assert output[1] != os.getpid()
            os.kill(output[1], signal.SIGKILL)
    expected = map_in_order(lambda seed: np.random.default_rng(seed).normal(), range(800), workers=IN_PROCESS)
    assert [value for value, _ in outputs] == expected
    assert outputs[-1][1] != outputs[9][1]


def test_a_cluster_without_workers_is_reported_and_can_be_cancelled(monkeypatch):
    calls = []

    def cancel_third(share, stage):
        calls.append(share)
        if len(calls) == 3:
            raise Cancelled

    with local_cluster(worker_count=0) as cluster:
        workers = Workers(cluster.scheduler_address)
        with pytest.raises(Cancelled):
            map_in_order(abs, [1], workers=workers, progress=cancel_third)
        monkeypatch.setattr(pools, "_NO_WORKERS_TIMEOUT_S", 0.1)
        with pytest.raises(WorkersLost, match="has no workers"):
            map_in_order(abs, [1], workers=workers)


def test_a_scheduler_that_stops_in_mid_run_is_reported():
    calls = []
    with local_cluster(worker_count=0) as cluster:

        def stop_scheduler(share, stage):
            calls.append(share)
            if len(calls) == 2:
                cluster.close()

        with pytest.raises(WorkersLost, match=cluster.scheduler_address):
            map_in_order(abs, [1], workers=Workers(cluster.scheduler_address), progress=stop_scheduler)


def test_a_scheduler_that_cannot_be_reached_is_named(monkeypatch):
    monkeypatch.setattr(pools, "_CONNECT_TIMEOUT_S", 0.3)
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{not_listening.getsockname()[1]}"
        with pytest.raises(InputError, match=f"Cannot reach the Dask scheduler at {address}"):
            map_in_order(abs, [1], workers=Workers(address))


def test_without_dask_the_error_says_what_to_install(on_cluster, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"closepass\[cluster\]"):
        map_in_order(abs, [1], workers=on_cluster)
