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
