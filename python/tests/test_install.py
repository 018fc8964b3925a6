import os
import re
import shutil
import sys
import zipfile
from pathlib import Path

import pytest
from conftest import COMMAND, PLAIN, ROOT, command, shell

MAIN_JOB = "force --beta 3 --length 1000 --orientations 2 --format csv"


def make(*words):
    shell("make", "-C", ROOT, f"BUILD={os.path.relpath(Path(COMMAND).parent, ROOT)}", *words, env=PLAIN)


def test_a_c_program_builds_against_the_installed_copy(tmp_path):
    make("install", f"DESTDIR={tmp_path}/stage", f"PREFIX={tmp_path}/usr")
    shutil.move(f"{tmp_path}/stage{tmp_path}/usr", "usr")
    environment = {**PLAIN, "PKG_CONFIG_PATH": "usr/lib/pkgconfig", "LD_LIBRARY_PATH": "usr/lib"}
    program = (ROOT / "examples/force.c").read_text()
    assert program in (ROOT / "docs/c-library.md").read_text()
    Path("force.c").write_text(program)
    for asked in (["--libs"], ["--libs", "--static"]):
        flags = shell("pkg-config", "--cflags", *asked, "mesopin", env=environment).stdout
        flags = flags.replace("-lmesopin", "-l:libmesopin.a") if "--static" in asked else flags
        shell("cc", "-Wall", "-Wextra", "-Werror", "-pedantic", "force.c", *flags.split(), "-o", "force")
        assert shell("./force", env=environment).stdout.count("dyn/cm") == 5
    assert "libmesopin.so.1]" in shell("readelf", "-d", "usr/lib/libmesopin.so").stdout
    for listing in (["-D", "usr/lib/libmesopin.so"], ["-g", "usr/lib/libmesopin.a"]):
        names = shell("nm", "--defined-only", "--format=just-symbols", *listing).stdout.split()
        assert "mesopin_run" in names
        assert all(name.startswith("mesopin_") for name in names)
    assert "--tolerance" in shell("man", "-l", "usr/share/man/man1/mesopin.1").stdout
    completing = "COMP_WORDS=(mesopin fit radius --tol); COMP_CWORD=3; _mesopin; echo $COMPREPLY"
    assert (
        shell("bash", "-c", f". usr/share/bash-completion/completions/mesopin; {completing}").stdout
        == "--tolerance\n"
    )
    make("uninstall", f"PREFIX={tmp_path}/usr")
    assert [path for path in Path("usr").rglob("*") if not path.is_dir()] == []


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_pip_gives_the_package_and_the_command(route, tmp_path):
    make("dist")
    shutil.unpack_archive(max((ROOT / "dist").glob("*.tar.gz")), "unpacked")
    source = next(Path("unpacked").resolve().iterdir())
    # The main build has tried nvcc already, and it is the slow part.
    environment = {**PLAIN, "CUDA": "0", "CFLAGS": "-O1"}
    if route == "wheel":
        shell(
            "make",
            "-C",
            source,
            "wheel",
            f"WHEEL_VENV={sys.prefix}",
            f"--assume-old={sys.prefix}/ready",
            f"WHEELS={tmp_path}",
            env=environment,
        )
        package = next(Path().glob("*-py3-none-manylinux*.whl"))
        assert int(re.findall(r"manylinux_2_(\d+)", package.name)[0]) <= 34, "RHEL 9 has glibc 2.34"
        with zipfile.ZipFile(package) as wheel:
            notices = {Path(name).stem: wheel.read(name) for name in wheel.namelist() if "/carried/" in name}
            carried = re.findall(r"mesopin.libs/(\w+)-", " ".join(wheel.namelist()))
        assert "libgsl" in carried
        assert all(b"opyright" in notices[name] for name in carried)
        assert b"hypot" in notices["README"]
    else:
        for words in (
            ["init"],
            ["add", "."],
            ["-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-m", "test"],
        ):
            shell("git", "-C", source, *words)
        package = f"git+file://{source}"
    shell(sys.executable, "-m", "venv", "--without-pip", "user")
    shell(sys.executable, "-m", "pip", "--python", "user/bin/python", "install", package, env=environment)
    shutil.rmtree("unpacked")
    wanted = command(MAIN_JOB).stdout
    assert shell("user/bin/mesopin", *MAIN_JOB.split(), env=PLAIN).stdout == wanted
    without_mpi = shell("user/bin/mesopin", *MAIN_JOB.split(), env={**PLAIN, "PMIX_RANK": "3"})
    assert without_mpi.stdout == wanted
    assert "this build has no MPI" in without_mpi.stderr
    script = "import mesopin; print(mesopin.force(beta=3, length=1000, orientations=2).format('csv'), end='')"
    assert shell("user/bin/python", "-c", script, env=PLAIN).stdout == wanted
    if route == "wheel":
        # These come before the system's, and cannot be loaded.
        for name in re.findall(r"\[(lib(?:gsl|sqlite|OpenCL).*)\]", shell("readelf", "-d", COMMAND).stdout):
            Path(name).write_text("not a library")
        without_gsl = {**PLAIN, "LD_LIBRARY_PATH": str(tmp_path)}
        shell(COMMAND, "--version", env=without_gsl, status=127)
        assert shell("user/bin/mesopin", *MAIN_JOB.split(), env=without_gsl).stdout == wanted
        assert shell("user/bin/python", "-c", script, env=without_gsl).stdout == wanted


@pytest.mark.parametrize("flags", ["CFLAGS=-Ofast", "CFLAGS=-O2 -ffinite-math-only", "LDFLAGS=-ffast-math"])
def test_fast_math_is_refused(flags, tmp_path):
    words = ("make", "-C", ROOT, "CUDA=0", f"BUILD={tmp_path}", flags, f"{tmp_path}/host/base/text.o")
    assert "mesopin needs" in shell(*words, status=2, env=PLAIN).stderr


def test_the_build_folder_is_not_the_one_that_conda_exports():
    planned = shell("make", "-C", ROOT, "-n", "clean", env={**PLAIN, "BUILD": "x86_64-conda-linux-gnu"})
    assert "rm -rf build dist" in planned.stdout


def test_a_clone_for_windows_has_unix_line_ends():
    for name in (".gitattributes", "make/deps.sh", "data/rigid/nodes_short.csv"):
        shutil.copy(ROOT / name, ".")
    shell("git", "init")
    shell("git", "add", ".")
    shell("git", "-c", "core.autocrlf=true", "checkout-index", "--all", "--prefix=clone/")
    assert [b"\r" in path.read_bytes() for path in Path("clone").iterdir()] == [False] * 3
