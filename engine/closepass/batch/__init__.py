"""One function over many items: in this process, on every core, or on a Dask cluster."""

from closepass.batch.mapping import ALL_CORES, IN_PROCESS, Workers, iterate_in_order, map_in_order
from closepass.batch.pools import WorkersLost

__all__ = ["ALL_CORES", "IN_PROCESS", "Workers", "WorkersLost", "iterate_in_order", "map_in_order"]
