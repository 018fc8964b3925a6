"""What people see in a terminal of a given width."""

import fcntl
import os
import pty
import struct
import subprocess
import termios

import pytest
from conftest import COMMAND, ROOT, command


def on_terminal(line, width):
    reader, writer = pty.openpty()
    fcntl.ioctl(writer, termios.TIOCSWINSZ, struct.pack("4H", 40, width, 0, 0))
    with subprocess.Popen([COMMAND, *line.split()], stdout=writer, stderr=writer) as process:
        os.close(writer)
        shown = b""
        with pytest.raises(OSError, match="Input/output"):
            while True:
                shown += os.read(reader, 4096)
    os.close(reader)
    assert process.returncode == 0
    return shown.decode().splitlines()


@pytest.mark.parametrize("width", [60, 80, 120])
@pytest.mark.parametrize(
    "line",
    [
        "force --atlas --quiet",
        "glitch --eos sly --mass 1.2,1.4 --quiet",
        "--help",
        "rise --help",
        "force --help",
    ],
)
def test_nothing_is_wider_than_the_terminal(line, width):
    assert width - 25 < max(map(len, on_terminal(line, width))) <= width


def test_the_main_columns_come_first_and_the_rest_can_be_had():
    shown = on_terminal("force --atlas --quiet", 80)
    assert shown[0].split()[:4] == ["zone", "density", "force", "force_err"]
    assert "--show all" in shown[7]
    assert on_terminal("force --atlas --quiet --show all", 80) == command("force --atlas").stdout.splitlines()


def test_a_single_row_is_a_list():
    shown = [row.split() for row in on_terminal("glitch --eos sly --quiet", 80)]
    assert shown[0] == ["mass", "1.4", "solMass"]
    assert any(row[:1] == ["heating"] for row in shown)


def test_show_picks_columns_in_any_format_and_the_figure_keeps_all():
    printed = command("force --atlas --show force,zone --format csv --plot force.svg").stdout.splitlines()
    assert next(row for row in printed if not row.startswith("#")) == "force,zone"
    assert "no column" in command("force --show froce", status=2).stderr


def test_friction_shows_its_speed_once():
    line = "friction --model moving --velocity 3e7,6e7 --drag 1 --zone 3 --length 20 --orientations 2 --quiet"
    names = next(row.split() for row in on_terminal(line, 900) if "friction_err" in row)
    assert "velocity" in names
    assert "flow" not in names
    assert ",flow," in command(f"{line} --format csv").stdout


def test_each_kind_of_note_is_printed_once_and_the_warnings_last():
    crust = f"--zones {ROOT}/examples/composition.csv --gap sfb,ccdk,awp2 --e-p interpolate"
    command(f"force {crust} --e-p-factor 0.33,1,3 --vortex rigid,flexible --atlas --output f.csv")
    notes = command("glitch --eos bsk24 --mass 1.2,1.4 --profile f.csv").stderr.splitlines()
    kinds = ["warning" in note for note in notes]
    assert kinds == sorted(kinds)
    for words in ("another peak", "orientations chain", "thinner than a nucleon"):
        assert [note.endswith("more like it)") for note in notes if words in note] == [True]
    assert max(len(note) for note in notes if "warning" not in note) < 160
