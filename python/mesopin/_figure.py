"""Draws the library's description of a figure with Matplotlib."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, to_hex
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

_PANEL_INCHES = (5.6, 4.4)
_MARKERS = "os^Dp"
_DASHES = ("-", (0, (3, 2)), "-.", (0, (6, 2, 1, 2, 1, 2)))
_LABELS_INSIDE = 4
_MARKUP = re.compile(r"\\(.)|((?:[_^](?:\{[^}]*\}|.))+)|(f̃)|(\$)")
_SCRIPT = re.compile(r"([_^])(?:\{([^}]*)\}|(.))")


def _as_mathtext(words: str) -> str:
    def convert(found: re.Match[str]) -> str:
        literal, scripts, tilde, _ = found.groups()
        if scripts:
            parts = (rf"{mark}{{\mathrm{{{group or one}}}}}" for mark, group, one in _SCRIPT.findall(scripts))
            return f"${''.join(parts)}$".replace("⊙", r"\odot")
        return r"$\tilde{f}$" if tilde else r"\$" if literal in (None, "$") else literal

    return _MARKUP.sub(convert, words)


def _tick(value: float, _: object) -> str:
    digits, power = f"{value:e}".split("e")
    return f"{value:g}" if 1e-3 <= value < 1e5 else rf"${float(digits):g}\times10^{{{int(power)}}}$"


def _label_logarithm(axis: Any) -> None:
    """Matplotlib's labels run into one another on less than two decades, or are missing."""
    least, most = sorted(axis.get_view_interval())
    axis.set_minor_formatter(NullFormatter())
    if most / least < 100:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)) if most / least > 4 else MaxNLocator(5))
        axis.set_major_formatter(FuncFormatter(_tick))


def _draw_field(ax: Axes, panel: dict[str, Any], trace: dict[str, Any]) -> None:
    x, y, value = np.reshape(trace["points"], (-1, 3)).T
    norm = LogNorm() if panel["colour"]["log"] else None
    drawn: Any
    if trace["style"] == "image":
        side = round(len(x) ** 0.5)
        drawn = ax.pcolormesh(x[:side], y[::side], value.reshape(side, side), norm=norm, rasterized=True)
    else:
        drawn = ax.scatter(x, y, c=value, s=6, norm=norm, linewidths=0)
    ax.margins(0)
    bar = ax.figure.colorbar(drawn, ax=ax, label=_as_mathtext(panel["colour"]["label"]))
    if norm:
        _label_logarithm(bar.ax.yaxis)


def _look(trace: dict[str, Any]) -> dict[str, Any]:
    style, line = trace["style"], _DASHES[trace["dash"]]
    marker = "v" if trace["upper_limits"] else _MARKERS[trace["marker"]]
    looks: dict[str, dict[str, Any]] = {
        "curve": {"linestyle": line},
        "dashed_curve": {"linestyle": "--"},
        "rings": {"linestyle": "none", "marker": "o", "fillstyle": "none"},
        "crosses": {"linestyle": "none", "marker": "x"},
        "marks": {"linestyle": "none", "marker": marker},
        "joined_marks": {"linestyle": line, "marker": marker},
        "open_marks": {"linestyle": "--", "marker": marker, "fillstyle": "none"},
    }
    return {"color": trace["colour"], "linewidth": 1.3, "markersize": 5, **looks.get(style, {})}


def _draw_series(ax: Axes, trace: dict[str, Any]) -> None:
    x, y, error = np.reshape(trace["points"], (-1, 3)).T
    if trace["style"] == "band":
        ax.fill_between(x, y - error, y + error, alpha=0.2, linewidth=0, color=trace["colour"])
    elif trace["style"].endswith("marks"):
        ax.errorbar(x, y, np.abs(error) if error.any() else None, capsize=2, **_look(trace))
    else:
        ax.plot(x, y, **_look(trace))


