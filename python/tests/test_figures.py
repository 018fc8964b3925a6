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
        ("glitch --eos sly --pulsar all", "png", "J0835-4510"),
        ("force --zone 3 --length 100,300,1000 --atlas", "png", "vortex length"),
        ("force --gap sfb,wap --e-p interpolate --atlas", "png", "WAP"),
        ("force --zone 3 --xi 10:30:3 --atlas", "png", "coherence length"),
        ("depin --length 30 --drag 0.3 --orientations 2", "png", "force falling"),
        ("depin --length 30 --drag 0.3 --theta 40", "png", "speed"),
        ("drift --length 30 --drag 0.3 --drive 1,2 --orientations 2", "png", "friction B"),
        ("drift --length 30 --drag 0.3 --drive 2 --theta 40", "png", "shape in time"),
        ("friction", "png", "jones"),
        ("rise --eos sly --friction 1e-3,1e-2", "png", "B = 0.001"),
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


def test_a_long_legend_explains_colours_and_lines_apart():
    ax = mesopin.force(beta=[1, 3], length="100:5000:6:log", atlas=True).plot().axes[0]
    labels = [text.get_text() for text in ax.get_legend().get_texts()]
    assert len(labels) == len(set(labels)) == 6 + 2
    assert len({bars.lines[0].get_color() for bars in ax.containers}) == 6


def test_two_tables_on_one_axes_differ_and_take_labels_and_colours():
    _, ax = pyplot.subplots()
    forces = mesopin.force(length=[100, 300, 1000], atlas=True)
    forces.where(length=100).plot(ax=ax, label="short")
    forces.where(length=300).plot(ax=ax)
    forces.where(length=1000).plot(ax=ax, label="long", colour="red")
    colours = [bars.lines[0].get_color() for bars in ax.containers]
    assert colours[0] != colours[1] and colours[2] == "red"
    assert [text.get_text() for text in ax.get_legend().get_texts()][::2] == ["short", "long"]


def test_a_single_point_is_inside_its_frame():
    ax = mesopin.force(zone=3, atlas=True).plot().axes[0]
    assert ax.get_xlim()[0] < 3e13 < 4e13 < ax.get_xlim()[1]


def test_matplotlib_stands_in_for_gnuplot(monkeypatch):
    monkeypatch.setenv("PATH", "/none")
    mesopin.star("sly").plot("star.png")
    assert b"Matplotlib" in Path("star.png").read_bytes()
