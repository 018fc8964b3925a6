"""Loads libmesopin and declares its functions. ctypes releases the GIL during each call."""

import ctypes
import os
import sys
import warnings
from collections.abc import Callable
from ctypes import POINTER, c_char_p, c_double, c_int, c_size_t, c_void_p
from pathlib import Path
from typing import Any

# A checkout has no files of its own here, and uses those of `make`.
HOME = Path(os.environ.get("MESOPIN_BUILD") or Path(__file__).parent / "native")


class Progress(ctypes.Structure):
    _fields_ = (
        ("size", c_size_t),
        ("fraction", c_double),
        ("note", c_char_p),
        ("provisional", c_void_p),
        ("is_warning", c_int),
    )


ProgressCallback = ctypes.CFUNCTYPE(c_int, POINTER(Progress), c_void_p)

_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "version": (c_char_p,),
    "last_error": (c_char_p,),
    "table_name": (c_char_p, c_void_p),
    "table_rows": (c_size_t, c_void_p),
    "table_column_name": (c_char_p, c_void_p, c_size_t),
    "table_column_unit": (c_char_p, c_void_p, c_char_p),
    "table_column_type": (c_int, c_void_p, c_char_p),
    "table_numbers": (c_void_p, c_void_p, c_char_p),
    "table_text": (c_char_p, c_void_p, c_size_t, c_char_p),
    "table_part_at": (c_void_p, c_void_p, c_size_t),
    "table_setting_name": (c_char_p, c_void_p, c_size_t),
    "table_setting_value": (c_char_p, c_void_p, c_size_t),
    "table_note": (c_char_p, c_void_p, c_size_t),
    "table_note_casts_doubt": (c_int, c_void_p, c_size_t),
    "table_is_shown": (c_int, c_void_p),
    "table_create": (c_void_p, c_char_p),
    "table_add_numbers": (c_int, c_void_p, c_char_p, c_char_p, c_int, c_void_p, c_size_t),
    "table_add_texts": (c_int, c_void_p, c_char_p, POINTER(c_char_p), c_size_t),
    "table_add_part": (c_int, c_void_p, c_void_p, c_int),
    "table_add_setting": (c_int, c_void_p, c_char_p, c_char_p),
    "table_add_note": (c_int, c_void_p, c_char_p),
    "table_figure": (c_int, c_void_p, POINTER(c_char_p)),
    "columns_describe": (c_int, POINTER(c_void_p)),
    "options_describe": (c_int, c_char_p, POINTER(c_void_p)),
    "options_set_table": (c_int, c_void_p, c_char_p, c_void_p),
    "table_format": (c_int, c_void_p, c_char_p, POINTER(c_char_p)),
    "table_write": (c_int, c_void_p, c_char_p, c_char_p),
    "table_plot": (c_int, c_void_p, c_char_p),
    "table_destroy": (None, c_void_p),
    "text_destroy": (None, c_char_p),
    "options_create": (c_void_p,),
    "options_destroy": (None, c_void_p),
    "options_set": (c_int, c_void_p, c_char_p, c_char_p),
    "options_set_progress": (None, c_void_p, ProgressCallback, c_void_p),
    "run": (c_int, c_char_p, c_void_p, POINTER(c_void_p)),
    "plan_create": (c_int, c_void_p, POINTER(c_void_p)),
    "plan_count": (c_int, c_void_p, c_double, c_double, c_void_p, c_void_p, c_size_t, c_void_p, c_size_t),
    "plan_points": (c_size_t, c_void_p),
    "plan_map": (c_int, c_void_p, c_double, c_double, c_double, c_double, c_void_p, c_size_t),
    "plan_destroy": (None, c_void_p),
}


def _load() -> ctypes.CDLL:
    try:
        library = ctypes.CDLL(str(HOME / "libmesopin.so"))
    except OSError as error:
        raise ImportError(
            f"cannot load libmesopin ({error}). Install the system libraries with `make deps` and the package "
            "with `pip install .`, or set MESOPIN_BUILD to the folder that `make` built."
        ) from error
    for name, (result, *arguments) in _SIGNATURES.items():
        function = getattr(library, f"mesopin_{name}")
        function.restype, function.argtypes = result, arguments
    return library


lib = _load()


class Error(Exception):
    """A failure of the library, with its message."""


class InputError(Error, ValueError):
    """A bad option, or bad contents of a file."""


class MesopinWarning(UserWarning):
    """A number may be wrong, or something that was asked for was not done."""


_BAD_INPUT = 1
UNAVAILABLE = 4


def warn(message: str) -> None:
    """Blames the first caller outside the package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, MesopinWarning, stacklevel=level)


def decode(raw: bytes) -> str:
    return raw.decode(errors="replace")


def encode(text: str | os.PathLike[str]) -> bytes:
    raw = os.fsencode(text)
    if b"\0" in raw:
        raise InputError(f"{text!r} has a null character in it: remove it")
    return raw


def check(status: int) -> None:
    """Raises the message of a failed call, on the thread that made it."""
    if status:
        raise (InputError if status == _BAD_INPUT else Error)(decode(lib.mesopin_last_error()))


def text_from(function: Callable[..., int], *arguments: object) -> str:
    text = c_char_p()
    check(function(*arguments, ctypes.byref(text)))
    try:
        return decode(text.value or b"")
    finally:
        lib.mesopin_text_destroy(text)
