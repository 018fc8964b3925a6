"""Both programs draw every figure."""

from pathlib import Path

import pytest
from conftest import command
from matplotlib import pyplot

import mesopin

CHEAP = "--window 3 --step 0.1 --orientations 8"


@pytest.mark.parametrize(
    ("line", "ending", "words"),
    [
        ("map --length 50 --radius 0.3 --theta 20 --step 0.1", "svg", "maxima"),
        (f"sweep --length 50 --radius 0.3,0.6 {CHEAP}", "pdf", "nuclear"),
        (f"sweep --length 50 --radius 0.3 --per-orientation {CHEAP}", "svg", "θ [deg]"),
        (f"force --length 50 {CHEAP}", "png", "dyn"),
        ("force --vortex flexible --length 20 --orientations 2", "png", "rigid"),
        ("depin --length 30 --theta 40 --phi 10", "png", "nuclei"),
        ("depin --length 20 --stiffness 50,200 --orientations 2", "png", "τ"),
        ("fit radius --atlas", "png", "Smooth"),
        ("fit length --input published", "png", "zone"),
        (f"converge --length 20 --windows 2,3 --steps 0.1 {CHEAP}", "png", "η"),
        ("star --eos sly --mass 1,2", "png", "km"),
        ("glitch --eos sly", "png", "sly"),
        ("glitch --eos sly --pulsar all", "png", "Mass bounds"),
    ],
)
def test_figures(line, ending, words):
    command(f"{line} --plot figure.{ending} --output saved.json")
    start = {"png": b"\x89PNG", "pdf": b"%PDF", "svg": b"<?xml"}[ending]
    assert Path(f"figure.{ending}").read_bytes().startswith(start)
    figure = mesopin.read("saved.json").plot()
    figure.canvas.draw()
    assert words in " ".join(text.get_text() for text in figure.findobj(pyplot.Text))
    inside, drawn = figure.bbox_inches.padded(0.01), figure.get_tightbbox()
    assert inside.contains(*drawn.min) and inside.contains(*drawn.max)


def test_series_differ_and_go_into_the_users_axes():
    figure, ax = pyplot.subplots()
    assert mesopin.force(beta=[1, 3], length="100:5000:6:log", atlas=True).plot(ax=ax) is figure
    lines = [bars.lines[0] for bars in ax.containers]
    assert (
        len({(line.get_color(), line.get_marker(), line.get_linestyle()) for line in lines}) == len(lines) >= 12
    )


def test_matplotlib_stands_in_for_gnuplot(monkeypatch):
    monkeypatch.setenv("PATH", "/none")
    mesopin.star("sly").plot("star.png")
    assert b"Matplotlib" in Path("star.png").read_bytes()
