"""The command, with nvcc's PTX on the emulator."""

import csv
import os
import re
from pathlib import Path

import pytest
from conftest import COMMAND, ROOT, command, shell

EMULATED = Path(COMMAND).with_name("mesopin-emulated")
PTX = Path(COMMAND).with_name("kernels") / "launch.ptx"
SMALL = "sweep --length 50 --radius 0.5 --step 0.05 --orientations 2 --backend cuda"
pytestmark = pytest.mark.skipif(not EMULATED.exists(), reason="built without CUDA")


def emulated(line, status=0, **variables):
    settings = {f"MESOPIN_EMULATOR_{name.upper()}": value for name, value in variables.items()}
    return shell(EMULATED, *line.split(), status=status, env={**os.environ, **settings})


@pytest.mark.parametrize("amount", ["--orientations 2", "--step 0.1 --tolerance 0.1"])
def test_a_users_crust_gets_the_bytes_of_the_cpu(amount):
    line = f"force --zones {ROOT}/examples/crust.csv --length 200 {amount} --format csv --backend"
    done = emulated(f"{line} cuda", seed="3", report="counts.csv")
    assert "back end: cuda" in done.stderr
    assert done.stdout == command(line, "cpu").stdout
    counts = {row["kernel"]: row for row in csv.DictReader(Path("counts.csv").read_text().splitlines())}
    assert int(counts["count_rows"]["instructions"]) > int(counts["count_rows"]["warp_instructions"]) > 1e6


@pytest.mark.parametrize(
    ("kernel", "pattern", "planted", "words"),
    [
        ("count_rows", r"bar\.sync\s+0;", "", "shared memory"),
        ("clear_bins", r"(st\.global\.u32\s+\[%rd\d+)[^]]*", r"\1+1073741824", "outside every buffer"),
        ("scan_bins", r"add\.s32", "sad.s32", "does not know"),
    ],
)
def test_a_planted_fault_stops_the_run(kernel, pattern, planted, words):
    before, entry, after = PTX.read_text().partition(f".entry {kernel}(")
    Path("faulty.ptx").write_text(before + entry + re.sub(pattern, planted, after, count=1))
    done = emulated(SMALL, status=70, ptx="faulty.ptx")
    assert words in done.stderr
    assert done.stdout == ""


def test_auto_says_why_it_passed_over_a_gpu():
    done = emulated("sweep --length 1000 --radius 0.5 --orientations 1500 --threads 1", devices="old")
    assert "no kernel image" in done.stderr
    assert "back end: cpu" in done.stderr


@pytest.mark.parametrize("vortex", ["--step 0.02", "--vortex flexible --travel 2"])
def test_cores_and_a_large_gpu_together_give_the_bytes_of_the_cpu(vortex):
    line = f"force --zones {ROOT}/examples/crust.csv --length 40 {vortex} --orientations 64 --format csv"
    done = emulated(f"{line} --device 0", devices="large")
    assert "cuda (PTX emulator) and cpu" in done.stderr
    assert done.stdout == command(line, "--backend=cpu").stdout


def kernels_in(report):
    return {
        row["kernel"]
        for row in csv.DictReader(Path(report).read_text().splitlines())
        if int(row["instructions"])
    }


def test_selftest_runs_every_kernel_of_every_model(monkeypatch):
    monkeypatch.setenv("OCL_ICD_VENDORS", os.getcwd())
    assert len(re.findall(r"cuda +0 +agrees", emulated("selftest", report="counts.csv").stdout)) == 3
    assert kernels_in("counts.csv") == set(re.findall(r"\.entry (\w+)\(", PTX.read_text()))


@pytest.mark.parametrize("kernel", ["move_lines", "move_longest_lines"])
def test_a_wrong_kernel_is_caught_at_the_start_even_if_the_run_does_not_need_it(kernel):
    before, entry, after = PTX.read_text().partition(f".entry {kernel}(")
    body, end, rest = after.partition("\n}\n")
    off_by_a_bit = re.sub(r"mul\.rn\.f32\s+(%\w+),[^;]*;", r"\g<0>\nmul.rn.f32 \1, \1, 0f3F800001;", body)
    Path("faulty.ptx").write_text(before + entry + off_by_a_bit + end + rest)
    line = "drift --drag 0.3 --drive 2 --length 20 --theta 10 --backend cuda"
    assert "disagrees with the CPU" in emulated(line, status=1, ptx="faulty.ptx").stderr


def test_a_vortex_whose_lists_would_hold_up_a_launch_goes_to_the_cpu():
    line = "drift --drag 1 --drive 2 --length 256 --potential gaussian --width 6 --settle 1 --span 2"
    line += " --orientations 2 --format csv --backend"
    done = emulated(f"{line} cuda")
    assert "are computed on the CPU" in done.stderr
    assert done.stdout == command(line, "cpu").stdout


def test_bench_is_not_held_up_by_the_emulator_and_says_what_it_is():
    done = emulated("bench --quick --backend cuda --format csv --plot bench.png")
    rows = list(csv.DictReader(line for line in done.stdout.splitlines() if line[0] != "#"))
    assert [row["backend"] for row in rows] == ["reference", "one core", "all cores", "cuda 0", "together"] * 3
    assert [row["status"] for row in rows[::5]] == ["agrees", "agrees on average", "agrees on average"]
    assert all(row["status"] == "agrees" for row in rows[1::5] + rows[2::5] + rows[4::5])
    assert all("no GPU's time" in row["detail"] for row in rows[3::5] + rows[4::5])
    assert "cuda 0 is an emulator, so its times are no GPU's" in done.stdout
    assert re.search(r"# machine: .*\d+ cores", done.stdout)
    times = [float(row["vortex_time"]) for row in rows[:3]]
    assert float(rows[1]["over_reference"]) == pytest.approx(times[0] / times[1])
    assert float(rows[1]["over_cores"]) == pytest.approx(times[2] / times[1])
    assert Path("bench.png").stat().st_size > 10000
