"""Times this build against another commit, in turns. Usage: compare.py BUILD COMMIT [PART ...]

With - for the commit, it times this build's Python calls alone.
"""

import os
import re
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).parents[1]
GEOMETRIES = (
    (100, 0.1, 100),
    (100, 0.204, 100),
    (1000, 0.204, 100),
    (5000, 0.204, 50),
    (100, 0.504, 100),
    (1000, 0.504, 100),
    (100, 2.514, 100),
    (1000, 2.514, 40),
    (1000, 8.08, 12),
    (5000, 8.08, 4),
)
# A title, a command line, and how often each side runs it.
COMMANDS = {
    "orientations": [
        (
            f"{count} orientations at ({length}, {radius}), one thread",
            f"sweep --length {length} --radius {radius} --orientations {count} --sampling uniform --threads 1",
            9,
        )
        for length, radius, count in GEOMETRIES
    ],
    "force": [("the five zones", "force", 5)],
    "flexible": [("the five zones, flexible", "force --vortex flexible", 2)],
    "moving": [("the five zones, moving", "force --vortex flexible --drag 0.1 --length 250", 1)],
    "fit": [("fit radius", "fit radius", 1)],
    "table": [
        ("the paper's 50 forces to 2%", "force --beta 1,3 --length 100,500,1000,2500,5000 --tolerance 0.02", 1)
    ],
}
CALLS = {
    "glitch, with changing masses": "mesopin.glitch('bsk21', mass=1.2 + i / 100)",
    "rise, with changing friction": "mesopin.rise('bsk24', 1e-3 * (1 + i / 20))",
    "force from the atlas": "mesopin.force(atlas=True)",
    **{
        f"74 rows from the {vortex} atlas": f"mesopin.force(vortex={vortex!r}, e_p_factor=1 + i / 20, **CRUST)"
        for vortex in ("rigid", "flexible")
    },
}
# MESOPIN_CRUST may name BSk24's table, as Pearson et al. publish it. Otherwise the example has as many rows.
TIME_CALLS = """import os, time, warnings, numpy, mesopin
warnings.simplefilter("ignore")
CRUST = dict(gap="SFB", e_p="interpolate", atlas=True, threads=1)
if "MESOPIN_CRUST" in os.environ:
    CRUST.update(zones=os.environ["MESOPIN_CRUST"], columns="1=n_b,2=z,6=r_ws,21=r_n,25=n_free")
else:
    few = mesopin.zones(zones="examples/composition.csv", gap="SFB", e_p=-1)
    places = numpy.linspace(0, len(few) - 1, 74)
    names = ("density", "z", "r_ws", "r_n", "n_free")
    CRUST["zones"] = {{name: numpy.interp(places, range(len(few)), few[name]) for name in names}}
for i in range(21):
    start = time.perf_counter() if i < 2 else start
    {}
print((time.perf_counter() - start) / 20)"""


def build_commit(build: Path, commit: str) -> Path:
    name = subprocess.check_output(["git", "rev-parse", "--short", commit], cwd=ROOT, text=True).strip()
    source = build / "against" / name
    if not source.exists():
        archive = subprocess.check_output(["git", "archive", name], cwd=ROOT)
        source.mkdir(parents=True)
        subprocess.run(["tar", "-x"], input=archive, cwd=source, check=True)
    plain = {**os.environ, "MAKEFLAGS": "", "MAKELEVEL": "0"}
    subprocess.run(
        ["make", "-s", "CUDA=0", "MPI=0"], cwd=source, env=plain, stdout=subprocess.DEVNULL, check=True
    )
    return source


def time_command(build: Path, line: str) -> float:
    start = time.perf_counter()
    subprocess.run(
        [build / "mesopin", *line.split(), "--backend=cpu", "-q"], stdout=subprocess.DEVNULL, check=True
    )
    return time.perf_counter() - start


def time_call(source: Path, build: Path, call: str) -> float:
    variables = {**os.environ, "MESOPIN_BUILD": str(build), "PYTHONPATH": str(source / "python")}
    done = subprocess.run(
        [sys.executable, "-c", TIME_CALLS.format(call)], cwd=ROOT, env=variables, capture_output=True, text=True
    )
    # An earlier commit may lack the function or the option.
    if done.returncode and (
        source == ROOT or not re.search("has no attribute|InputError|unexpected keyword", done.stderr)
    ):
        sys.exit(done.stderr)
    return float(done.stdout or "nan")


def report(title: str, turns: list[tuple[float, float]]) -> None:
    # A busy machine only ever adds time.
    theirs, ours = map(min, zip(*turns, strict=True))
    print(f"{theirs:10.4g} {ours:10.4g} {theirs / ours:7.2f}  {title}", flush=True)


def main(build: Path, commit: str, parts: list[str]) -> None:
    if commit == "-":
        print("\nMilliseconds for a call from Python, in the fastest of three turns")
        for title, call in CALLS.items():
            print(f"{1e3 * min(time_call(ROOT, build, call) for _ in range(3)):10.3g}  {title}")
        return
    other = build_commit(build, commit)
    print(f"\nSeconds, for the fastest of several turns\n{commit[:10]:>10} {'now':>10} {'ratio':>7}")
    for part in parts or [*COMMANDS, "python"]:
        if part == "python":
            for title, call in CALLS.items():
                report(title, [(time_call(other, other / "build", call), time_call(ROOT, build, call))])
            continue
        if part not in COMMANDS:
            sys.exit(f"there is no part {part!r}: use {', '.join(COMMANDS)} or python")
        for title, line, times in COMMANDS[part]:
            report(
                title, [(time_command(other / "build", line), time_command(build, line)) for _ in range(times)]
            )


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), sys.argv[2], sys.argv[3:])
