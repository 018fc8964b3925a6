"""The manual's lists are whole, and its examples run."""

import os
import re
import sys
from pathlib import Path

import nbclient
import nbformat
import pytest
from conftest import COMMAND, PLAIN, ROOT, command, shell

COMMANDS = re.findall(r"^  (\w+(?: \w+)?)  ", command("--help").stdout, re.MULTILINE)
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]
FLAG = r"--[a-z]+(?:-[a-z]+)*"


@pytest.fixture(autouse=True)
def _as_if_installed(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "python"))
    monkeypatch.setenv("PATH", f"{Path(COMMAND).parent}:{Path(sys.executable).parent}:{os.environ['PATH']}")


@pytest.mark.parametrize("name", COMMANDS)
def test_help_has_examples_and_its_page_names_every_option(name):
    page = command(f"{name} --help").stdout
    assert f"Examples:\n  mesopin {name}" in page
    documented = set(
        re.findall(f"`({FLAG})", (ROOT / f"docs/commands/{name.replace(' ', '-')}.md").read_text())
    )
    assert set(re.findall(f"^  ({FLAG})", page, re.MULTILINE)) - documented == {"--quiet"}


def test_the_reference_pages_are_those_that_the_help_gives():
    shell(sys.executable, ROOT / "make/reference.py", COMMAND, "made")
    made, kept = (
        {page.name: page.read_text() for page in folder.iterdir()}
        for folder in (Path("made"), ROOT / "docs/commands")
    )
    assert made == kept, "run make generate"


def test_the_glossary_has_every_column():
    assert (ROOT / "docs/glossary.md").read_text().endswith(command("--glossary").stdout), "run make generate"


def test_the_stubs_have_every_option():
    made = shell(sys.executable, ROOT / "make/signatures.py").stdout
    tidy = shell("ruff", "format", "--stdin-filename", "_commands.pyi", input=made, cwd=ROOT).stdout
    assert tidy == (ROOT / "python/mesopin/_commands.pyi").read_text(), "run make generate"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / name if name else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", words).lower().replace(" ", "-") for words in headings]


def test_the_tutorial_prints_what_it_shows():
    blocks = re.findall(r"```console\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(), re.DOTALL)
    steps = re.findall(
        r"^\$ ([^\n]*<<'END'\n.*?\nEND|[^\n]*)\n((?:[^$\n][^\n]*\n)*)", "".join(blocks), re.M | re.S
    )
    assert len(steps) >= 5
    for line, shown in steps:
        printed = [row.split() for row in shell("sh", "-c", line).stdout.splitlines()]
        for row in shown.splitlines():
            cells = row.removesuffix("...").split()
            assert any(own[: len(cells)] == cells for own in printed), row


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_python_examples(page):
    code = "".join(re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL))
    assert "mesopin.force" in code
    shell(sys.executable, "-c", code)


def test_the_notebook_bounds_velas_mass_and_recovers_the_cores_friction():
    notebook = nbformat.read(ROOT / "examples/vela.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=300).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in output.get("data", {}) for output in outputs) >= 2
    mass = re.search(r"M = (\d\.\d+)", "".join(output.get("text", "") for output in outputs))
    assert 1 < float(mass[1]) < 2.27
    found = re.search(r"log10 B_core = (\S+) ± (\S+),", "".join(output.get("text", "") for output in outputs))
    assert abs(float(found[1]) + 4) < 3 * float(found[2]) < 0.3


def test_the_gpu_notebook_builds_checks_times_and_sweeps_without_a_gpu(monkeypatch, tmp_path):
    shell("make", "-C", ROOT, "dist", f"DIST={tmp_path}", env=PLAIN)
    for name in ("MAKEFLAGS", "MAKELEVEL", "PYTHONPATH"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("MESOPIN_SOURCE", str(next(tmp_path.glob("*.tar.gz"))))
    monkeypatch.setenv("CFLAGS", "-O2")
    notebook = nbformat.read(ROOT / "examples/gpu.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=900).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    printed = "".join(output.get("text", "") for output in outputs)
    assert len(re.findall(r"all cores .* agrees", printed)) == 3
    assert "FAILED" not in printed
    assert sum("image/png" in output.get("data", {}) for output in outputs) >= 2
