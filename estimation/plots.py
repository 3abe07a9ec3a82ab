"""A report's plots. Each is its own Figure, with no pyplot state, so threads may draw them."""

import io
import textwrap
import threading
from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any, Literal

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from estimation.names import PLOTS, plot_titles
from estimation.wording import Wording

Row = Mapping[str, Any]

# From Okabe and Ito's palette. Shape or dash always says what colour says.
_BLUE, _ORANGE, _INK, _GREY, _GRID = "#0072B2", "#D55E00", "#1F2933", "#616E7C", "#E4E7EB"
_RIVALS: Sequence[tuple[str, Any]] = (
    ("#E69F00", (0, (5, 2))),
    ("#009E73", (0, (1, 1.5))),
    ("#CC79A7", (0, (5, 2, 1, 2))),
    (_GREY, (0, (2, 2))),
)
_WIDTH, _ROW_HEIGHT, _LINE_HEIGHT = 6.4, 0.28, 0.16
_MOST_WEIGHTS, _LONGEST_LINE, _LONGEST_LABEL = 15, 44, 50
# Figures are separate, but matplotlib's caches of fonts and text layout are shared.
_DRAWING = threading.Lock()


def plot(
    report: Row,
    kind: str,
    *,
    image_format: Literal["svg", "png"] = "svg",
    names: Mapping[str, str] | None = None,
) -> bytes:
    """Draw one of a report's plots, without its title.

    Parameters
    ----------
    report
        A `Training.report`.
    kind
        A key of `PLOTS`.
    image_format
        "svg" or "png".
    names
        What the plot calls each affiliate, by its key.

    Returns
    -------
    bytes
        The image file.

    Raises
    ------
    ValueError
        If there is no such plot.
    """
    if kind not in PLOTS:
        raise ValueError(f"There is no plot '{kind}'. Choose from {', '.join(PLOTS)}.")
    chosen = next(model for model in report["models"] if model["key"] == report["default"])
    wording = Wording.of(report)
    with _DRAWING:
        figure = Figure(figsize=(_WIDTH, 4.8), layout="constrained", facecolor="white")
        axes = _style_axes(figure.add_subplot())
        if kind == "roc":
            _roc(axes, report["models"], chosen, wording)
        elif kind == "calibration":
            _calibration(axes, chosen["calibration"], wording)
        elif kind == "weights":
            _weights(axes, chosen, wording)
        elif kind == "affiliates":
            _affiliates(axes, report["affiliates"], names or {}, wording)
        elif kind == "uncertainty":
            _uncertainty(axes, report.get("uncertainty"))
        else:
            by = kind.removeprefix("by_")
            called = (names or {}) if by == "affiliate" else {}
            _groups(axes, report["calibration_by"][by], called, wording)
        if report["synthetic"]:
            figure.suptitle("Synthetic data", x=0.99, ha="right", fontsize=9, color=_GREY)
        image = io.BytesIO()
        title = plot_titles(report)[kind]
        metadata = {"Date": None, "Title": title} if image_format == "svg" else None
        figure.savefig(image, format=image_format, dpi=150, metadata=metadata)
    return image.getvalue()


def _style_axes(axes: Axes) -> Axes:
    axes.spines[:].set_visible(False)
    axes.grid(color=_GRID)
    axes.set_axisbelow(True)
    axes.tick_params(length=0, pad=6, labelcolor=_INK)
    axes.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    return axes


def _show_message(axes: Axes, why: str) -> None:
    _resize(axes, 1.0)
    axes.set_axis_off()
    axes.text(0.5, 0.5, why, ha="center", va="center", color=_GREY, transform=axes.transAxes)


def _resize(axes: Axes, inches: float) -> None:
    figure = axes.get_figure(root=True)
    assert figure is not None
    figure.set_figheight(inches)


