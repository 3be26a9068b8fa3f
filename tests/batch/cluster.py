"""A Dask cluster on the loopback interface."""

from contextlib import contextmanager

import distributed


@contextmanager
def local_cluster(worker_count=2):
    with distributed.LocalCluster(
        n_workers=worker_count,
        threads_per_worker=1,
        processes=True,
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    ) as cluster:
        yield cluster
