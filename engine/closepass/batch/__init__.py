"""Run one function over many items: in this process, on every core, or on a Dask cluster.

`mapping` decides where the items run, cuts them into chunks and returns the results in order. `pools` has the
two pools that take those chunks: processes on this machine, and a cluster. `worker` is the code that runs in
a worker process, and `forked` lets local workers inherit their items where that is safe.
"""

from closepass.batch.mapping import ALL_CORES, IN_PROCESS, Workers, iterate_in_order, map_in_order
from closepass.batch.pools import WorkersLost

__all__ = ["ALL_CORES", "IN_PROCESS", "Workers", "WorkersLost", "iterate_in_order", "map_in_order"]