def _recolour(ax: Axes, panel: dict[str, Any], palette: list[str], colour: str | None) -> None:
    """Black and grey are for guides, and stay."""
    taken = {to_hex(line.get_color()) for line in ax.lines}
    drawn = [*panel["traces"], *panel["legend"]]
    own = list(dict.fromkeys(item["colour"] for item in drawn if item["colour"] not in ("#000000", "#999999")))
    free = [other for other in palette if other not in taken]
    others = [colour] * len(own) if colour else free if taken.intersection(own) else []
    changes = dict(zip(own, others, strict=False))
    for item in drawn:
        item["colour"] = changes.get(item["colour"], item["colour"])


def _add_legend(ax: Axes, panel: dict[str, Any], label: str | None) -> None:
    """Each entry is a line without points, so that a later call of `ax.legend` finds it too."""
    entries = panel["legend"] or ([panel["traces"][0]] if label else [])
    for entry in entries:
        words = _as_mathtext(entry["label"])
        words = words if label is None else label if len(entries) == 1 else f"{label}: {words}"
        # Matplotlib leaves a label that begins with _ out of the legend.
        ax.plot([], [], label=re.sub("^_", " _", words), **_look(entry))
    labels = ax.get_legend_handles_labels()[1]
    if len(labels) > _LABELS_INSIDE or (labels and "colour" in panel):
        columns = max(1, 60 // (max(map(len, labels)) + 8))
        ax.legend(
            loc="upper center", bbox_to_anchor=(0.5, -0.17), ncols=columns, frameon=False, fontsize="small"
        )
    elif labels:
        ax.legend(fontsize="small")


def _draw_panel(ax: Axes, panel: dict[str, Any]) -> None:
    ax.set(
        xscale="log" if panel["x"]["log"] else "linear",
        yscale="log" if panel["y"]["log"] else "linear",
        xlabel=_as_mathtext(panel["x"]["label"]),
        ylabel=_as_mathtext(panel["y"]["label"]),
        aspect="equal" if panel["square"] else "auto",
    )
    ax.set_title(_as_mathtext(panel["title"]), fontsize="medium")
    for trace in panel["traces"]:
        if trace["style"] in ("image", "coloured"):
            _draw_field(ax, panel, trace)
        else:
            _draw_series(ax, trace)
    if panel["names"]:
        ax.margins(x=0.25)
    for name in panel["names"]:
        ax.annotate(
            _as_mathtext(name["label"]),
            name["points"][:2],
            (-6, 0),
            textcoords="offset points",
            ha="right",
            va="center",
            fontsize="x-small",
        )
    for axis, name, (least, most) in (
        (ax.xaxis, "x", ax.dataLim.intervalx),
        (ax.yaxis, "y", ax.dataLim.intervaly),
    ):
        # Left to itself, Matplotlib gives a logarithmic axis with one value no width.
        if panel[name]["log"] and least > 0 and most < least * 1.001:
            ends = [(least / 2, least / 2), (most * 2, most * 2)]
            ax.update_datalim(ends, updatex=name == "x", updatey=name == "y")
            ax.autoscale_view()
        if panel[name]["log"]:
            _label_logarithm(axis)


def draw(
    description: dict[str, Any],
    ax: Axes | Sequence[Axes] | None,
    label: str | None,
    colour: str | None,
    for_file: bool,
) -> Figure:
    panels, across = description["panels"], description["across"]
    if ax is None:
        from matplotlib import pyplot

        down = -(-len(panels) // across)
        labels = max(len(panel["legend"]) for panel in panels)
        height = _PANEL_INCHES[1] + 0.1 * labels * (labels > _LABELS_INSIDE)
        make: Any = Figure if for_file else pyplot.figure
        figure = make(figsize=(across * _PANEL_INCHES[0], down * height), layout="constrained")
        ax = [figure.add_subplot(down, across, i + 1) for i in range(len(panels))]
    all_axes: list[Any] = list(np.ravel(np.array(ax, dtype=object)))
    for own, panel in zip(all_axes, panels, strict=False):
        _recolour(own, panel, description["palette"], colour)
        _draw_panel(own, panel)
        if not panel["repeats_legend"]:
            _add_legend(own, panel, label)
    whole: Figure = all_axes[0].figure
    return whole
