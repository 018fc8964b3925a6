"""Every release's programs and files still work."""

import json
import math
import pickle
import re
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from conftest import COMMAND, PLAIN, ROOT, command, shell

import mesopin

RELEASES = sorted(path.parent for path in (ROOT / "tests/release").glob("*/offered.json"))
RESULTS = [
    (folder, line)
    for folder in RELEASES
    for line in json.loads((folder / "offered.json").read_text())["results"]
]
each_release = pytest.mark.parametrize("folder", RELEASES, ids=lambda folder: folder.name)


def offered(folder):
    return json.loads((folder / "offered.json").read_text())


def close(value):
    """Aligned text has five digits, and the heaviest star's centre, at a flat maximum, is known to four."""
    if value is None:
        return pytest.approx(math.nan, nan_ok=True)
    return value if isinstance(value, str) else pytest.approx(value, rel=1e-3)


def within_sampling_error(row):
    """1.1.0 gave the upper of the last two forces, and its single vortices could miss their thresholds."""
    error = row["force_err"] / row["force"] if "force" in row else (row["f_c_err"] or 0) / row["f_c"]
    means = dict.fromkeys(("f_c", "force", "f_tilde", "critical_velocity"), max(error, 0.011))
    spreads = dict.fromkeys(("f_c_err", "f_c_spread", "force_err", "sigma", "slope"), 0.2)
    return {
        name: pytest.approx(row[name], rel=part) for name, part in (means | spreads).items() if row.get(name)
    }


def within_its_errors(kept, row):
    """A moving vortex is chaotic, so another step is another sample. Times and checks are no results."""
    errors = {name: row[f"{name}_err"] / row[name] for name in kept if row.get(f"{name}_err") and row[name]}
    errors |= dict.fromkeys(
        ("f_c", "f_tilde", "critical_velocity") if "force" in errors else (), errors.get("force")
    )
    free = (
        "time_step",
        "hold",
        "settle",
        "span",
        "slope",
        "sigma",
        "f_c_spread",
        "never_pinned",
        "unconverged",
        "moving",
    )
    return {name: value for name, value in kept.items() if name not in free and not name.endswith("_err")} | {
        name: pytest.approx(row[name], rel=max(2 * error, 0.01)) for name, error in errors.items()
    }


@each_release
def test_its_program_runs_with_its_header_and_with_todays(folder):
    program, build = (folder / "program.c").read_text(), Path(COMMAND).parent
    functions = set(re.findall(r"^MESOPIN_API .*?(mesopin_\w+)\(", (folder / "mesopin.h").read_text(), re.M))
    assert len(functions) > 20
    assert functions <= set(re.findall(r"(\w+)\(", program))
    Path("program.c").write_text(program)
    for headers in folder, ROOT / "include":
        shell("cc", "-Wall", "-Werror", f"-I{headers}", "program.c", f"-L{build}", "-lmesopin", "-o", "program")
        done = shell("./program", env={**PLAIN, "LD_LIBRARY_PATH": str(build)})
        assert done.stdout == (folder / "program.txt").read_text()


@each_release
def test_its_flags_and_python_names(folder):
    for name, flags in offered(folder)["flags"].items():
        assert set(flags) <= set(re.findall(r"^  (--[a-z-]+)", command(f"{name} --help").stdout, re.M))
    names = offered(folder)["python"]
    assert set(names["module"]) <= set(mesopin.__all__)
    assert set(names["table"]) <= set(dir(mesopin.zones()))
    assert set(names["progress"]) <= set(dir(mesopin.Progress))


@pytest.mark.parametrize(("folder", "line"), RESULTS, ids=[line for _, line in RESULTS])
def test_its_columns_and_values(folder, line):
    then, now = offered(folder)["results"][line], json.loads(command(f"{line} --format json").stdout)
    assert then["units"].items() <= now["units"].items()
    for name, columns in then["parts"].items():
        assert list(now["parts"][name]["rows"][0])[: len(columns)] == columns
    for old, new in zip(then["rows"], now["rows"], strict=line != "selftest"):
        assert list(new)[: len(old)] == list(old)
        if "critical_velocity" in old:
            # Until 1.2.0 all the matter counted as superfluid.
            new["critical_velocity"] *= new["superfluid"]
        kept = {name: close(value) for name, value in old.items() if value is not None}
        if "time_step" in old:
            kept = within_its_errors(kept, old)
        elif "f_c" in old:
            kept |= within_sampling_error(old)
        assert {name: new[name] for name in kept} == kept


@each_release
def test_its_store_is_reused_whole_and_takes_the_other_model(folder):
    shutil.copy(folder / "store.db", "store.db")
    command("depin --length 20 --orientations 2 --store store.db")
    done = command(f"{offered(folder)['stored']} --store store.db --output force.json")
    assert "80 records reused, 0 computed" in done.stderr
    assert list(mesopin.read("force.json")["force"]) == list(mesopin.read(folder / "force.json")["force"])


@pytest.mark.parametrize(
    ("folder", "model", "table", "count"),
    [
        (folder, *stored)
        for folder in RELEASES
        for stored in (("flexible", "thresholds", 80), ("moving", "motions", 32))
        if f"stored_{stored[0]}" in offered(folder)
    ],
)
def test_its_lines_records_stay_whole_beside_corrected_ones(folder, model, table, count):
    def rows(path):
        with closing(sqlite3.connect(path)) as database:
            return set(database.execute(f"SELECT * FROM {table}"))

    shutil.copy(folder / "store.db", "store.db")
    before, line = rows("store.db"), offered(folder)[f"stored_{model}"]
    assert command(line, "--store=store.db").stdout == command(line).stdout
    assert len(before) >= count
    assert before <= rows("store.db")
    assert mesopin.glitch("sly", profile=folder / f"{model}.csv")["lag_max"][0] > 0


@pytest.mark.parametrize("folder", [folder for folder in RELEASES if (folder / "gaps.csv").exists()])
def test_its_gaps_and_its_friction_feed_other_commands(folder):
    saved, again = mesopin.read(folder / "friction.csv"), mesopin.friction(profile=folder / "gaps.csv")
    assert list(again["friction"]) == [close(value) for value in saved["friction"]]
    assert mesopin.glitch("sly", profile=folder / "gaps.csv", gap="SFB")["lag_max"][0] > 0
    assert len(mesopin.rise("sly", folder / "friction.csv")) == 4


@each_release
@pytest.mark.parametrize("ending", ["txt", "csv", "ecsv", "json"])
def test_its_results_open_and_feed_other_commands(folder, ending):
    path, whole = folder / f"force.{ending}", json.loads((folder / "force.json").read_text())
    table = mesopin.read(path)
    assert (table.units, table.settings["version"]) == (whole["units"], folder.name)
    for name in whole["rows"][0]:
        assert list(table[name]) == [close(row[name]) for row in whole["rows"]]
    source = table if ending == "json" else path
    assert len(mesopin.fit_length(input=source)) == 5
    assert mesopin.glitch("sly", profile=source, length=100)["lag_max"][0] > 0


@each_release
def test_its_sweep_and_its_pickle(folder):
    assert "is JSON" in command("fit length --input", folder / "force.json", status=2).stderr
    assert len(mesopin.fit_radius(input=folder / "sweep.csv")) == 2
    zones = pickle.loads((folder / "zones.pickle").read_bytes())
    assert list(zones["radius"]) == list(mesopin.zones()["radius"])
    assert "e_eff" in zones.format("csv")
