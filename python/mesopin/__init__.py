"""The force with which a neutron star's crust pins superfluid vortices. All the work is done by libmesopin."""

from ._call import Progress
from ._commands import (
    bench,
    converge,
    depin,
    drift,
    fit_length,
    fit_radius,
    force,
    friction,
    glitch,
    rise,
    selftest,
    star,
    sweep,
    zones,
)
from ._counts import count, count_map
from ._library import Error, InputError, MesopinWarning
from ._library import lib as _lib
from ._read import read
from ._run import run
from ._table import Table

__version__: str = _lib.mesopin_version().decode()
__all__ = [
    "Error",
    "InputError",
    "MesopinWarning",
    "Progress",
    "Table",
    "bench",
    "converge",
    "count",
    "count_map",
    "depin",
    "drift",
    "fit_length",
    "fit_radius",
    "force",
    "friction",
    "glitch",
    "read",
    "rise",
    "run",
    "selftest",
    "star",
    "sweep",
    "zones",
]
