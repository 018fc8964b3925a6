import inspect
import json
import locale
import multiprocessing
import os
import signal
import sys
import threading

import numpy as np
import pytest
from astropy import units
from conftest import ROOT, command, shell

import mesopin

CHEAP = {"window": 3, "step": 0.1, "orientations": 8}
ENDLESS = {"step": 0.02, "tolerance": 0.001}


def cheap_sweep(radius):
    return mesopin.sweep(50, radius, **CHEAP)


def test_the_package_gives_the_commands_numbers():
    table = mesopin.force(length=[20, 50], beta=np.array([1, 3]), clamp=True, **CHEAP)
    line = "force --length 20,50 --beta 1,3 --clamp --window 3 --step 0.1 --orientations 8 --format json"
    assert table.format("json") == command(line).stdout
    assert list(table["force"]) == [row["force"] for row in json.loads(table.format("json"))["rows"]]
    assert table.to_astropy()["force"].unit == units.dyn / units.cm
    assert table.to_astropy().meta["settings"]["clamp"] == "yes"


def test_every_command():
    assert mesopin.zones(beta=3)["radius"][2] == pytest.approx(0.5027, abs=1e-4)
    assert mesopin.star("sly", mass="max")["mass"][0] == pytest.approx(2.048, abs=1e-3)
    assert mesopin.glitch("sly").parts["lag"].units["lag"] == "rad/s"
    assert mesopin.fit_length(input="published")["H"][0] == pytest.approx(-3.97, abs=0.01)
    assert list(mesopin.fit_radius(atlas=True)["regime"]) == ["nuclear", "interstitial"]
    assert mesopin.depin(length=20, orientations=2)["f_c"][0] > 0
    assert len(mesopin.converge(length=20, windows=2, steps=0.2, etas=0, **CHEAP)) == 6


def test_maps_and_records():
    counts = mesopin.count_map(100, 0.6, 30, 70, window=4, step=0.1)
    records = mesopin.count(100, 0.6, [[30], [0]], [70, 0, 5], window=4, step=0.1)
    assert records.shape == (2, 3)
    first = records[0, 0]
    assert (first["n_mean"], first["n_max"], first["n_min"]) == (counts.mean(), counts.max(), counts.min())
    assert first["points_min"] == (counts == counts.min()).sum()


def test_the_map_is_indexed_by_kappa_then_lambda():
    # In the plane y = 0, every site has a whole-numbered kappa.
    counts = mesopin.count_map(500, 0.2, 33, 0, window=2, step=0.1)
    assert not counts[5].any()
    assert counts[10].all()


def test_errors_are_exceptions_with_the_librarys_message():
    with pytest.raises(mesopin.InputError, match="--step is 0"):
        mesopin.force(step=0)
    with pytest.raises(ValueError, match="did you mean --length"):
        mesopin.force(lenght=5)
    with pytest.raises(mesopin.InputError, match="does not take --tolerance"):
        mesopin.count_map(10, 1, 0, 0, tolerance=0.1)
    with pytest.raises(mesopin.Error, match="cannot write"):
        mesopin.zones().write("no/such/folder.csv")


@pytest.mark.parametrize(
    "work",
    [
        lambda: mesopin.sweep(1000, 0.5, **ENDLESS),
        lambda: mesopin.count_map(500000, 8, 33, 21),
        lambda: mesopin.glitch("gm1", mass="0.5:2.2:1000", pulsar="all"),
        lambda: mesopin.depin(length=10000, stiffness=1e5, potential="gaussian"),
    ],
)
def test_other_threads_run_meanwhile_and_ctrl_c_stops_the_work(work):
    # The timer's thread can send the signal only if the GIL is free.
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        work()
    assert len(cheap_sweep(0.5)) == 2


def test_ctrl_c_keeps_a_provisional_fit():
    def interrupt(progress):
        if progress.provisional:
            raise KeyboardInterrupt

    assert list(mesopin.fit_radius(length=100, progress=interrupt, **ENDLESS)["status"]) == ["provisional"] * 2


def test_ctrl_c_keeps_the_forces_so_far():
    def interrupt(progress):
        if progress.fraction > 0.002:
            raise KeyboardInterrupt

    with pytest.warns(UserWarning, match="provisional"):
        table = mesopin.force(zone=3, length=100, orientations=400000, progress=interrupt)
    assert 2 <= table["orientations"][0] < 400000


def test_the_bar(capsys):
    mesopin.sweep(300, 0.5, orientations=200, progress=True)
    shown = capsys.readouterr().err
    assert "back end" in shown
    assert "s left" in shown


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_multiprocessing(method):
    here = cheap_sweep(0.5)
    with multiprocessing.get_context(method).Pool(2) as pool:
        there = pool.map(cheap_sweep, [0.5, 0.7])
    assert list(there[0]["f_tilde"]) == list(here["f_tilde"])
    assert len(there[1].to_astropy()) == 2


def test_a_german_locale_changes_nothing(tmp_path, monkeypatch):
    wanted = cheap_sweep(0.5).format("csv")
    shell("localedef", "-i", "de_DE", "-f", "UTF-8", tmp_path / "de_DE.UTF-8")
    monkeypatch.setenv("LOCPATH", str(tmp_path))
    locale.setlocale(locale.LC_NUMERIC, "de_DE.UTF-8")
    try:
        assert locale.localeconv()["decimal_point"] == ","
        assert cheap_sweep(0.5).format("csv") == wanted
    finally:
        locale.setlocale(locale.LC_NUMERIC, "C")


def test_a_signature_has_types_defaults_and_units():
    tolerance = inspect.signature(mesopin.force).parameters["tolerance"]
    assert (tolerance.default, tolerance.annotation) == (0.05, "Number | None")
    assert "density : Numbers [g/cm3]" in mesopin.force.__doc__
    with pytest.raises(TypeError, match="takes length and radius"):
        mesopin.sweep(50)


@pytest.mark.filterwarnings("error")
def test_only_warnings_are_warnings():
    assert mesopin.glitch("sly").notes
    with pytest.warns(mesopin.MesopinWarning, match="chain") as caught:
        mesopin.sweep(100, 0.1, **CHEAP)
    assert caught[0].filename == __file__


def test_a_worker_forked_after_opencl_says_what_to_do():
    program = """if True:
        import multiprocessing, mesopin
        def work():
            return mesopin.sweep(50, 0.5, window=3, step=0.1, orientations=2, backend="opencl")
        work()
        multiprocessing.get_context("fork").Pool(1).apply(work)"""
    done = shell(
        sys.executable, "-c", program, env={**os.environ, "PYTHONPATH": str(ROOT / "python")}, status=1
    )
    assert "forked after its parent had used OpenCL" in done.stderr
    assert "spawn" in done.stderr
