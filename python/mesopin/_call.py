"""Makes one call of the library, with options, progress and Ctrl-C.

The call runs on a thread of its own. Python cannot raise KeyboardInterrupt inside C, so the caller's thread
waits, shows the progress, and asks the library to stop.
"""

import queue
import sys
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from ._inputs import Value, set_option
from ._library import ProgressCallback, decode, lib, warn
from ._results import describe, table_at
from ._table import Table

Result = TypeVar("Result")

_REDRAW_SECONDS = 0.1

STOP_AND_KEEP = 0x4B50  # as in mesopin.h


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


class _Call(Generic[Result]):
    def __init__(
        self, work: Callable[[int], Result], command: str, options: Mapping[str, Value], listens: bool
    ) -> None:
        self.work, self.command, self.options, self.listens = work, command, options, listens
        self.warnings: list[str] = []
        self.events: queue.SimpleQueue[Progress | None] = queue.SimpleQueue()
        self.results: list[Result] = []
        self.error: BaseException | None = None
        self.stop = 0
        self.last_event = 0.0

    def on_progress(self, pointer: Any, _user: object) -> int:
        raw = pointer.contents
        if raw.is_warning:
            self.warnings.append(decode(raw.note))
        elif self.listens and (
            raw.note or raw.provisional or time.monotonic() - self.last_event > _REDRAW_SECONDS
        ):
            self.last_event = time.monotonic()
            fit = table_at(raw.provisional) if raw.provisional else None
            self.events.put(Progress(raw.fraction, decode(raw.note) if raw.note else None, fit))
        return self.stop

    def run(self) -> None:
        handle = lib.mesopin_options_create()
        callback = ProgressCallback(self.on_progress)
        try:
            if not handle:
                raise MemoryError
            for name, value in self.options.items():
                set_option(handle, name, value, describe(self.command)[0])
            lib.mesopin_options_set_progress(handle, callback, None)
            self.results.append(self.work(handle))
        except BaseException as error:
            self.error = error
        finally:
            lib.mesopin_options_destroy(handle)
            self.events.put(None)


def call(
    work: Callable[[int], Result], command: str, options: Mapping[str, Value], progress: Listener
) -> Result:
    """Runs work(handle of the options). Ctrl-C gives the result of a fit that has one so far."""
    bar = _Bar()
    shows_bar = progress is True or (progress is None and _is_watched())
    listener = progress if callable(progress) else bar if shows_bar else None
    running = _Call(work, command, options, listener is not None)
    thread = threading.Thread(target=running.run, daemon=True)
    thread.start()
    try:
        while (event := running.events.get()) is not None:
            if listener:
                listener(event)
    except BaseException as interruption:
        running.stop = STOP_AND_KEEP if isinstance(interruption, KeyboardInterrupt) else 1
        thread.join()
        if not (
            command in ("fit radius", "force")
            and isinstance(interruption, KeyboardInterrupt)
            and running.results
        ):
            raise
    finally:
        bar.clear()
    thread.join()
    if running.error:
        raise running.error
    for message in running.warnings:
        warn(message)
    return running.results[0]
