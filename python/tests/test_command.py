import csv
import json
import os
import pty
import re
import resource
import shutil
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest
from astropy import units
from astropy.table import Table
from conftest import COMMAND, LONG, ROOT, command, records_in, script, shell, wait_for_records

CHEAP = "--window 3 --step 0.1 --orientations 8"
AWKWARD_NAMES = ["=1+2", "007", "1e5", 'a, "b" #c', "it's `touch hacked` @x \\", "Zone ρ_1^2"]


def rows(text):
    return list(csv.DictReader(line for line in text.splitlines() if not line.startswith("#")))


def awkward_crust():
    with open("crust.csv", "w", newline="") as file:
        csv.writer(file).writerows(
            [["zone", "density", "Z", "r_ws", "r_n", "xi", "e_p"]]
            + [[name, 1e13 * (i + 1), 50, 27, 7.3, 15.4, -2.74] for i, name in enumerate(AWKWARD_NAMES)]
        )
    return "crust.csv"


@pytest.mark.parametrize(
    "line",
    [
        "",
        "fit",
        "force --nope 1",
        "force --length",
        "force 1000",
        "force --length 1 --length 2",
        "force --step=0",
    ],
)
def test_bad_input_has_status_2_and_no_output(line):
    done = command(line, status=2)
    assert done.stdout == ""
    assert done.stderr.startswith("mesopin: error: ")


def test_formats_hold_the_same_numbers_and_the_settings():
    line = f"force --length 50 {CHEAP} --format"
    as_json = json.loads(command(line, "json").stdout)
    as_ecsv = Table.read(command(line, "ecsv").stdout, format="ascii.ecsv")
    forces = [row["force"] for row in as_json["rows"]]
    assert (
        forces == [float(row["force"]) for row in rows(command(line, "csv").stdout)] == list(as_ecsv["force"])
    )
    assert as_ecsv["force"].unit == units.dyn / units.cm
    assert as_ecsv.meta["settings"] == as_json["settings"]
    assert as_json["settings"]["step"] == "0.1"
    assert as_json["settings"]["version"] == command("--version").stdout.split()[1]


@pytest.mark.parametrize("line", ["zones", "star --eos sly", "glitch --eos sly", "map --length 9 --radius 1"])
def test_astropy_knows_every_unit(line):
    table = Table.read(command(f"{line} --format ecsv").stdout, format="ascii.ecsv")
    known = [column.unit for column in table.columns.values() if column.unit]
    assert known
    assert not any(isinstance(unit, units.UnrecognizedUnit) for unit in known)


def test_names_stay_text_in_every_format():
    line = f"zones --zones {awkward_crust()} --format"
    assert [row["zone"] for row in json.loads(command(line, "json").stdout)["rows"]] == AWKWARD_NAMES
    assert list(Table.read(command(line, "ecsv").stdout, format="ascii.ecsv")["zone"]) == AWKWARD_NAMES
    command(line, "csv", "--output", "again.csv")
    assert [row["zone"] for row in rows(Path("again.csv").read_text())][:3] == ["'=1+2", "'007", "'1e5"]
    again = json.loads(command("zones --zones again.csv --format json").stdout)
    assert [row["zone"] for row in again["rows"]] == AWKWARD_NAMES


@pytest.mark.parametrize("control", ["\x1b", "\x7f", "\x9b"])
def test_control_codes_reach_no_error_note_table_or_figure(control):
    name = f"a{control}ρ"
    shutil.copy(ROOT / "tests/data/inputs/eos.rns", name)
    Path("crust.csv").write_text((ROOT / "tests/data/inputs/crust.csv").read_text().replace("outer", name))
    command(f"fit length --zones crust.csv --length 20,40 {CHEAP} --plot figure.svg")
    refused, star = command("star --eos sly --mass", name, status=2), command("star --eos", name)
    for shown in refused.stderr, star.stderr, star.stdout, Path("figure.svg").read_text():
        assert re.search("a[ ?]+ρ", shown)
        assert control not in shown


def test_gnuplot_takes_labels_and_file_names_as_text():
    name = "|touch hacked; '`touch hacked`.svg"
    command(f"fit length --zones {awkward_crust()} --length 20,40 {CHEAP} --plot", name)
    assert "`touch hacked` @x" in Path(name).read_text()
    assert "ρ_1^2" in Path(name).read_text()
    assert not Path("hacked").exists()


def test_a_missing_gnuplot_is_found_before_the_work():
    assert (
        "install it" in command("force --tolerance 0.001 --plot f.png", env={"PATH": "/none"}, status=1).stderr
    )


def test_a_missing_terminal_is_found_before_the_work():
    folder = script("bin/gnuplot", "echo unknown or ambiguous terminal type >&2; exit 1").parent
    refused = command("force --tolerance 0.001 --plot f.png", env={"PATH": str(folder)}, status=1)
    assert "terminal" in refused.stderr


def test_a_pipe_of_commands():
    forces = command(
        "force --zones - --atlas --format csv --output -", input=(ROOT / "examples/crust.csv").read_text()
    )
    Path("profile.csv").write_text(forces.stdout)
    line = "glitch --eos sly --format csv --profile"
    assert rows(command(line, "-", input=forces.stdout).stdout) == rows(command(line, "profile.csv").stdout)


