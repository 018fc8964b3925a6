"""The command under MPI."""

import os
import re
import shutil
import signal
import subprocess
from pathlib import Path

import pytest
from conftest import COMMAND, LONG, command, shell, wait_for_records

pytestmark = pytest.mark.skipif(not shutil.which("mpirun"), reason="no mpirun")
MPIRUN = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--mca", "btl", "self,vader", "-n"]


@pytest.mark.parametrize("ranks", [1, 2, 3])
def test_ranks_print_the_bytes_of_one_process(ranks):
    line = "sweep --length 40,400 --radius 0.3,1.5 --window 8 --step 0.01 --tolerance 0.1 --format csv"
    spread = shell(*MPIRUN, ranks, COMMAND, *line.split())
    assert spread.stdout == command(line).stdout
    assert (f"{ranks} MPI ranks" in spread.stderr) == (ranks > 1)


def test_bad_input_under_mpi_is_reported_once():
    assert shell(*MPIRUN, 2, COMMAND, "force", "--step=0", status=2).stderr.count("mesopin: error") == 1


def test_a_rerun_resumes_after_a_lost_rank():
    longer = LONG.replace("1500", "3000")
    with subprocess.Popen([*MPIRUN, "2", COMMAND, *longer.split(), "--store=s.db"]) as launcher:
        wait_for_records(launcher, "s.db")
        os.kill(int(shell("pgrep", "-P", launcher.pid).stdout.split()[-1]), signal.SIGKILL)
    assert launcher.returncode != 0
    resumed = shell(*MPIRUN, 3, COMMAND, *longer.split(), "--store=s.db")
    assert re.search(r"store: [1-9]\d* records reused, [1-9]", resumed.stderr)
    assert resumed.stdout == command(longer).stdout


@pytest.mark.parametrize(
    "line",
    [
        "depin --length 40 --stiffness 50,200 --lattice random --orientations 60 --format csv",
        "drift --length 40 --drag 0.3 --drive 1,2 --orientations 24 --format csv",
    ],
)
def test_the_vortices_that_bend_on_ranks(line):
    assert shell(*MPIRUN, 3, COMMAND, *line.split()).stdout == command(line).stdout


def test_ranks_serve_a_model_that_the_library_does_not_have():
    program = Path(COMMAND).with_name("toy-on-ranks")
    alone, spread = shell(program).stdout.splitlines(), shell(*MPIRUN, 3, program).stdout.splitlines()
    assert "3 MPI ranks" in spread[0]
    assert spread[1] == alone[1]
