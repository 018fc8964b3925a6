"""A command's result."""

from __future__ import annotations

import html
import json
import os
from collections.abc import Iterator, KeysView, Mapping, Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import UNAVAILABLE, InputError, check, encode, lib, text_from, warn
from ._native import native_table

if TYPE_CHECKING:
    from astropy.table import QTable
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from pandas import DataFrame

_TEXT_ENDINGS = ("", ".txt", ".dat", ".out", ".table", ".csv", ".ecsv", ".json")
_ROWS_SHOWN = 30
_ASKED = (
    "beta",
    "zone",
    "gap_model",
    "length",
    "radius",
    "regime",
    "stiffness",
    "potential",
    "drag",
    "drive",
    "mass",
    "pulsar",
    "model",
    "friction",
    "core_friction",
)


class Table:
    """Columns as NumPy arrays (`table["force"]`), with `units`, `settings`, `notes` and further `parts`.

    All of these may be edited. The table is written, drawn, pickled and passed to commands as it stands.
    """

    # Of a part: whether the format "table" prints it, and the table whose figure it shares.
    _is_shown = False
    _whole: Table | None = None

    def __init__(
        self,
        columns: Mapping[str, ArrayLike],
        units: Mapping[str, str] | None = None,
        *,
        name: str = "table",
        settings: Mapping[str, str] | None = None,
        notes: Sequence[str] = (),
    ) -> None:
        self.name = name
        self.columns: dict[str, NDArray[Any]] = {key: np.asarray(values) for key, values in columns.items()}
        self.units = dict(units or {})
        self.settings = dict(settings or {})
        self.notes = list(notes)
        self.parts: dict[str, Table] = {}

    def _adopt(self, part: Table, is_shown: bool) -> None:
        part.settings, part.notes, part._whole, part._is_shown = self.settings, self.notes, self, is_shown
        self.parts[part.name] = part

    @overload
    def __getitem__(self, key: str) -> NDArray[Any]: ...
    @overload
    def __getitem__(self, key: int | slice | list[Any] | NDArray[Any]) -> Table: ...
    def __getitem__(self, key: Any) -> NDArray[Any] | Table:
        """A name gives a column. A list of names, or rows by number, slice or mask, give a new table."""
        if isinstance(key, str):
            if key not in self.columns:
                raise KeyError(f"there is no column {key!r}: the columns are {', '.join(self.columns)}")
            return self.columns[key]
        if isinstance(key, list) and key and all(isinstance(name, str) for name in key):
            return self._with({name: self[name].copy() for name in key})
        rows = np.atleast_1d(np.arange(len(self))[key])
        picked = self._with({name: values[rows] for name, values in self.columns.items()})
        for part in self.parts.values():
            picked._adopt(part[self._rows_of(part, rows)], part._is_shown)
        return picked

    def _with(self, columns: Mapping[str, ArrayLike]) -> Table:
        return Table(columns, self.units, name=self.name, settings=self.settings, notes=self.notes)

    def _rows_of(self, part: Table, rows: NDArray[np.intp]) -> NDArray[np.bool_]:
        """A part's row goes with the rows that agree with it in the columns which say what was asked for."""
        names = [name for name in _ASKED if name in self and name in part]
        names = [name for name in names if set(map(str, part[name])) <= set(map(str, self[name]))]
        kept = {tuple(str(self[name][row]) for name in names) for row in rows}
        return np.array(
            [tuple(str(part[name][row]) for name in names) in kept for row in range(len(part))], bool
        )

    def where(self, **values: object) -> Table:
        """The rows that have these values, as in `where(beta=3, length=[100, 1000])`."""
        keeps = np.ones(len(self), dtype=bool)
        for name, wanted in values.items():
            keeps &= np.isin(self[name], np.asarray(wanted))
        return self[keeps]

    def __setitem__(self, column: str, values: ArrayLike) -> None:
        """Takes a value for each row, or one for all. A quantity is converted to the column's unit."""
        given: Any = getattr(values, "quantity", values)
        if hasattr(given, "to_value"):
            unit = self.units.get(column, "") if column in self else str(given.unit)
            given = given.to_value(unit)
            self.units.update({column: unit} if unit else {})
        if np.ndim(given) > 1 or (np.ndim(given) and len(given) != len(self)):
            raise InputError(f"the column {column!r} needs one value, or one for each of the {len(self)} rows")
        self.columns[column] = np.array(np.broadcast_to(given, len(self)))

    def __contains__(self, column: object) -> bool:
        return column in self.columns

    def __iter__(self) -> Iterator[str]:
        return iter(self.columns)

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()), ()))

    def keys(self) -> KeysView[str]:
        """The columns' names."""
        return self.columns.keys()

    def __repr__(self) -> str:
        return self.format()

    def _repr_html_(self) -> str:
        def row(cells: Sequence[object], tag: str = "td") -> str:
            texts = (f"{cell:.5g}" if isinstance(cell, float) else str(cell) for cell in cells)
            return "<tr>" + "".join(f"<{tag}>{html.escape(text)}</{tag}>" for text in texts) + "</tr>"

        head = row(list(self), "th") + row([self.units.get(name, "") for name in self], "th") * bool(self.units)
        body = "".join(row([self[name][i] for name in self]) for i in range(min(len(self), _ROWS_SHOWN)))
        remarks = [f"the first {_ROWS_SHOWN} of {len(self)} rows"] * (len(self) > _ROWS_SHOWN) + self.notes
        remarks += [f"parts: {', '.join(self.parts)}"] * bool(self.parts)
        listed = "".join(f"<li>{html.escape(remark)}</li>" for remark in remarks)
        return f"<table><thead>{head}</thead><tbody>{body}</tbody></table><ul>{listed}</ul>"

    def to_astropy(self) -> QTable:
        """An Astropy table with units, and with the settings and notes in its `meta`."""
        from astropy.table import QTable

        units = {name: unit for name, unit in self.units.items() if name in self}
        return QTable(self.columns, units=units, meta={"settings": self.settings, "notes": self.notes})

    def to_pandas(self) -> DataFrame:
        """A DataFrame, with the units, settings and notes in its `attrs`."""
        from pandas import DataFrame

        frame = DataFrame(self.columns)
        frame.attrs.update(units=dict(self.units), settings=dict(self.settings), notes=list(self.notes))
        return frame

    def format(self, format: str = "table") -> str:
        """The table as "table", "csv", "ecsv" or "json"."""
        with native_table(self) as handle:
            return text_from(lib.mesopin_table_format, handle, encode(format))

    def write(self, path: str | os.PathLike[str], format: str | None = None) -> None:
        """Saves the table; by default the file's ending gives the format, and .gz compresses it."""
        with native_table(self) as handle:
            check(lib.mesopin_table_write(handle, encode(format) if format else None, encode(path)))
        if not format and Path(os.fspath(path).removesuffix(".gz")).suffix.lower() not in _TEXT_ENDINGS:
            warn(f"{path} is written as text, whatever its ending: to_astropy().write has other formats")

    @overload
    def plot(
        self,
        path: str | os.PathLike[str],
        *,
        label: str | None = None,
        colour: str | None = None,
        color: str | None = None,
    ) -> None: ...
    @overload
    def plot(
        self,
        path: None = None,
        *,
        ax: Axes | Sequence[Axes] | None = None,
        label: str | None = None,
        colour: str | None = None,
        color: str | None = None,
    ) -> Figure: ...
    def plot(
        self,
        path: str | os.PathLike[str] | None = None,
        *,
        ax: Axes | Sequence[Axes] | None = None,
        label: str | None = None,
        colour: str | None = None,
        color: str | None = None,
    ) -> Figure | None:
        """The command's figure: a Matplotlib figure, or with `path` a .png, .svg or .pdf file.

        `ax` is an axes for the first panel, or one for each. gnuplot draws a file, or else Matplotlib does.
        `label` names the table in the legend, and `colour` (or `color`) is any of Matplotlib's. Without one, a
        table takes colours that the axes do not have yet.
        """
        colour = colour or color
        with native_table(self if self._whole is None else self._whole) as handle:
            if path is not None and ax is None and label is None and colour is None:
                status = lib.mesopin_table_plot(handle, encode(path))
                if status != UNAVAILABLE or not find_spec("matplotlib"):
                    check(status)
                    return None
            description = json.loads(text_from(lib.mesopin_table_figure, handle))
        from ._figure import draw

        figure = draw(description, ax, label, colour, for_file=path is not None)
        if path is None:
            return figure
        figure.savefig(path)
        return None
