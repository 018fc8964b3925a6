"""Writes each command's reference page into a folder. Usage: reference.py MESOPIN FOLDER

The text is the command's own help, and the columns are those that a few small runs give.
"""

import re
import subprocess
import sys
import warnings
from pathlib import Path
from typing import Any, NamedTuple

import mesopin
from mesopin._results import describe, known_columns


class Page(NamedTuple):
    runs: dict[str, dict[str, Any]]  # by the options that they stand for; the first is the plain one
    restrictions: str
    related: str
    pages: str


ROUGH = {"orientations": 2, "length": 20}
COARSE = {**ROUGH, "step": 0.1}
MOVING = {**ROUGH, "drag": 1}
ONE = {"length": 20, "theta": 10}
STAR = {"eos": "sly"}
SEVERAL = {"e_p_factor": [1, 2], "atlas": True}
PULSES = {"mjd": [58800 + second / 86400 for second in range(-9, 9)], "residual [us]": [1, -1] * 9}
GLITCHES = {"name": ["J0835-4510"] * 3, "MJD": [50000, 51000, 52000], "dF/F": [1000, 2000, 1500]}
RIGID_LIMITS = (
    "A grid has at most 32001 points a side, and a vortex may sweep 2e8 sites, which is L (l + 2r_c)²/4. "
    "A run takes 10000 pairs of length and radius, and 4e6 orientations for each."
)
LINE_LIMITS = (
    "A vortex that bends has a length from 1 to 1e5 and at most 1e6 elements, and its potential may reach to "
    "100 R_ws. [A moving one](../moving.md#times) has further limits."
)
ATLAS_LIMITS = "`--atlas` has [a range](../atlas.md#range), outside which the force is computed."
PAGES = {
    "zones": Page({"": {}}, "An impossible zone is refused.", "force", "crusts input-files"),
    "map": Page({"": {"length": 20, "radius": 0.5, "step": 0.1}}, RIGID_LIMITS, "sweep", "method"),
    "sweep": Page(
        {
            "": {**COARSE, "radius": 0.5},
            "--per-orientation": {**COARSE, "radius": 0.5, "per_orientation": True},
        },
        f"{RIGID_LIMITS} {ATLAS_LIMITS} The figure of `--per-orientation` shows the first three rows.",
        "force, map, fit radius, converge",
        "method",
    ),
    "force": Page(
        {
            "": {"atlas": True},
            "--vortex flexible": {"vortex": "flexible", "atlas": True},
            "--vortex moving": {**MOVING, "vortex": "moving", "zone": 3},
            "--band": {**SEVERAL, "band": True},
        },
        f"{RIGID_LIMITS} {LINE_LIMITS} {ATLAS_LIMITS}",
        "zones, glitch, friction, fit length, converge",
        "crusts sweeps method flexible moving",
    ),
    "depin": Page(
        {"": ROUGH, "--drag": MOVING, "--theta": ONE},
        f"{LINE_LIMITS} {ATLAS_LIMITS}",
        "force, drift, converge",
        "flexible moving",
    ),
    "drift": Page(
        {"": {**MOVING, "drive": 2}, "--theta": {**ONE, "drag": 1, "drive": 2}},
        LINE_LIMITS,
        "friction, depin, converge",
        "moving",
    ),
    "fit radius": Page(
        {"": {"atlas": True}}, f"It needs at least four radii. {ATLAS_LIMITS}", "sweep, fit length", "method"
    ),
    "fit length": Page(
        {"": {"atlas": True}}, f"It needs two different lengths. {ATLAS_LIMITS}", "force, fit radius", "method"
    ),
    "converge": Page(
        {
            "": {**COARSE, "windows": 4, "steps": 0.1, "etas": 0.5},
            "--vortex flexible": {**ROUGH, "vortex": "flexible", "lengths": 20},
            "--drag": {
                **MOVING,
                "lengths": 20,
                "travels": 2,
                "elements": 1,
                "force_ratios": 1.02,
                "time_factors": 1,
            },
        },
        f"{RIGID_LIMITS} {LINE_LIMITS}",
        "sweep, depin, drift",
        "method flexible moving",
    ),
    "star": Page(
        {"": STAR}, "The star does not rotate, and its matter is cold.", "glitch, rise", "glitches input-files"
    ),
    "glitch": Page(
        {
            "": STAR,
            "--catalogue": {**STAR, "catalogue": GLITCHES},
            "--band": {**STAR, "coupled": [0, 0.1], "band": True},
        },
        "A star of self-bound matter has no crust, and is refused.",
        "force, star, rise",
        "glitches sweeps input-files",
    ),
    "friction": Page(
        {"": {}, "--model moving": {**MOVING, "model": "moving", "velocity": 3e7, "zone": 3}},
        "The options of the vortex, the lattice and the average are for `--model moving`, which needs "
        "`--velocity` and `--drag`. `--profile` is for the two estimates.",
        "force, drift, rise",
        "rise sweeps",
    ),
    "rise": Page(
        {
            "": {**STAR, "friction": 1e-3},
            "--residuals": {**STAR, "friction": 1e-3, "residuals": PULSES, "epoch": 58800},
        },
        "It is for one pulsar. `--residuals` needs `--epoch`.",
        "friction, glitch",
        "rise input-files",
    ),
    "paper": Page({}, "The figures need gnuplot.", "force, fit radius, fit length", "paper"),
    "selftest": Page({}, "The exit status is 1 if a back end fails.", "bench", "gpu"),
    "bench": Page(
        {},
        "It times one machine, also under MPI. The exit status is 1 if a back end fails.",
        "selftest",
        "gpu performance",
    ),
}
# These take too long to run for their headings.
FIXED_COLUMNS = {
    "paper": "file shows agreement",
    "selftest": "backend device status detail model",
    "bench": "model backend vortex_time over_reference over_cores status vortices opening_time detail",
}


