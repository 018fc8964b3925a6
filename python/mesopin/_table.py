"""A command's result."""

from __future__ import annotations

import ctypes
import os
import weakref
from collections.abc import Callable
from itertools import count, takewhile
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._library import Error, check, decode, encode, lib

if TYPE_CHECKING:
    from astropy.table import QTable

_TYPES = (np.float64, np.int64, np.str_)


def _listed(item: Callable[[int, int], Any], handle: int) -> list[Any]:
    return list(takewhile(lambda found: found is not None, (item(handle, i) for i in count())))


def _column(handle: int, name: bytes) -> NDArray[Any]:
    kind = _TYPES[lib.mesopin_table_column_type(handle, name)]
    rows = range(lib.mesopin_table_rows(handle))
    if kind is np.str_:
        return np.array([decode(lib.mesopin_table_text(handle, row, name)) for row in rows], dtype=kind)
    return np.array([lib.mesopin_table_number(handle, row, name) for row in rows], dtype=kind)


class Owner:
    """Frees the library's table once neither it nor any of its parts is in use."""

    def __init__(self, handle: int) -> None:
        weakref.finalize(self, lib.mesopin_table_destroy, handle)


class Table:
    """Columns as NumPy arrays (`table["force"]`), with `units`, `settings`, `notes` and further `parts`.

    A pickled copy, as `multiprocessing` makes, has all of these, but cannot `plot`, `write` or `format`.
    """

    def __init__(self, handle: int, owner: Owner | None) -> None:
        names = _listed(lib.mesopin_table_column_name, handle)
        self.name: str = decode(lib.mesopin_table_name(handle))
        self.columns: dict[str, NDArray[Any]] = {decode(name): _column(handle, name) for name in names}
        self.units: dict[str, str] = {
            decode(name): decode(unit)
            for name in names
            if (unit := lib.mesopin_table_column_unit(handle, name))
        }
        self.settings: dict[str, str] = {
            decode(name): decode(lib.mesopin_table_setting_value(handle, i))
            for i, name in enumerate(_listed(lib.mesopin_table_setting_name, handle))
        }
        self.notes: list[str] = [decode(note) for note in _listed(lib.mesopin_table_note, handle)]
        parts = (Table(part, owner) for part in _listed(lib.mesopin_table_part_at, handle))
        self.parts: dict[str, Table] = {part.name: part for part in parts}
        self._native = (handle, owner) if owner else None

    def __getitem__(self, column: str) -> NDArray[Any]:
        if column not in self.columns:
            raise KeyError(f"there is no column {column!r}: the columns are {', '.join(self.columns)}")
        return self.columns[column]

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    def __repr__(self) -> str:
        return self.format() if self._native else f"<mesopin.Table {self.name} {self.columns}>"

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_native": None}

    def _handle(self) -> int:
        if not self._native:
            raise Error("this table is a copy: use to_astropy(), or give the run itself output= or plot=")
        return self._native[0]

    def to_astropy(self) -> QTable:
        """An Astropy table with units, and with the settings and notes in its `meta`."""
        from astropy.table import QTable

        return QTable(self.columns, units=self.units, meta={"settings": self.settings, "notes": self.notes})

    def format(self, format: str = "table") -> str:
        """The table as "table", "csv", "ecsv" or "json"."""
        text = ctypes.c_char_p()
        check(lib.mesopin_table_format(self._handle(), encode(format), ctypes.byref(text)))
        try:
            return decode(text.value or b"")
        finally:
            lib.mesopin_text_destroy(text)

    def write(self, path: str | os.PathLike[str], format: str | None = None) -> None:
        """Saves the table; by default the file's ending gives the format."""
        check(lib.mesopin_table_write(self._handle(), encode(format) if format else None, encode(path)))

    def plot(self, path: str | os.PathLike[str]) -> None:
        """Draws the command's figure as .png, .svg or .pdf. Needs gnuplot."""
        check(lib.mesopin_table_plot(self._handle(), encode(path)))
