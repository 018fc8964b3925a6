"""The kernels' work for one orientation, as the emulator counts it. Usage: kernel_counts.py MESOPIN_EMULATED"""

import csv
import os
import subprocess
import sys
import tempfile
from collections import Counter

COUNTS = ("instructions", "warp_instructions", "bank_conflicts", "global_transactions", "atomics")
GEOMETRIES = ((1000, 0.504, 4), (100, 0.204, 2), (100, 0.1, 2), (5000, 0.204, 2), (1000, 8.08, 2))
# So small that the report is that of the check at start-up.
NO_WORK = "sweep --length 1 --radius 0.1 --window 0.1 --step 0.1 --orientations 2"
MOTIONS = (
    ("bcc, sharp wall, L = 250", 256, "--length 250 --drive 1"),
    ("bcc, sharp wall, L = 1000", 1024, "--length 1000 --drive 1"),
    ("bcc, Gaussian, L = 250", 256, "--length 250 --drive 0.3 --potential gaussian"),
    ("random, Gaussian, L = 250", 256, "--length 250 --drive 0.3 --potential gaussian --lattice random"),
)
NO_LINE = "depin --length 1 --theta 0 --travel 0.01 --force-ratio 2"


def report(program: str, line: str) -> Counter[tuple[str, str]]:
    with tempfile.NamedTemporaryFile("r") as file:
        subprocess.run(
            [program, *line.split(), "--backend=cuda", "--quiet"],
            env={**os.environ, "MESOPIN_EMULATOR_REPORT": file.name},
            stdout=subprocess.DEVNULL,
            check=True,
        )
        return Counter(
            {(row["kernel"], name): int(row[name]) for row in csv.DictReader(file) for name in COUNTS}
        )


def print_work(title: str, work: Counter[tuple[str, str]], times: int) -> None:
    totals = [sum(value for (_, name), value in work.items() if name == wanted) for wanted in COUNTS]
    kernels = [(kernel, value) for (kernel, name), value in work.most_common() if name == "instructions"]
    shares = ", ".join(f"{kernel} {value / totals[0]:.0%}" for kernel, value in kernels[:3])
    print(f"{title:>24}", *(f"{total / times:19.3g}" for total in totals), f" {shares}", flush=True)


def print_motion(program: str) -> None:
    """Two spans differ by nothing but steps, so the start and the check at start-up drop out."""
    print("\nOne moving vortex, for each node and step")
    print(f"{'':>28} {'instructions':>13} {'active lanes':>13} {'global transactions':>20}")
    for title, nodes, settings in MOTIONS:
        line = f"drift --drag 0.1 --theta 40 --phi 152 --psi 20 --element 1 {settings}"
        step = 0.01 if "gaussian" not in settings else 0.1
        short, long = (
            report(program, f"{line} --time-step {step} --settle {320 * step} --span {n * step}")
            for n in (64, 1344)
        )
        own = {
            name: sum(value for (_, counted), value in (long - short).items() if counted == name)
            for name in COUNTS
        }
        each = nodes * 1280
        active = own["instructions"] / own["warp_instructions"] / 32
        transactions = own["global_transactions"] / each
        print(f"{title:>28} {own['instructions'] / each:13.0f} {active:13.0%} {transactions:20.2f}")


def main(program: str) -> None:
    print("\nPTX under emulation: one orientation at the default grid, both regimes")
    print(f"{'L, r_c':>24}", *(f"{name:>19}" for name in COUNTS))
    start_up = report(program, NO_WORK)
    for length, radius, count in GEOMETRIES:
        line = f"sweep --length {length} --radius {radius} --sampling uniform --orientations {count}"
        print_work(f"{length}, {radius}", report(program, line) - start_up, count)
    print("\nOne flexible vortex at the defaults")
    start_up = report(program, NO_LINE)
    for length in (250, 1000):
        print_work(f"L = {length}", report(program, f"depin --length {length} --orientations 2") - start_up, 2)
    print_motion(program)


if __name__ == "__main__":
    main(sys.argv[1])