def cell(words: str) -> str:
    return re.sub(r"(--[a-z][a-z-]*)", r"`\1`", re.sub(r"([|*<])", r"\\\1", words))


def options_of(name: str, help_page: str) -> str:
    lines = []
    for heading, entries in re.findall(
        r"^(\w[^\n]*):\n(  --.*?)\n\n", help_page.replace("\n\n", "\n\n\n"), re.M | re.S
    ):
        lines += [f"### {heading}", "", "| option | default | range | meaning |", "| --- | --- | --- | --- |"]
        for flag, value in re.findall(r"^  --([a-z-]+)( (?=\S)[^ \n]+)?", entries, re.M):
            if own := describe(name)[0].get(flag.replace("-", "_")):
                usage = f"--{flag}{value}".replace("|", "\\|")
                default = (
                    "required"
                    if re.search(rf"--{flag} (?:(?!\n  --).)*\(required\)", entries, re.S)
                    else own.default
                )
                only = (
                    f" ({own.models.replace('|', ' or ')} vortex)"
                    if own.models and name in ("force", "converge")
                    else ""
                )
                lines.append(f"| `{usage}` | {default} | {own.range} | {cell(own.help)}{only} |")
        lines.append("")
    return "\n".join(lines)


def columns_of(name: str, page: Page) -> str:
    meanings: dict[str, dict[str, str]] = {}
    for column, unit, _, meaning in zip(*known_columns().columns.values(), strict=True):
        meanings.setdefault(column, {}).setdefault(unit, meaning)
    rows = {column: f"{next(iter(meanings[column]))} | " for column in FIXED_COLUMNS.get(name, "").split()}
    parts: dict[str, dict[str, None]] = {}
    for when, options in page.runs.items():
        table = mesopin.run(name, **options)
        for column in table.columns:
            rows.setdefault(column, f"{table.units.get(column, '')} | {f'`{when}`' if when else ''}")
        for title, part in table.parts.items():
            parts.setdefault(title, {}).update(dict.fromkeys(part.columns))
    lines = ["| column | unit | with | meaning |", "| --- | --- | --- | --- |"]
    lines += [
        f"| `{column}` | {row} | {meanings[column][row.split(' |')[0]]} |" for column, row in rows.items()
    ]
    if parts:
        lines += [
            "",
            "`--table` gives a part in its place. [The glossary](../glossary.md#columns) has their columns.",
            "",
        ]
        lines += ["| part | columns |", "| --- | --- |"]
        lines += [
            f"| `{title}` | {'as without `--band`' if title == 'cases' else ', '.join(own)} |"
            for title, own in parts.items()
        ]
    return "\n".join(lines)


def title_of(page: str) -> str:
    return (Path(__file__).parents[1] / "docs" / f"{page}.md").read_text().splitlines()[0].removeprefix("# ")


def page_of(command: str, name: str, page: Page) -> str:
    help_page = subprocess.check_output([command, *name.split(), "--help"], text=True)
    examples = re.findall(r"^  (mesopin .*)", help_page, re.M)
    about = describe(name)[1]
    related = ", ".join(f"[{other}]({other.replace(' ', '-')}.md)" for other in page.related.split(", "))
    background = "; ".join(f"[{title_of(other)}](../{other}.md)" for other in page.pages.split())
    sections = {
        "Syntax": f"    mesopin {name} [OPTIONS]\n\n"
        "[The command line](../command-line.md) has the rules for lists, files and output.",
        "Examples": "\n".join(f"    {example}" for example in examples),
        "Description": cell(about["details"]),
        "Options": options_of(name, help_page).rstrip(),
        "Columns": columns_of(name, page),
        "Restrictions": page.restrictions,
        "Related commands": f"{related}\n\nBackground: {background}.",
    }
    question = about["summary"][0].upper() + about["summary"][1:]
    head = f"<!-- Made by `make generate`. -->\n# mesopin {name}\n\n{question}\n"
    return head + "".join(f"\n## {title}\n\n{body}\n" for title, body in sections.items())


def main(command: str, folder: Path) -> None:
    warnings.simplefilter("ignore", mesopin.MesopinWarning)
    folder.mkdir(exist_ok=True)
    for name in re.findall(
        r"^  (\w+(?: \w+)?)  ", subprocess.check_output([command, "--help"], text=True), re.M
    ):
        (folder / f"{name.replace(' ', '-')}.md").write_text(page_of(command, name, PAGES[name]))


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
