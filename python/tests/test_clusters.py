"""What the build finds, and what launchers do, on stand-ins."""

import os
from pathlib import Path

import pytest
from conftest import COMMAND, PLAIN, ROOT, command, script, shell

LINE = "sweep --length 50 --radius 0.5 --window 3 --step 0.1 --orientations 8 --format csv"


def toolkit(version, curand):
    top = Path(f"sdk/cuda/{version}").resolve()
    Path(curand).mkdir(parents=True)
    Path(curand, "curand_kernel.h").touch()
    return script(
        top / "bin/nvcc",
        f"""case "$*" in
        *--version*) echo "Cuda compilation tools, release {version}, V{version}.1";;
        *--dryrun*) printf '%s\\n' '#$ TOP={top}/bin/..' '#$ INCLUDES="-I{top}/bin/../include"' >&2;;
        esac""",
    )


def make(*words):
    return shell("make", "-s", "-C", ROOT, f"BUILD={Path('build').resolve()}", *words, env=PLAIN).stdout


@pytest.mark.parametrize(
    ("version", "curand", "targets"),
    [
        ("11.2", "sdk/cuda/11.2/include", "arch=compute_80,code=sm_80"),
        ("12.4", "sdk/math_libs/12.4/include", "-arch=all-major"),
    ],
)
def test_make_finds_a_toolkit_behind_flags_of_any_age_and_layout(version, curand, targets):
    nvcc = f"NVCC={toolkit(version, curand)} -ccbin g++-12"
    assert f"with CUDA {version}" in make(nvcc, "found")
    planned = make(nvcc, "-n", Path("build/kernels/rigid.o").resolve())
    assert targets in planned
    assert f"-I{Path(curand).resolve()}" in planned


def test_make_uses_mpich_and_says_what_it_left_out():
    mpich = script("mpicc", '[ "$1" = -show ] && echo gcc -I/mpich/include -L/mpich/lib -lmpich')
    assert "-lmpich" in make(f"MPICC={mpich}", "-n", "all")
    last = make("MPICC=false", "NVCC=", "OPENCL=0", "found")
    assert "without CUDA (no nvcc on the PATH), without OpenCL (OPENCL=0), without MPI (no false" in last


@pytest.mark.parametrize(
    ("variables", "warns"),
    [
        ({"SLURM_PROCID": "0", "SLURM_STEP_NUM_TASKS": "4"}, True),
        ({"SLURM_PROCID": "3"}, True),
        ({"PMIX_RANK": "3"}, True),
        ({"SLURM_PROCID": "0", "SLURM_NTASKS": "4"}, False),  # the batch script itself
    ],
)
def test_a_process_that_cannot_join_the_others_warns_and_does_its_job(variables, warns):
    done = shell(COMMAND, *LINE.split(), "--quiet", env={**os.environ, **variables})
    assert done.stdout == command(LINE).stdout
    assert ("each does its whole job alone" in done.stderr) == warns
