"""Records what a release offers and writes, for python/tests/test_release.py. See README.md beside it."""

import json
import pickle
import re
import shutil
import subprocess
import sys
from pathlib import Path

CHEAP = "--window 3 --step 0.1 --orientations 8 --sampling uniform"
STORED = f"force --length 50,100 {CHEAP}"
FLEXIBLE = "force --vortex flexible --length 20 --travel 2 --orientations 16"
MOVING = "force --vortex flexible --drag 0.3 --zone 3,4 --length 20 --travel 2 --orientations 16"
GAPS = "force --gap SFB,CCDK --e-p -1 --atlas"
LINES = [
    "zones --beta 1,3",
    "map --length 50 --radius 0.3 --theta 20 --phi 31 --step 0.1",
    f"sweep --length 50 --radius 0.3,0.6 {CHEAP}",
    f"sweep --length 50 --radius 0.3 --per-orientation --regime nuclear {CHEAP}",
    STORED,
    f"fit radius --length 50 --radius 0.3:2:8 {CHEAP}",
    "fit length --input published",
    f"converge --length 20 --windows 2 --steps 0.2 --etas 0.3 {CHEAP}",
    "star --eos sly --mass 1.2,max",
    "glitch --eos gm1 --mass 1.3 --pulsar vela",
    "glitch --eos bsk21 --spin 70 --spin-down 1e-10 --largest-glitch 2e-4 --inertia relativistic",
    "selftest",
    FLEXIBLE,
    "depin --length 30 --lattice random --potential paper,gaussian --orientations 32",
    "depin --length 20 --theta 0",
    "converge --vortex flexible --length 20 --lengths 30 --travels 2 --elements 0.5 --force-ratios 1.02 "
    "--orientations 32",
    "glitch --eos sly --pulsar vela,crab",
    MOVING,
    GAPS,
    "depin --drag 0.3 --length 20 --travel 2 --orientations 32",
    "drift --drag 0.1 --drive 2 --length 30 --orientations 32",
    "friction",
    "friction --model moving --velocity 3e7 --drag 0.1 --zone 3 --length 30 --orientations 32",
    "rise --eos sly --friction 1e-3,1e-2 --core-density 1.68e14",
]


def public(thing):
    return sorted(name for name in dir(thing) if not name.startswith("_"))


def record(source, folder):
    def run(line):
        words = [source / "build/mesopin", *line.split()]
        return subprocess.run(words, cwd=folder, capture_output=True, text=True, check=True).stdout

    def result(line):
        whole = json.loads(run(f"{line} --format json"))
        parts = {name: list(part["rows"][0]) for name, part in whole["parts"].items()}
        return {"units": whole["units"], "rows": whole["rows"], "parts": parts}

    sys.path.insert(0, str(source / "python"))
    import mesopin

    commands = re.findall(r"^  (\w+(?: \w+)?)  ", run("--help"), re.MULTILINE)
    table = mesopin.glitch("sly")
    offered = {
        "flags": {
            name: re.findall(r"^  (--[a-z-]+)", run(f"{name} --help"), re.MULTILINE) for name in commands
        },
        "python": {"module": mesopin.__all__, "table": public(table), "progress": public(mesopin.Progress)},
        "stored": STORED,
        "stored_flexible": FLEXIBLE,
        "stored_moving": MOVING,
        "results": {line: result(line) for line in LINES},
    }
    offered["results"]["selftest"]["rows"] = [dict.fromkeys(offered["results"]["selftest"]["rows"][0])]
    (folder / "offered.json").write_text(
        json.dumps(offered, separators=(",", ":")).replace("},", "},\n") + "\n"
    )
    for ending in "txt", "csv", "ecsv", "json":
        run(f"{STORED} --store store.db --output force.{ending}")
    run(f"{FLEXIBLE} --store store.db --output flexible.csv")
    run(f"{MOVING} --store store.db --output moving.csv")
    run(f"{GAPS} --output gaps.csv")
    run("friction --profile gaps.csv --output friction.csv")
    run(f"sweep --length 50 --radius 0.3:2:8 {CHEAP} --output sweep.csv")
    (folder / "zones.pickle").write_bytes(pickle.dumps(mesopin.zones()))
    shutil.copy(source / "include/mesopin.h", folder)


if __name__ == "__main__":
    record(*(Path(path).resolve() for path in sys.argv[1:]))
