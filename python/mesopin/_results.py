"""Takes tables from the library."""

import ctypes
from collections.abc import Callable
from functools import cache
from itertools import count, takewhile
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._library import check, decode, encode, lib
from ._table import Table

_TYPES = (np.float64, np.int64, np.str_)


def _listed(item: Callable[[int, int], Any], handle: int) -> list[Any]:
    return list(takewhile(lambda found: found is not None, (item(handle, i) for i in count())))


def _column(handle: int, name: bytes, rows: int) -> NDArray[Any]:
    kind = _TYPES[lib.mesopin_table_column_type(handle, name)]
    if kind is np.str_:
        return np.array([decode(lib.mesopin_table_text(handle, row, name)) for row in range(rows)], dtype=kind)
    return np.frombuffer(ctypes.string_at(lib.mesopin_table_numbers(handle, name), 8 * rows)).astype(kind)


def _bare_table(handle: int) -> Table:
    names, rows = _listed(lib.mesopin_table_column_name, handle), lib.mesopin_table_rows(handle)
    return Table(
        {decode(name): _column(handle, name, rows) for name in names},
        {decode(name): decode(unit) for name in names if (unit := lib.mesopin_table_column_unit(handle, name))},
        name=decode(lib.mesopin_table_name(handle)),
    )


def table_at(handle: int) -> Table:
    table = _bare_table(handle)
    for i, name in enumerate(_listed(lib.mesopin_table_setting_name, handle)):
        table.settings[decode(name)] = decode(lib.mesopin_table_setting_value(handle, i))
    table.notes += [decode(note) for note in _listed(lib.mesopin_table_note, handle)]
    for part in _listed(lib.mesopin_table_part_at, handle):
        table._adopt(_bare_table(part), bool(lib.mesopin_table_is_shown(part)))
    return table


def result_of(function: Callable[..., int], *arguments: object) -> tuple[Table, list[str]]:
    """The table that a function of the library makes, and those of its notes that cast doubt."""
    handle = ctypes.c_void_p()
    try:
        check(function(*arguments, ctypes.byref(handle)))
        table = table_at(handle.value or 0)
        return table, [
            note for i, note in enumerate(table.notes) if lib.mesopin_table_note_casts_doubt(handle, i)
        ]
    finally:
        lib.mesopin_table_destroy(handle)


class Option(NamedTuple):
    name: str
    kind: str
    default: str
    unit: str
    words: str
    help: str
    range: str
    models: str


@cache
def describe(command: str) -> tuple[dict[str, Option], dict[str, str]]:
    """A command's options by their keywords, and its summary and details."""
    table, _ = result_of(lib.mesopin_options_describe, encode(command))
    options = (Option(*map(str, row)) for row in zip(*table.columns.values(), strict=True))
    return {option.name.replace("-", "_"): option for option in options}, table.settings


@cache
def known_columns() -> Table:
    return result_of(lib.mesopin_columns_describe)[0]
