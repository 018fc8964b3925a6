"""Whether a slow GPU slows a run: auto against cpu, on the emulator. Usage: scheduling.py MESOPIN_EMULATED"""

import os
import subprocess
import sys
import time

TURNS = 5
LINES = (
    "depin --length 20 --orientations 16",
    "depin --length 250 --orientations 256",
    "sweep --length 1000 --radius 0.504 --orientations 1024",
)
# The emulated GPU, and the threads. The emulator computes on the same cores as they do.
MACHINES = (("working", "--threads=1"), ("large", f"--threads={len(os.sched_getaffinity(0))}"))


def time_run(program: str, line: str, gpu: str) -> tuple[float, bool]:
    start = time.perf_counter()
    done = subprocess.run(
        [program, *line.split()],
        env={**os.environ, "MESOPIN_EMULATOR_DEVICES": gpu},
        capture_output=True,
        text=True,
        check=True,
    )
    return time.perf_counter() - start, "beside the CPU" in done.stderr


def main(program: str) -> None:
    print(f"\nSeconds beside an emulated GPU, for the fastest of {TURNS} turns")
    print(f"{'cpu':>8} {'auto':>8} {'ratio':>6} {'opened':>7}")
    for gpu, threads in MACHINES:
        for line in LINES:
            turns = [
                [time_run(program, f"{line} {threads} --backend={name}", gpu) for name in ("cpu", "auto")]
                for _ in range(TURNS)
            ]
            (cpu, _), (auto, opened) = map(min, zip(*turns, strict=True))
            print(
                f"{cpu:8.3f} {auto:8.3f} {auto / cpu:6.2f} {opened!s:>7}  {gpu}: {line} {threads}", flush=True
            )


if __name__ == "__main__":
    main(sys.argv[1])
