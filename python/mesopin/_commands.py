"""The commands. Keywords are the command line's options, with _ for -: see `mesopin COMMAND --help`."""

import ctypes
import os

from ._call import Listener, Value, call
from ._library import check, encode, lib
from ._table import Owner, Table


def run(command: str, *, progress: Listener = None, **options: Value) -> Table:
    """Runs any command by name.

    `progress` is a callable that gets each `Progress`, True or False for the bar, or None for a bar on a
    terminal or in a notebook.
    """

    def work(handle: int) -> Table:
        result = ctypes.c_void_p()
        status = lib.mesopin_run(encode(command), handle, ctypes.byref(result))
        owner = Owner(result.value or 0)
        check(status)
        return Table(result.value or 0, owner)

    return call(work, options, progress, keeps_partial=command == "fit radius")


def zones(*, progress: Listener = None, **options: Value) -> Table:
    """Each zone's capture radius, energy per site and tension: the paper's, or those of `zones=FILE`."""
    return run("zones", progress=progress, **options)


def sweep(length: Value, radius: Value, *, progress: Listener = None, **options: Value) -> Table:
    """Angular averages of the dimensionless force, for every length and radius."""
    return run("sweep", length=length, radius=radius, progress=progress, **options)


def force(*, progress: Listener = None, **options: Value) -> Table:
    """The pinning force per unit length in each zone, in dyn/cm."""
    return run("force", progress=progress, **options)


def fit_radius(*, progress: Listener = None, **options: Value) -> Table:
    """Fits f*(r_c). Ctrl-C returns the provisional fit, once there is one."""
    return run("fit radius", progress=progress, **options)


def fit_length(*, progress: Listener = None, **options: Value) -> Table:
    """Fits f = G log(L)^H for each zone."""
    return run("fit length", progress=progress, **options)


def converge(*, progress: Listener = None, **options: Value) -> Table:
    """The average against the window, the step and eta."""
    return run("converge", progress=progress, **options)


def star(eos: str | os.PathLike[str], *, progress: Listener = None, **options: Value) -> Table:
    """A star's mass, radius and moments of inertia; its structure is the part "profile"."""
    return run("star", eos=eos, progress=progress, **options)


def glitch(eos: str | os.PathLike[str], *, progress: Listener = None, **options: Value) -> Table:
    """The snowplow model's predictions; the critical lag is the part "lag"."""
    return run("glitch", eos=eos, progress=progress, **options)
