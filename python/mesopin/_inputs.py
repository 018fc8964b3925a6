"""Turns keywords' values into what the library takes."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import InputError, check, encode, lib
from ._native import native_table
from ._results import Option
from ._table import Table


class Quantity(Protocol):
    """Astropy's, which is converted."""

    def to_value(self, unit: Any) -> Any: ...


class Columns(Protocol):
    """An Astropy table or a DataFrame."""

    @property
    def columns(self) -> Any: ...


Number = float | str | Quantity
Numbers = Number | Sequence[Number] | NDArray[Any]
FilePath = str | os.PathLike[str]
Source = FilePath | Sequence[FilePath] | Table | Columns | Mapping[str, ArrayLike] | NDArray[np.void]
Value = Numbers | Source | None

# One for each quantity that the readers know.
_READABLE_UNITS = (
    "",
    "fm",
    "MeV",
    "g/cm3",
    "1/fm3",
    "MeV/fm3",
    "dyn/cm",
    "MeV/fm",
    "1/m2",
    "s",
    "Hz",
    "Hz/s",
    "1/fm",
    "fm3",
)


def _has_unit(value: object) -> bool:
    return getattr(value, "unit", None) is not None


def _is_masked(value: object) -> bool:
    """A pandas Series has a method of this name."""
    mask = getattr(value, "mask", False)
    return not callable(mask) and bool(np.any(mask))


def _quantity(value: Any) -> Any:
    return getattr(value, "quantity", value)


def plain_numbers(name: str, value: object, unit: str = "") -> NDArray[np.float64]:
    if _is_masked(value):
        raise InputError(f"{name} has a masked value, which stands for none: give a number, or leave it out")
    try:
        if _has_unit(value):
            return np.asarray(_quantity(value).to_value(unit), dtype=np.float64)
        if isinstance(value, list | tuple):
            return np.array([plain_numbers(name, item, unit) for item in value])
        return np.asarray(value, dtype=np.float64)
    except InputError:
        raise
    except (TypeError, ValueError) as error:
        if _has_unit(value):
            wanted = f"cannot be converted to {unit}" if unit else "it must not have: give plain numbers"
            raise InputError(f"{name} has a unit, {_quantity(value).unit}, which {wanted}") from error
        raise InputError(f"{name} is {value!r}, but must be a number or a list of numbers") from error


def _spelt(name: str, value: object, unit: str) -> bytes:
    if isinstance(value, bool | np.bool_):
        return b"yes" if value else b"no"
    if isinstance(value, str | os.PathLike):
        return encode(value)
    if isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.dtype.kind in "OU"):
        return b",".join(_spelt(name, item, unit) for item in value)
    numbers = plain_numbers(name, value, unit).ravel().tolist()
    return ",".join(repr(number).removesuffix(".0") for number in numbers).encode()


def _named_columns(value: Any) -> Iterable[tuple[object, Any]]:
    if isinstance(value, np.ndarray):
        return ((name, value[name]) for name in value.dtype.names or ())
    if getattr(getattr(value, "index", None), "name", None) not in (None, *value.keys()):
        value = value.reset_index()
    return list(value.items())


def _record_of(settings: object) -> dict[str, str]:
    """What the readers use of a result's settings."""
    known = settings if isinstance(settings, Mapping) else {}
    return {name: str(known[name]) for name in ("format_version", "swept") if name in known}


def as_table(value: Any) -> Table:
    """From a Table, an Astropy table, a DataFrame, a dict of arrays or a structured array."""
    if isinstance(value, Table):
        # A band still has the cases that it is over.
        cases = value.parts.get("cases", value)
        return Table(cases.columns, cases.units, settings=_record_of(value.settings), notes=value.notes)
    about = getattr(value, "attrs", None) or getattr(value, "meta", None)
    about = about if isinstance(about, Mapping) else {}
    notes = [str(note) for note in np.ravel(about.get("notes", []))]
    table = Table({}, about.get("units"), settings=_record_of(about.get("settings")), notes=notes)
    for key, column in _named_columns(value):
        name, values = str(key), column
        if _has_unit(column):
            own = _quantity(column)
            unit = next((unit for unit in _READABLE_UNITS if own.unit.is_equivalent(unit)), str(own.unit))
            # An MJD stays in days.
            unit = "d" if own.unit == "d" else unit
            table.units[name], values = unit, own.to_value(unit)
        elif hasattr(column, "mjd") and hasattr(column, "scale"):
            table.units[name], values = "d", column.mjd
        values = np.atleast_1d(np.asarray(values))
        mask = getattr(column, "mask", False)
        if isinstance(mask, np.ndarray) and mask.any():
            values = np.where(mask, np.nan if values.dtype.kind in "biuf" else "", values)
        table.columns[name] = values
    rows = max(map(len, table.columns.values()), default=0)
    # A single value stands for every row, as in a DataFrame.
    table.columns = {
        name: np.repeat(own, rows) if len(own) == 1 else own for name, own in table.columns.items()
    }
    return table


def _is_table(value: object) -> bool:
    is_structured = isinstance(value, np.ndarray) and bool(value.dtype.names)
    return is_structured or isinstance(value, Mapping) or hasattr(value, "columns")


def set_option(handle: int, name: str, value: Value, known: Mapping[str, Option]) -> None:
    if _is_table(value):
        with native_table(as_table(value)) as table:
            check(lib.mesopin_options_set_table(handle, encode(name), table))
    elif value is not None:
        option = known.get(name.lower().replace("-", "_"))
        check(lib.mesopin_options_set(handle, encode(name), _spelt(name, value, option.unit if option else "")))
