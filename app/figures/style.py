"""The look that every figure shares. The colours read on a light or a dark page."""

import html
import math
from collections.abc import Iterable
from typing import Any

from pydantic import BaseModel
from pydantic_core import to_json

from app.physics.notation import plain

Figure = dict[str, Any]
Figures = dict[str, Figure]
Trace = dict[str, Any]

TEAL, ORANGE, BLUE, PURPLE, GREY = "#14968a", "#d9730d", "#3f86cf", "#a070d8", "#868f99"
SERIES = (BLUE, ORANGE, TEAL, PURPLE, "#c9548b", "#a08a1c", "#4aa6c2", GREY)
GRID = "rgba(134,143,153,0.22)"
# Plasma: even in lightness, so it reads with any colour vision and in grey print.
HEAT_SCALE = [[0, "#2a0593"], [0.25, "#7e03a8"], [0.5, "#cc4778"], [0.75, "#f89540"], [1, "#f5e926"]]
LEGEND = {"orientation": "h", "x": 0, "y": 1.04, "yanchor": "bottom", "traceorder": "normal"}
TEMPERATURE = "Temperature (°C)"


def as_json(result: BaseModel, figures: Figures | None) -> str:
    body = result.model_dump_json()
    return body if figures is None else f'{body[:-1]},"figures":{to_json(figures).decode()}}}'


def literal(text: str) -> str:
    """A user's text, safe from Plotly's own markup."""
    return html.escape(text, quote=False).replace("$", "&#36;")


def rounded(values: Iterable[float | None], figures: int = 6) -> list[float | None]:
    return [None if value is None else float(f"{value:.{figures}g}") for value in values]


def axis(title: str, **more: Any) -> dict[str, Any]:
    return {
        "title": {"text": title, "standoff": 8, "font": {"size": 13}},
        "gridcolor": GRID,
        "linecolor": GREY,
        "zeroline": False,
        "automargin": True,
        "exponentformat": "power",
        **more,
    }


def _log_ticks(low: float, high: float) -> dict[str, Any]:
    """Between these powers of ten. Plotly's own labels would show 0.8 as 8."""
    decades = high - low
    steps = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8) if decades < 0.9 else (1, 2, 5) if decades < 2.5 else (1,)
    ticks = [
        step * 10.0**power for power in range(math.floor(low), math.ceil(high), 1 + int(decades) // 6) for step in steps
    ]
    return {"type": "log", "tickvals": ticks, "ticktext": [plain(tick, 2) for tick in ticks]}


def series(
    name: str, x: Iterable[float], y: Iterable[float | None], colour: str, mode: str = "lines", **more: Any
) -> Trace:
    return {
        "type": "scatter",
        "name": name,
        "mode": mode,
        "x": rounded(x, 8),
        "y": rounded(y),
        "marker": {"color": colour, "size": 8},
        **more,
        "line": {"color": colour, "width": 2, **more.get("line", {})},
    }


def figure(title: str, data: list[Trace], xaxis: dict[str, Any], yaxis: dict[str, Any], **more: Any) -> Figure:
    layout = {
        "title": {"text": title},
        "xaxis": xaxis,
        "yaxis": yaxis,
        "margin": {"l": 52, "r": 12, "t": 48, "b": 44},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "showlegend": len(data) > 1 and any(trace.get("showlegend", True) for trace in data),
        "legend": LEGEND,
        "hovermode": "closest",
        **more,
    }
    return {"data": data, "layout": layout}


def bars(title: str, unit: str, rows: list[tuple[str, float, str]], labels: list[str]) -> Figure:
    """Horizontal bars, each a name, a value and a colour, with `labels` at their ends."""
    names, values, colours = (list(column) for column in zip(*rows, strict=True))
    trace = {
        "type": "bar",
        "orientation": "h",
        "name": title,
        "x": rounded(values),
        "y": names,
        "text": labels,
        "textposition": "outside",
        "cliponaxis": False,
        "marker": {"color": colours},
        "hoverinfo": "x+y",
    }
    low, high = min(0, *values), max(0, *values)
    room = 0.28 * (high - low) or 1
    span = [low - 1.5 * room if low < 0 else 0, high + room if high > 0 or low == 0 else 0]
    side = axis("", autorange="reversed", showgrid=False, ticklabelstandoff=6)
    return figure(title, [trace], axis(unit, range=span), side, bargap=0.4)


def band(x0: float, x1: float, colour: str) -> dict[str, Any]:
    """A shaded strip, the full height of the plot."""
    frame = {"type": "rect", "yref": "paper", "x0": x0, "x1": x1, "y0": 0, "y1": 1}
    return {**frame, "fillcolor": colour, "line": {"width": 0}, "layer": "below"}
