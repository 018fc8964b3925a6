"""Hands a Table to the library."""

from __future__ import annotations

import ctypes
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from ._library import InputError, check, encode, lib


class Tabular(Protocol):
    """What the library takes of a Table."""

    name: str
    _is_shown: bool

    @property
    def columns(self) -> Mapping[str, ArrayLike]: ...
    @property
    def units(self) -> Mapping[str, str]: ...
    @property
    def settings(self) -> Mapping[str, object]: ...
    @property
    def notes(self) -> Sequence[str]: ...
    @property
    def parts(self) -> Mapping[str, Tabular]: ...


def _add_column(handle: int, name: str, unit: str, given: ArrayLike) -> None:
    values = np.asarray(given)
    if values.ndim != 1 or values.dtype.kind == "c":
        raise InputError(f"the column {name!r} must have one real number or one word in each row")
    if values.dtype.kind in "biuf":
        numbers = np.ascontiguousarray(values, dtype=np.float64)
        is_whole = values.dtype.kind != "f"
        check(
            lib.mesopin_table_add_numbers(
                handle, encode(name), encode(unit), is_whole, numbers.ctypes.data, len(numbers)
            )
        )
        return
    words = [word if isinstance(word, bytes) else encode("" if word is None else str(word)) for word in values]
    # A column of text has no unit of its own, and its cells may be numbers.
    heading = f"{name} [{unit}]" if unit else name
    check(
        lib.mesopin_table_add_texts(handle, encode(heading), (ctypes.c_char_p * len(words))(*words), len(words))
    )


@contextmanager
def native_table(table: Tabular) -> Iterator[int]:
    handle = lib.mesopin_table_create(encode(table.name))
    if not handle:
        raise MemoryError
    try:
        for name, values in table.columns.items():
            _add_column(handle, name, table.units.get(name, ""), values)
        for name, value in table.settings.items():
            check(lib.mesopin_table_add_setting(handle, encode(name), encode(str(value))))
        for note in table.notes:
            check(lib.mesopin_table_add_note(handle, encode(note)))
        for part in table.parts.values():
            with native_table(part) as own:
                check(lib.mesopin_table_add_part(handle, own, part._is_shown))
        yield handle
    finally:
        lib.mesopin_table_destroy(handle)
