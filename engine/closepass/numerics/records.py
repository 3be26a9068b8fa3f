"""NumPy structured arrays, which kernels use to pass groups of named values and to fill them in place.

A field is `record.name` inside a kernel, and `record["name"]` in ordinary Python.
"""

from typing import Any

import numpy as np

KernelRecord = Any  # one element of a structured array
KernelRecords = Any  # a whole structured array


def record_type(**shapes: int | tuple[int, ...]) -> np.dtype:
    """Return a structured dtype with a float field of each given name and shape. Use () for a scalar."""
    return np.dtype([(name, float, shape) for name, shape in shapes.items()], align=True)
