"""Opens saved results."""

import csv
import gzip
import json
import re
import zlib
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._inputs import FilePath
from ._library import InputError
from ._results import known_columns
from ._table import Table

_NEWEST_FORMAT = 1
_TYPES = {"real": np.float64, "integer": np.int64, "text": np.str_, "float64": np.float64, "int64": np.int64}
_QUOTED = r'"(?:[^"\\]|\\.)*"'
_ECSV_COLUMN = re.compile(rf"# - \{{name: ({_QUOTED}), datatype: (\w+)(?:, unit: ({_QUOTED}))?")

# CSV keeps no units, and these names have one only beside one of these columns.
_UNIT_ONLY_BESIDE = {"radius": {"mass"}, "sigma": {"force"}} | {
    name: {"force", "zone"} for name in ("fitted", "smooth", "smooth_err")
}


def _declared(name: str, names: Iterable[str]) -> tuple[str, str]:
    """The unit and the type that a column of this name has."""
    known = known_columns()
    has_unit = bool(_UNIT_ONLY_BESIDE.get(name, {name}) & set(names))
    found = [(str(known["unit"][i]), str(known["type"][i])) for i in np.flatnonzero(known["name"] == name)]
    if name == "chained":
        return "", "integer" if "n_bound" in names else "real"
    return next((own for own in found if bool(own[0]) == has_unit), found[0] if found else ("", ""))


def _typed(name: str, cells: Sequence[Any], kind: str) -> NDArray[Any]:
    is_whole = all(re.fullmatch(r"0|-?[1-9]\d{0,17}", str(cell)) for cell in cells)
    if kind in ("text", "string"):
        is_number = name == "zone" and kind == "text" and is_whole
        return np.array([str(cell) for cell in cells], dtype=np.str_).astype(np.int64 if is_number else np.str_)
    try:
        numbers = np.array([np.nan if cell in (None, "-") else float(cell) for cell in cells])
    except ValueError:
        return np.array(cells, dtype=np.str_)
    return numbers.astype(np.int64) if is_whole and _TYPES.get(kind, np.int64) is np.int64 else numbers


def _table(
    names: Sequence[str],
    rows: Sequence[Sequence[Any]],
    units: Mapping[str, str] | None = None,
    kinds: Mapping[str, str] | None = None,
) -> Table:
    if any(len(row) != len(names) for row in rows):
        raise ValueError("a row does not have a cell for each column")
    declared = {name: _declared(name, names) for name in names}
    units = {name: unit for name, (unit, _) in declared.items()} if units is None else units
    columns = {
        name: _typed(name, [row[i] for row in rows], (kinds or {}).get(name, declared[name][1]))
        for i, name in enumerate(names)
    }
    return Table(columns, {name: unit for name, unit in units.items() if unit})


def _json_table(saved: dict[str, Any]) -> Table:
    first = saved["rows"][0] if saved["rows"] else {}
    kinds = {name: "string" for name, cell in first.items() if isinstance(cell, str)}
    return _table(list(first), [list(row.values()) for row in saved["rows"]], saved["units"], kinds)


def _from_json(text: str) -> Table:
    saved = json.loads(text)
    table = _json_table(saved)
    table.settings, table.notes = saved["settings"], saved["notes"]
    for name, contents in saved["parts"].items():
        part = _json_table(contents)
        part.name = name
        table._adopt(part, False)
    return table


def _from_ecsv(comments: list[str], lines: list[str]) -> Table:
    found = (_ECSV_COLUMN.match(line) for line in comments)
    columns = [(json.loads(own[1]), own[2], json.loads(own[3] or '""')) for own in found if own]
    names, *rows = csv.reader(lines)
    table = _table(
        names, rows, {name: unit for name, _, unit in columns}, {name: kind for name, kind, _ in columns}
    )
    meta = json.loads(comments[-1].removeprefix("# meta: "))
    table.settings, table.notes = meta["settings"], meta["notes"]
    return table


def _from_csv(comments: list[str], lines: list[str]) -> Table:
    names, *rows = csv.reader(lines)
    guarded = {
        name: "string" for row in rows for name, cell in zip(names, row, strict=False) if cell[:1] == "'"
    }
    table = _table(names, [[cell.removeprefix("'") for cell in row] for row in rows], kinds=guarded)
    for key, _, value in (line[2:].partition(": ") for line in comments):
        if key == "note":
            table.notes.append(value)
        else:
            table.settings[key] = value
    return table


def _aligned_table(lines: list[str]) -> Table:
    """Cells end where their column's name does."""
    ends = [0, *(word.end() for word in re.finditer(r"\S+(?: \S+)*", lines[0]))]
    names, *rows = ([line[start:end].strip() for start, end in pairwise(ends)] for line in lines)
    has_units = bool(rows) and set(rows[0]) <= set(known_columns()["unit"])
    return _table(names, rows[has_units:], dict(zip(names, rows[0], strict=True)) if has_units else {})


def _from_aligned(text: str) -> Table:
    first, *parts = (block.splitlines() for block in text.split("\n\n# "))
    table = _aligned_table(first[1:])
    note = re.compile(rf" note=({_QUOTED})")
    table.notes = [json.loads(words) for words in note.findall(first[0])]
    table.settings = dict(re.findall(r" ([\w-]+)=(.*?)(?= [\w-]+=|$)", note.sub("", first[0])))
    for name, *lines in parts:
        part = _aligned_table(lines)
        part.name = name
        table._adopt(part, True)
    return table


def _parse(text: str) -> Table:
    if text.startswith("{"):
        return _from_json(text)
    if text.startswith("# mesopin "):
        return _from_aligned(text)
    comments = [line for line in text.split("\n") if line.startswith("#")]
    lines = [line for line in text.split("\n") if line and not line.startswith("#")]
    if not comments:
        raise ValueError("it records no settings")
    return (_from_ecsv if text.startswith("# %ECSV") else _from_csv)(comments, lines)


def read(path: FilePath) -> Table:
    """Opens a result that was saved in any format, gzipped or not.

    Only JSON keeps all the parts, and the format "table" keeps five digits and only the notes that cast doubt.
    """
    raw = Path(path).read_bytes()
    try:
        table = _parse(
            (gzip.decompress(raw) if raw[:2] == b"\x1f\x8b" else raw).decode("utf-8-sig").replace("\r\n", "\n")
        )
        version = int(table.settings.get("format_version", _NEWEST_FORMAT))
    except (
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
        EOFError,
        OSError,
        csv.Error,
        zlib.error,
    ) as error:
        raise InputError(
            f"{path} is not a result as mesopin saves it ({error}): open other tables with Astropy or pandas"
        ) from error
    if version > _NEWEST_FORMAT:
        raise InputError(
            f"{path} has format {version}, and this mesopin knows up to {_NEWEST_FORMAT}: upgrade it"
        )
    return table