def _rows(axes: Axes, labels: Sequence[str]) -> range:
    """One row for each label, from the top down."""
    labels = [_wrapped(label) for label in labels]
    more_lines = max((label.count("\n") for label in labels), default=0)
    _resize(axes, 1.25 + (_ROW_HEIGHT + _LINE_HEIGHT * more_lines) * len(labels))
    # Names are users' text: a dollar sign must not start a formula.
    axes.set_yticks(range(len(labels)), labels, parse_math=False)
    axes.set_ylim(len(labels) - 0.4, -0.6)
    axes.grid(axis="y", visible=False)
    return range(len(labels))


def _wrapped(label: str) -> str:
    """Never cut, since two affiliates' names may differ only at the end."""
    label = "".join(letter if letter.isprintable() else " " for letter in label)
    return textwrap.fill(label, _LONGEST_LINE)


def _label(axes: Axes, across: str, up: str = "") -> None:
    """Label the axes with text that may hold a user's words, of any length."""
    for axis, text in ((axes.xaxis, across), (axes.yaxis, up)):
        lines = (textwrap.fill(line, _LONGEST_LABEL) for line in text.splitlines())
        axis.set_label_text("\n".join(lines), parse_math=False)


def _legend_below(axes: Axes) -> None:
    axes.figure.legend(loc="outside lower center", ncols=2, frameon=False)


def _roc(axes: Axes, models: Sequence[Row], chosen: Row, wording: Wording) -> None:
    if not chosen["roc"]:
        return _show_message(axes, "Everyone in the held-out period had the same outcome.")

    def draw(model: Row, **style: Any) -> None:
        label = f"{model['label']} (AUC {model['auc']:.2f})"
        axes.plot(*zip(*model["roc"], strict=True), label=label, **style)

    draw(chosen, color=_BLUE, linewidth=2.4, zorder=3)
    rivals = [model for model in models if model is not chosen and model["key"] != "constant"]
    for model, (colour, dashes) in zip(rivals, cycle(_RIVALS)):
        draw(model, color=colour, linestyle=dashes, linewidth=1.4)
    axes.plot([0, 1], [0, 1], color=_GREY, linewidth=0.8, label="Guessing (AUC 0.50)")
    axes.set(xlim=(-0.01, 1.01), ylim=(-0.01, 1.01))
    did_not = wording.were("did not find work", negated=True)
    _label(
        axes, f"Of those who {did_not}, share picked", f"Of those who {wording.did}, share picked"
    )
    axes.legend(loc="lower right", edgecolor="white", framealpha=0.9, handlelength=3)


def _calibration(axes: Axes, points: Sequence[Row], wording: Wording) -> None:
    top = min(1.0, 0.05 + max(max(point["high"], point["predicted"]) for point in points))
    axes.plot([0, top], [0, top], color=_GREY, linewidth=0.8, label="Perfect agreement")
    predicted, observed, low, high = _columns(points, "predicted", "observed", "low", "high")
    axes.vlines(predicted, low, high, color=_BLUE, alpha=0.45, linewidth=2)
    label = "Groups of held-out people, with 95% intervals"
    axes.plot(predicted, observed, "o", color=_BLUE, label=label)
    axes.set(xlim=(-0.01, top + 0.01), ylim=(-0.02, top + 0.01))
    _label(axes, f"Predicted share {wording.state}", f"Observed share {wording.state}")
    _legend_below(axes)


def _weights(axes: Axes, model: Row, wording: Wording) -> None:
    rows = model["importances"] or [
        row for row in model["coefficients"] if not row["affiliate"] and row["role"] != "constant"
    ]
    rows = sorted(rows, key=lambda row: -abs(row["value"]))[:_MOST_WEIGHTS]
    if not rows:
        return _show_message(axes, "This model uses nothing about the person.")
    rows.sort(key=lambda row: -row["value"])
    labels, values = _columns(rows, "label", "value")
    colours = [_BLUE if value > 0 else _ORANGE for value in values]
    axes.barh(_rows(axes, labels), values, 0.62, color=colours)
    axes.axvline(0, color=_GREY, linewidth=0.8)
    if model["importances"]:
        axes.set_xlabel("Share of the trees' fit (Gini importance)")
    else:
        axes.xaxis.set_major_formatter("{x:g}")
        to = f"be {wording.outcome}" if wording.outcome else "work"
        _label(axes, f"← less likely to {to} · more likely →\n(log-odds, lowest to highest value)")


