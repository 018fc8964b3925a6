"""Draws the library's description of a figure with Matplotlib."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

_PANEL_INCHES = (5.6, 4.4)
_MARKERS = "os^vD"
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


def _draw_series(ax: Axes, trace: dict[str, Any]) -> None:
    x, y, error = np.reshape(trace["points"], (-1, 3)).T
    style = trace["style"]
    # Matplotlib leaves a label that begins with _ out of the legend.
    look = {"color": trace["colour"], "label": re.sub("^_", " _", _as_mathtext(trace["label"])) or None}
    if style == "band":
        ax.fill_between(x, y - error, y + error, alpha=0.2, linewidth=0, **look)
    elif style in ("curve", "dashed_curve"):
        ax.plot(x, y, linestyle="-" if style == "curve" else "--", **look)
    elif style in ("rings", "crosses"):
        ax.plot(x, y, "o" if style == "rings" else "x", fillstyle="none", markersize=6, **look)
    else:
        line = {"marks": "none", "joined_marks": "-", "open_marks": "--"}[style]
        marker: dict[str, Any] = {
            "marker": _MARKERS[trace["marker"]],
            "fillstyle": "none" if line == "--" else "full",
        }
        bars = np.abs(error) if error.any() else None
        ax.errorbar(x, y, bars, linestyle=line, linewidth=1.2, markersize=5, capsize=2, **marker, **look)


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
    for axis, name in (ax.xaxis, "x"), (ax.yaxis, "y"):
        if panel[name]["log"]:
            _label_logarithm(axis)
    labels = ax.get_legend_handles_labels()[1]
    if len(labels) > _LABELS_INSIDE or (labels and "colour" in panel):
        columns = max(1, 60 // (max(map(len, labels)) + 6))
        ax.legend(
            loc="upper center", bbox_to_anchor=(0.5, -0.17), ncols=columns, frameon=False, fontsize="small"
        )
    elif labels:
        ax.legend(fontsize="small")


def draw(description: dict[str, Any], ax: Axes | Sequence[Axes] | None, for_file: bool) -> Figure:
    panels, across = description["panels"], description["across"]
    if ax is None:
        from matplotlib import pyplot

        down = -(-len(panels) // across)
        labels = max(sum(bool(trace["label"]) for trace in panel["traces"]) for panel in panels)
        height = _PANEL_INCHES[1] + 0.1 * labels * (labels > _LABELS_INSIDE)
        make: Any = Figure if for_file else pyplot.figure
        figure = make(figsize=(across * _PANEL_INCHES[0], down * height), layout="constrained")
        ax = [figure.add_subplot(down, across, i + 1) for i in range(len(panels))]
    all_axes: list[Any] = list(np.ravel(np.array(ax, dtype=object)))
    for own, panel in zip(all_axes, panels, strict=False):
        _draw_panel(own, panel)
    whole: Figure = all_axes[0].figure
    return whole
