"""Makes one call of the library, with options, progress and Ctrl-C.

The call runs on a thread of its own. Python cannot raise KeyboardInterrupt inside C, so the caller's thread
waits, shows the progress, and asks the library to stop.
"""

import os
import queue
import sys
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._library import InputError, ProgressCallback, check, decode, encode, lib
from ._table import Table

Value = float | str | os.PathLike[str] | Sequence[float] | NDArray[Any] | None
Result = TypeVar("Result")

_REDRAW_SECONDS = 0.1


@dataclass(frozen=True)
class Progress:
    """What a progress callback gets. `provisional` is the fit so far, in `fit_radius`."""

    fraction: float
    note: str | None = None
    provisional: Table | None = None


Listener = Callable[[Progress], object] | bool | None


class _Bar:
    def __init__(self) -> None:
        self.started = time.monotonic()
        self.width = 0

    def __call__(self, progress: Progress) -> None:
        spent = time.monotonic() - self.started
        if progress.note:
            self.clear()
            print(f"mesopin: {progress.note}", file=sys.stderr)
        elif progress.fraction > 0 and spent > _REDRAW_SECONDS:
            left = spent * (1 - progress.fraction) / progress.fraction
            line = f"[{'#' * int(24 * progress.fraction):24}] {progress.fraction:4.0%}  {left:.0f} s left"
            print(f"\r{line:{self.width}}", end="", file=sys.stderr, flush=True)
            self.width = len(line)

    def clear(self) -> None:
        if self.width:
            print(f"\r{'':{self.width}}\r", end="", file=sys.stderr, flush=True)
        self.width = 0


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


def plain_numbers(name: str, value: object) -> NDArray[np.float64]:
    if hasattr(value, "unit") and getattr(value, "unit", None):
        raise InputError(
            f"{name} has a unit, which would be ignored: give plain numbers, in the documented unit"
        )
    try:
        return np.asarray(value, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} is {value!r}, but must be a number or a list of numbers") from error


def _spelt(name: str, value: Value) -> bytes:
    if isinstance(value, bool | np.bool_):
        return b"yes" if value else b"no"
    if isinstance(value, str | os.PathLike):
        return encode(value)
    return ",".join(
        repr(number).removesuffix(".0") for number in plain_numbers(name, value).ravel().tolist()
    ).encode()


class _Call(Generic[Result]):
    def __init__(self, work: Callable[[int], Result], options: Mapping[str, Value], listens: bool) -> None:
        self.work, self.options, self.listens = work, options, listens
        self.events: queue.SimpleQueue[Progress | None] = queue.SimpleQueue()
        self.results: list[Result] = []
        self.error: BaseException | None = None
        self.stop = False
        self.last_event = 0.0

    def on_progress(self, pointer: Any, _user: object) -> int:
        raw = pointer.contents
        if self.listens and (
            raw.note or raw.provisional or time.monotonic() - self.last_event > _REDRAW_SECONDS
        ):
            self.last_event = time.monotonic()
            fit = Table(raw.provisional, None) if raw.provisional else None
            self.events.put(Progress(raw.fraction, decode(raw.note) if raw.note else None, fit))
        return self.stop

    def run(self) -> None:
        handle = lib.mesopin_options_create()
        callback = ProgressCallback(self.on_progress)
        try:
            if not handle:
                raise MemoryError
            for name, value in self.options.items():
                if value is not None:
                    check(lib.mesopin_options_set(handle, encode(name), _spelt(name, value)))
            lib.mesopin_options_set_progress(handle, callback, None)
            self.results.append(self.work(handle))
        except BaseException as error:
            self.error = error
        finally:
            lib.mesopin_options_destroy(handle)
            self.events.put(None)


def call(
    work: Callable[[int], Result], options: Mapping[str, Value], progress: Listener, keeps_partial: bool = False
) -> Result:
    """Runs work(handle of the options). With `keeps_partial`, Ctrl-C gives any result so far."""
    bar = _Bar()
    shows_bar = progress is True or (progress is None and _is_watched())
    listener = progress if callable(progress) else bar if shows_bar else None
    running = _Call(work, options, listener is not None)
    thread = threading.Thread(target=running.run, daemon=True)
    thread.start()
    try:
        while (event := running.events.get()) is not None:
            if listener:
                listener(event)
    except BaseException as interruption:
        running.stop = True
        thread.join()
        if not (keeps_partial and isinstance(interruption, KeyboardInterrupt) and running.results):
            raise
    finally:
        bar.clear()
    thread.join()
    if running.error:
        raise running.error
    return running.results[0]
