"""Checks that includes run one way, as the table in docs/architecture.md says, and that none forms a cycle."""

import re
import sys
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).parents[1]
ROW = re.compile(r"^\| `((?:host|kernels)/[a-z/]+)` \|.*\| (.*) \|$", re.MULTILINE)


def folders_below() -> dict[str, set[str]]:
    """Each folder may include itself, those that its row names, and all that they may."""
    below: dict[str, set[str]] = {}
    for folder, names in ROW.findall((ROOT / "docs/architecture.md").read_text()):
        named = [
            name if name.startswith("kernels") else f"host/{name}" for name in re.findall("`(.*?)`", names)
        ]
        below[folder] = {folder}.union(*(below[name] for name in named))
    return below


def main() -> None:
    below = folders_below()
    modules: dict[str, set[str]] = {}

    def folder_of(path: Path) -> str:
        return next((str(parent) for parent in path.parents if str(parent) in below), str(path.parent))

    for found in [*ROOT.glob("host/**/*.[ch]"), *ROOT.glob("kernels/*/*")]:
        path = found.relative_to(ROOT)
        for name in re.findall(r'^#include "(.*/.*)"', found.read_text(), re.MULTILINE):
            target = Path("host" if (ROOT / "host" / name).exists() else "kernels", name)
            # These are lists of plain declarations, which any folder may read.
            if target.name != "declarations.h" and folder_of(target) not in below.get(folder_of(path), ()):
                sys.exit(f"{path} includes {name}, which docs/architecture.md does not allow")
            if target.with_suffix("") != path.with_suffix("") and path.suffix == ".h":
                modules.setdefault(str(path.with_suffix("")), set()).add(str(target.with_suffix("")))
    try:
        TopologicalSorter(modules).prepare()
    except CycleError as cycle:
        sys.exit(f"these headers include one another: {', '.join(cycle.args[1])}")


if __name__ == "__main__":
    main()
