"""Counts for single orientations, as NumPy arrays."""

import ctypes
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._call import Listener, call
from ._inputs import Number, Value, plain_numbers
from ._library import check, lib

# mesopin_record
_RECORD = np.dtype(
    {
        "names": ["n_mean"]
        + [f"{field}_{side}" for side in ("max", "min") for field in ("points", "n", "clusters", "chained")],
        "formats": ["f8"] + 2 * ["i8", "i4", "i4", "i4"],
        "offsets": [0, 8, 16, 20, 24, 32, 40, 44, 48],
        "itemsize": 56,
    }
)


@contextmanager
def _plan(options: int) -> Iterator[ctypes.c_void_p]:
    plan = ctypes.c_void_p()
    check(lib.mesopin_plan_create(options, ctypes.byref(plan)))
    try:
        yield plan
    finally:
        lib.mesopin_plan_destroy(plan)


def _sizes(length: float, radius: float) -> list[float]:
    return [float(plain_numbers("length", length)), float(plain_numbers("radius", radius))]


def _angles(theta: object, phi: object) -> list[NDArray[np.float64]]:
    both = np.broadcast_arrays(plain_numbers("theta", theta, "deg"), plain_numbers("phi", phi, "deg"))
    return [np.array(angle, order="C") for angle in both]


def count_map(length: float, radius: float, theta: Number, phi: Number, **options: Value) -> NDArray[np.int32]:
    """The number of captured nuclei at every grid point, as `counts[kappa, lambda]`. Angles are in degrees."""
    geometry = [*_sizes(length, radius), *map(float, _angles(theta, phi))]

    def work(handle: int) -> NDArray[np.int32]:
        with _plan(handle) as plan:
            counts = np.empty((lib.mesopin_plan_points(plan),) * 2, dtype=np.int32)
            check(lib.mesopin_plan_map(plan, *geometry, counts.ctypes.data, counts.size))
            return counts

    return call(work, "map", options, False)


def count(
    length: float,
    radius: float,
    theta: ArrayLike,
    phi: ArrayLike,
    *,
    progress: Listener = None,
    **options: Value,
) -> NDArray[Any]:
    """The mean, the extremes and their clusters, as a structured array shaped like the angles (degrees)."""
    sizes, angles = _sizes(length, radius), _angles(theta, phi)
    records = np.zeros(angles[0].shape, dtype=_RECORD)

    def work(handle: int) -> NDArray[Any]:
        with _plan(handle) as plan:
            pointers = [a.ctypes.data for a in angles]
            check(
                lib.mesopin_plan_count(
                    plan, *sizes, *pointers, records.size, records.ctypes.data, _RECORD.itemsize
                )
            )
            return records

    return call(work, "map", options, progress)
