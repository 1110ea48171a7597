"""The graph paper on which a student plots, with what they have drawn on it."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from app.experiments.worksheet import Point
from app.figures.style import BLUE, GRID, ORANGE, TEAL, Figure, Trace, _log_ticks, axis, figure, series


def _points(name: str, points: Sequence[Point], colour: str, mode: str = "markers", **more: Any) -> list[Trace]:
    return [series(name, (x for x, _ in points), (y for _, y in points), colour, mode, **more)] if points else []


def _ruled(title: str, span: Sequence[float], values: Sequence[float], *, is_log: bool) -> dict[str, Any]:
    """Stretched to hold the student's own values, however far out a slip has put them."""
    ends = [math.log10(end) if is_log else end for end in (*span, *values)]
    margin = 0.04 * (max(ends) - min(ends))
    limits = [
        min(ends[0], min(ends[2:], default=math.inf) - margin),
        max(ends[1], max(ends[2:], default=-math.inf) + margin),
    ]
    minor = {"showgrid": True, "gridcolor": GRID.replace("0.22", "0.09")}
    ruled = axis(title, range=limits, fixedrange=True, showline=True, mirror=True, minor=minor)
    return ruled | _log_ticks(*limits) if is_log else ruled


def _extended(line: Sequence[Point], span: Sequence[float], *, is_log: bool) -> list[Point]:
    if not line:
        return []
    (x0, y0), (x1, y1) = np.log(line) if is_log else line
    ys = y0 + (y1 - y0) / (x1 - x0) * ((np.log(span) if is_log else np.array(span)) - x0)
    return list(zip(span, (np.exp(ys.clip(-99, 99)) if is_log else ys).tolist(), strict=True))


def sketch(plot: Mapping[str, Any], *, is_open: bool, right: Sequence[Point]) -> Figure:
    """While it is open, the page draws the student's answer itself."""
    data = _points("Your points", plot["among"], ORANGE)
    if plot["is_line"] and not is_open:
        data += _points("Your line", _extended(plot["drawn"], plot["x_range"], is_log=plot["is_log"]), TEAL, "lines")
    elif not is_open:
        data += _points("Your points", plot["drawn"], ORANGE)
    data += _points("From your readings", right, BLUE, marker={"color": BLUE, "size": 12, "symbol": "circle-open"})
    own = [*plot["among"], *([] if plot["is_line"] else plot["drawn"])]
    x, y = (
        _ruled(plot[name], plot[f"{name}_range"], [point[place] for point in own], is_log=plot["is_log"])
        for place, name in enumerate("xy")
    )
    return figure(
        f"Your plot of {plot['y']} against {plot['x']}",
        data or [series("", [], [], ORANGE)],
        x,
        y,
        hovermode=False if is_open else "closest",
    )
