"""A whole class at a glance."""

from typing import Any

import numpy as np

from app.experiments.base import Pooled
from app.figures.style import BLUE, GREY, ORANGE, PURPLE, TEAL, Figure, _log_ticks, axis, bars, figure, series

Points = list[tuple[float, float]]


def success_figure(rows: list[tuple[str, int, int]]) -> Figure:
    """Each row is an item's name, how many have it right, and how many have answered it."""
    shares = [
        (name, 100 * right / answered, TEAL if right >= 0.7 * answered else ORANGE) for name, right, answered in rows
    ]
    drawn = bars(
        "Success by item", "Right, of those who answered (%)", shares, [f"{right} of {of}" for _, right, of in rows]
    )
    drawn["data"][0] |= {"constraintext": "none", "textfont": {"size": 11}}
    drawn["layout"]["xaxis"] |= {"range": [0, 128], "tickvals": [0, 25, 50, 75, 100]}
    drawn["layout"]["yaxis"] |= {"type": "category", "dtick": 1}
    return drawn


def _log_axis(title: str, values: list[float]) -> dict[str, Any]:
    logs = np.log10([value for value in values if value > 0])
    limits = [float(logs.min()) - 0.04, float(logs.max()) + 0.04]
    return axis(title, range=limits, **_log_ticks(*limits))


def pooled_figure(pooled: Pooled, steady: Points, early: Points) -> Figure:
    xs = [x for x, _ in (*steady, *early)]
    span = np.geomspace(min(xs) / 1.3, max(xs) * 1.3, 40).tolist()
    data = []
    for name, points, colour, symbol in (("Students", steady, ORANGE, "circle"), ("Not steady", early, GREY, "x")):
        marker = {"color": colour, "size": 7, "opacity": 0.7, "symbol": symbol}
        if points:
            data.append(series(name, (x for x, _ in points), (y for _, y in points), colour, "markers", marker=marker))
    for (name, law), colour in zip(pooled.curves.items(), (BLUE, PURPLE, TEAL), strict=False):
        data.append(series(name, span, map(law, span), colour))
    ys = [y for trace in data for y in trace["y"]]
    return figure("The class’s results against theory", data, _log_axis(pooled.x, span), _log_axis(pooled.y, ys))
