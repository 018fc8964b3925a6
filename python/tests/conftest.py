import os
import sqlite3
import subprocess
import time
from contextlib import closing, suppress
from pathlib import Path

import pytest
from matplotlib import pyplot

ROOT = Path(__file__).parents[2]
os.environ.setdefault("MESOPIN_BUILD", str(ROOT / "build"))
pyplot.switch_backend("agg")
COMMAND = str(Path(os.environ["MESOPIN_BUILD"], "mesopin"))
LONG = "sweep --length 300,600 --radius 0.5 --step 0.02 --orientations 1500 --format csv --backend cpu"
PLAIN = {
    name: value for name, value in os.environ.items() if name not in ("MESOPIN_BUILD", "MAKEFLAGS", "MAKELEVEL")
}


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    yield
    pyplot.close("all")


def shell(*words, status=0, **keywords):
    done = subprocess.run(
        [str(word) for word in words], capture_output=True, text=True, timeout=600, **keywords
    )
    assert done.returncode == status, done.stdout + done.stderr
    return done


def command(line, *more, **keywords):
    return shell(COMMAND, *line.split(), *more, **keywords)


def script(path, body):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(f"#!/bin/sh\n{body}\n")
    Path(path).chmod(0o755)
    return Path(path).resolve()


def records_in(path):
    with suppress(sqlite3.Error), closing(sqlite3.connect(f"file:{path}?mode=rw", uri=True)) as database:
        return database.execute("SELECT count(*) FROM records").fetchone()[0]
    return 0


def wait_for_records(process, path):
    while not records_in(path):
        assert process.poll() is None
        time.sleep(0.02)
