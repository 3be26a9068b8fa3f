"""Records with named fields, which kernels fill in place: `record.name` there, `record["name"]` in NumPy."""

from typing import Any

import numpy as np

Record = Any  # one element of a structured array
Records = Any


def record_type(**shapes: int | tuple[int, ...]) -> np.dtype:
    """Fields of floats, each with its shape; () is one number."""
    return np.dtype([(name, float, shape) for name, shape in shapes.items()], align=True)
