"""Puts the library and the command, built by make, into the Python package."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from setuptools import Distribution, setup
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build_py import build_py

ROOT = Path(__file__).parent
NATIVE_FILES = ("libmesopin.so", "mesopin")


class BuildWithMake(build_py):
    def run(self) -> None:
        super().run()
        native = Path(self.build_lib, "mesopin", "native")
        native.mkdir(parents=True, exist_ok=True)
        # A wheel must not need the MPI of the machine that built it. MPI=1 asks for it all the same.
        environment = {"MPI": "0", **os.environ, "MAKEFLAGS": "", "MAKELEVEL": "0"}
        environment["CFLAGS"] = f"-O3 {os.environ.get('CFLAGS', '')}"
        with tempfile.TemporaryDirectory() as build:
            command = ["make", f"BUILD={build}", *(f"{build}/{name}" for name in NATIVE_FILES)]
            if subprocess.run(command, cwd=ROOT, env=environment, check=False).returncode:
                raise SystemExit("mesopin could not be built: install its C libraries first, with `make deps`")
            for name in NATIVE_FILES:
                shutil.copy(Path(build, name), native)


class NativeDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class WheelForAnyPython(bdist_wheel):
    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


# The stubs of setuptools refuse a plain dict here.
COMMANDS: Any = {"build_py": BuildWithMake, "bdist_wheel": WheelForAnyPython}

setup(
    version=re.findall(r'MESOPIN_VERSION "(.*)"', (ROOT / "include/mesopin.h").read_text())[0],
    distclass=NativeDistribution,
    cmdclass=COMMANDS,
)
