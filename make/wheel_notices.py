"""Adds to a wheel the notices of the libraries that it carries.

Usage: wheel_notices.py WHEEL FOLDER COMPILER [CUDA_TOOLKIT]. The notices are those of the system's packages.
"""

import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from auditwheel.wheeltools import InWheel

PREAMBLE = """This wheel carries the libraries below. Their notices are in the files beside this one, and their
sources are those of the packages named. mesopin's LICENSE is the text of the GPL, version 3.

Each library was renamed, and told where to find the others, by auditwheel. GSL has one more change: where it
asked for hypot of glibc 2.35, it asks for the older hypot. make/older_glibc.py in mesopin's source does that.

"""

# Where NVIDIA's installer, pip and Debian put them.
CUDA_TERMS = (
    "EULA.txt",
    "LICENSE",
    "dist-info/*cuda_runtime*/licenses/*",
    "../../share/doc/nvidia-cuda-dev/copyright",
)


def output_of(*words: str | Path) -> str:
    return subprocess.run(words, check=True, capture_output=True, text=True).stdout.strip()


def package_of(library: Path) -> tuple[str, list[Path]]:
    """Its name with the version, and its notices."""
    if shutil.which("dpkg-query"):
        name = output_of("dpkg-query", "-S", f"*/{library.name}").split(":")[0]
        return output_of("dpkg-query", "-W", name).replace("\t", " "), [
            Path("/usr/share/doc", name, "copyright")
        ]
    return output_of("rpm", "-qf", library), [Path(path) for path in output_of("rpm", "-qLf", library).split()]


def main(wheel: Path, folder: Path, compiler: str, toolkit: Path | None) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with InWheel(wheel, (folder / wheel.name).resolve()) as unpacked:
        carried = {}
        for library in sorted(Path(unpacked).glob("mesopin.libs/*")):
            name = library.name.rsplit("-", 1)[0]
            carried[name] = package_of(
                Path(output_of(*shlex.split(compiler), f"-print-file-name={name}.so")).resolve()
            )
        if toolkit:
            terms = [path for pattern in CUDA_TERMS for path in toolkit.glob(pattern)]
            carried["libcudart"] = "NVIDIA's CUDA toolkit, linked in and unchanged", terms
        place = next(Path(unpacked).glob("*.dist-info")) / "licenses" / "carried"
        place.mkdir(parents=True)
        for name, (package, notices) in carried.items():
            texts = [notice.read_bytes() for notice in notices if notice.is_file()]
            if not texts:
                raise SystemExit(
                    f"{package} has no notice here, so a wheel cannot carry {name}: install its documents"
                )
            (place / f"{name}.txt").write_bytes(b"\n".join(texts))
        (place / "README.txt").write_text(
            PREAMBLE + "".join(f"{name}: {own[0]}\n" for name, own in carried.items())
        )


if __name__ == "__main__":
    main(
        Path(sys.argv[1]).resolve(), Path(sys.argv[2]), sys.argv[3], Path(sys.argv[4]) if sys.argv[4:] else None
    )
