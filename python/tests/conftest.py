import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
os.environ.setdefault("MESOPIN_BUILD", str(ROOT / "build"))
COMMAND = str(Path(os.environ["MESOPIN_BUILD"], "mesopin"))
PLAIN = {
    name: value for name, value in os.environ.items() if name not in ("MESOPIN_BUILD", "MAKEFLAGS", "MAKELEVEL")
}


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def shell(*words, status=0, **keywords):
    done = subprocess.run(
        [str(word) for word in words], capture_output=True, text=True, timeout=600, **keywords
    )
    assert done.returncode == status, done.stdout + done.stderr
    return done


def command(line, *more, **keywords):
    return shell(COMMAND, *line.split(), *more, **keywords)