@pytest.mark.parametrize(
    ("variables", "flag", "threads"),
    [
        ({"OMP_NUM_THREADS": "3"}, "", 3),
        ({"OMP_NUM_THREADS": "5,2"}, "", 5),
        ({"OMP_NUM_THREADS": "3"}, "--threads 4", 4),
        ({"SLURM_CPUS_PER_TASK": "1"}, "", 1),
        ({"SLURM_CPUS_PER_TASK": "3", "OMP_NUM_THREADS": "8"}, "", 3),
        ({"SLURM_CPUS_PER_TASK": "1"}, "--threads 4", 4),
    ],
)
def test_the_default_number_of_threads(variables, flag, threads):
    line = f"sweep --length 50 --radius 0.5 {CHEAP} {flag} --backend cpu"
    assert f"{threads} thread" in command(line, env={**os.environ, **variables}).stderr


@pytest.mark.parametrize("error", ["ENOLCK", "ENOSYS"])
def test_a_store_on_a_file_system_without_locks(error):
    source = (
        f"#include <errno.h>\nint fcntl() {{ errno = {error}; return -1; }} int fcntl64() {{ return fcntl(); }}"
    )
    shell("cc", "-shared", "-fPIC", "-x", "c", "-", "-o", "lockless.so", input=source)
    lockless = {**os.environ, "LD_PRELOAD": "./lockless.so"}
    refused = command(f"sweep --length 50 --radius 0.5 {CHEAP} --store s.db", env=lockless, status=1)
    assert "without locks: give --store a file on a local disk" in refused.stderr


def test_the_map_as_npy():
    command("map --length 200 --radius 0.204 --step 0.1 --counts map.npy")
    counts = np.load("map.npy")
    assert counts.shape == (161, 161)
    assert (counts == 100).sum() == 1745


def test_a_killed_run_resumes_to_the_same_bytes():
    with subprocess.Popen(
        [COMMAND, *LONG.split(), "--threads=1", "--store=s.db", "--output=out.csv"]
    ) as process:
        wait_for_records(process, "s.db")
        process.kill()
    kept = records_in("s.db")
    assert 0 < kept < 3000
    assert not Path("out.csv").exists()
    resumed = command(f"{LONG} --store s.db")
    assert f"{kept} records reused" in resumed.stderr
    assert resumed.stdout == command(LONG).stdout


def test_two_runs_share_a_store():
    runs = [
        subprocess.Popen([COMMAND, *LONG.split(), "--store=s.db"], stdout=subprocess.PIPE) for _ in range(2)
    ]
    first, second = (run.communicate()[0] for run in runs)
    assert [run.returncode for run in runs] == [0, 0]
    assert first == second
    assert records_in("s.db") == 3000


def test_a_full_disk_loses_nothing():
    def limited(size):
        return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    command(f"sweep --length 50 --radius 0.5 {CHEAP} --store s.db --output out.csv")
    before = Path("out.csv").read_text()
    full = command(f"{LONG} --store s.db", preexec_fn=limited(os.path.getsize("s.db") + 8192), status=1)
    assert "free some disk space" in full.stderr
    assert "8 records reused" in command(f"sweep --length 50 --radius 0.5 {CHEAP} --store s.db").stderr
    failed = command("zones --output out.csv", preexec_fn=limited(100), status=1)
    assert "interstitial" in failed.stdout
    assert Path("out.csv").read_text() == before
    assert sorted(os.listdir()) == ["out.csv", "s.db"]


def test_on_a_terminal_the_fit_is_shown_with_a_bar_and_ctrl_c_keeps_it():
    ours, theirs = pty.openpty()
    line = "fit radius --length 100 --step 0.02 --tolerance 0.002 --format json"
    environment = {**os.environ, "TERM": "xterm"}
    with subprocess.Popen(
        [COMMAND, *line.split()], stdout=subprocess.PIPE, stderr=theirs, env=environment
    ) as process:
        os.close(theirs)
        seen = b""
        while b"provisional" not in seen or b"left" not in seen:
            seen += os.read(ours, 4096)
        process.send_signal(signal.SIGINT)
        result = json.loads(process.stdout.read())
    os.close(ours)
    assert process.returncode == 0
    assert [row["status"] for row in result["rows"]] == ["provisional"] * 2


def test_the_quick_paper():
    index = {row["file"]: row for row in rows(command("paper --quick --output a/b --format csv").stdout)}
    assert all(Path("a/b", name).stat().st_size > 0 for name in index)
    assert {"table2.csv", "table4_defaults.csv", "force_preset.png", "lag.png"} <= set(index)
    preset = [row for row in rows(Path("a/b/table3_preset.csv").read_text()) if row["force"] != "nan"]
    assert len(preset) == 24
    assert all(0.5 < float(row["ratio"]) < 2 for row in preset)
    assert all(abs(float(row["ratio"]) - 1) < 0.02 for row in rows(Path("a/b/table5_refit.csv").read_text()))


def test_selftest_lists_every_back_end():
    found = {row["backend"]: row["status"] for row in rows(command("selftest --format csv").stdout)}
    assert found["cpu portable"] == "agrees"
    assert {found["cuda"], found["opencl"]} <= {"agrees", "skipped"}


def test_ptxas_spills_no_register():
    report = Path(COMMAND).with_name("kernels") / "ptxas.txt"
    if not report.exists():
        pytest.skip("built without CUDA")
    assert set(re.findall(r"(\d+) bytes spill", report.read_text())) == {"0"}
    assert "warning" not in report.read_text()
