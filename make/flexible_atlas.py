"""Computes the nodes or the checks of the flexible vortex's atlas: `make atlas` runs it.

The points are a Halton sequence over the atlas's range, so any first part of them is evenly spread. Each has a
seed of its own, so that their errors are independent and average out in the fit.
"""

import argparse
import csv
import itertools
import os
import subprocess
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

RESULTS = ("f_c", "f_c_err", "f_c_spread", "slope", "never_pinned", "unconverged")

# Between small repulsive nuclei channels open, and the force collapses. That region gets points of its own.
REGIONS = {"nuclear": 0, "interstitial": 0, "channels": 100_000}

# The checks come from a far part of the sequence, which also gives them other seeds, and get more vortices.
FIRST_INDEX = {"nodes": 1, "checks": 1_000_001}
EFFORT = {"nodes": 1, "checks": 3}


class Point(NamedTuple):
    regime: str
    core: float
    wall: float
    stiffness: float
    length: float
    seed: int
    orientations: int


def halton(index: int, base: int) -> float:
    return (index % base + halton(index // base, base)) / base if index else 0.0


def between(least: float, most: float, part: float) -> float:
    """Even in the logarithm. A part beyond 0 or 1 gives the end, so some points lie on the range's faces."""
    return float(least * (most / least) ** min(max(part, 0), 1))


def sizes_of(region: str, across: float, thick: float) -> tuple[float, float, float]:
    """The core, the wall, and about how many seconds of one core a node may take."""
    wall = between(0.001, 0.7, 1.06 * thick - 0.03)
    if region == "nuclear":
        return between(0.03, 26.03, 1.13 * across - 0.1) - 0.03, wall, 0.7
    if region == "interstitial":
        core = between(0.2, 26, 1.04 * across**1.8 - 0.02)
    else:
        core, wall = between(0.23, 1.6, across**1.4), between(0.02, 0.7, thick**0.8)
    # A repulsive wall that is thicker than its core only scales the potential.
    return core, min(wall, core), 2.4 if core < 1.5 else 0.7


def points(region: str, kind: str) -> Iterator[Point]:
    regime = "nuclear" if region == "nuclear" else "interstitial"
    for index in itertools.count(FIRST_INDEX[kind] + REGIONS[region]):
        across, thick, stiff, long, luck = (halton(index, base) for base in (2, 3, 5, 7, 11))
        core, wall, budget = sizes_of(region, across, thick)
        reduced_stiffness = between(0.05, 20, 1.06 * stiff - 0.03)
        length = between(100, 5000, 1.06 * long - 0.03)

        # About one core's seconds for a vortex. Slow points are thinned out, as the force is simplest there.
        cost = 0.012 * (length / 250) ** 1.2 * ((core + 0.3) / wall / reduced_stiffness) ** 0.45
        if luck < (budget / 3 / cost) ** 0.8:
            vortices = round(min(max(budget / cost, 3), 40 * budget)) * EFFORT[kind]
            sizes = (float(f"{x:.4g}") for x in (round(core, 6), wall, reduced_stiffness / wall**2, length))
            yield Point(regime, next(sizes), next(sizes), next(sizes), next(sizes), index, vortices)


def compute(command: list[str], point: Point) -> str:
    options = [f"--{name}={value}" for name, value in point._asdict().items()]
    lines = subprocess.run(command + options, check=True, capture_output=True, text=True).stdout.splitlines()
    row = next(csv.DictReader(line for line in lines if not line.startswith("#")))
    return ",".join([*map(str, point), *(f"{float(row[name]):.5g}" for name in RESULTS)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mesopin")
    parser.add_argument("store")
    parser.add_argument("kind", choices=FIRST_INDEX)
    parser.add_argument("counts", type=int, nargs=len(REGIONS), help=f"of points: {', '.join(REGIONS)}")
    parser.add_argument("output", type=Path)
    given = parser.parse_args()
    command = [given.mesopin, "depin", "--backend=cpu", "--threads=1", "--format=csv", f"--store={given.store}"]
    counts = zip(REGIONS, given.counts, strict=True)
    chosen = [p for region, count in counts for p in itertools.islice(points(region, given.kind), count)]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        rows = list(pool.map(lambda point: compute(command, point), chosen))
    given.output.write_text("\n".join([",".join(Point._fields + RESULTS), *rows, ""]))


if __name__ == "__main__":
    main()