def _affiliates(
    axes: Axes, rows: Sequence[Row], names: Mapping[str, str], wording: Wording
) -> None:
    lines = _rows(axes, [_counted(row, "affiliate", names) for row in rows])
    predicted, low, high = _columns(rows, "predicted", "low", "high")
    if None not in low:
        axes.hlines(lines, low, high, color=_BLUE, alpha=0.45, linewidth=2, label="90% interval")
    axes.plot(predicted, lines, "o", color=_BLUE, label="Predicted for the same people")
    axes.set_xlim(left=0)
    _label(axes, f"Share {wording.state} (known outcomes in brackets)")
    _legend_below(axes)


def _groups(axes: Axes, rows: Sequence[Row], names: Mapping[str, str], wording: Wording) -> None:
    if not rows:
        return _show_message(axes, "No group in the held-out period is large enough to show.")
    rows = sorted(rows, key=lambda row: names.get(row["group"], ""))
    lines = _rows(axes, [_counted(row, "group", names) for row in rows])
    predicted, observed, low, high = _columns(rows, "predicted", "observed", "low", "high")
    axes.hlines(lines, low, high, color=_BLUE, alpha=0.45, linewidth=2)
    label = "Observed, with 95% interval"
    axes.plot(observed, lines, "o", color=_BLUE, label=label, clip_on=False)
    axes.plot(predicted, lines, "D", color=_ORANGE, fillstyle="none", mew=1.5, label="Predicted")
    axes.set_xlim(left=0)
    _label(axes, f"Share {wording.state} (held-out people in brackets)")
    _legend_below(axes)


def _uncertainty(axes: Axes, found: Row | None) -> None:
    """The paper's Figure 1: each group's interval, and the distribution of interquartile ranges."""
    if not found:
        return _show_message(axes, "This report has no figures from the bootstrap.")
    figure = axes.get_figure(root=True)
    assert figure is not None
    figure.set_size_inches(1.7 * _WIDTH, 4.2)
    panels = figure.add_gridspec(1, 2, wspace=0.06)
    axes.set_subplotspec(panels[0])
    adults = f"{found['people']:,} {'synthetic' if found['stand_ins'] else 'held-out'} adults"

    predicted, low, high = _columns(found["groups"], "predicted", "low", "high")
    ranks = [(rank + 0.5) / len(predicted) for rank in range(len(predicted))]
    label = "5th to 95th percentile of the refits"
    axes.vlines(ranks, low, high, color=_BLUE, alpha=0.45, linewidth=4, label=label)
    axes.plot(ranks, predicted, "o", color=_BLUE, markersize=4, label="A group's average chance")
    axes.set(xlim=(0, 1), ylim=(0, 1), ylabel="Predicted chance")
    axes.set_xlabel(f"{adults}, from the lowest chance to the highest")
    axes.legend(loc="upper left", edgecolor="white", framealpha=0.9)

    beside = _style_axes(figure.add_subplot(panels[1]))
    starts = [row["from"] for row in found["ranges"]]
    widths = [row["below"] - row["from"] for row in found["ranges"]]
    # A widened bin keeps its area, so that it does not look more common than it is.
    heights = [r["people"] / found["people"] / (r["below"] - r["from"]) for r in found["ranges"]]
    beside.bar(starts, heights, widths, align="edge", color=_BLUE, edgecolor="white")
    beside.xaxis.set_major_formatter("{x:g}")
    beside.xaxis.set_major_locator(MaxNLocator(integer=True))
    beside.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    beside.set_xlim(left=0)
    beside.set_xlabel("Interquartile range of an adult's chance, in points")
    beside.set_ylabel("Share of adults, for each point")


def _counted(row: Row, key: str, names: Mapping[str, str]) -> str:
    return f"{names.get(row[key], row[key])} ({row['people']:,})"


def _columns(rows: Sequence[Row], *keys: str) -> list[list[Any]]:
    return [[row[key] for row in rows] for key in keys]
