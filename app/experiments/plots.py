"""Items that are answered on a graph, and whether what was drawn follows from a student's values."""

import math
from collections.abc import Sequence

import numpy as np

from app.experiments.worksheet import Formula, Given, Item, Plot, Point, given, of
from app.physics.base import Array

WITHIN_AXIS = 0.025  # of each axis's length: about seven pixels on a phone


def _on_paper(plot: Plot, points: Sequence[Point]) -> Array:
    with np.errstate(all="ignore"):
        return np.log10(np.array(points, dtype=float)) if plot.is_log else np.array(points, dtype=float)


def _fitted(points: Array) -> tuple[float, Array]:
    """The slope of least squares, and the centre through which it passes."""
    centre = points.mean(axis=0)
    across, up = (points - centre).T
    with np.errstate(all="ignore"):
        return float(across @ up / (across @ across)), centre


def slope_of(plot: Plot, points: Sequence[Point]) -> float:
    return _fitted(_on_paper(plot, points))[0]


def points_item(key: str, label: str, plot: Plot) -> Item:
    return Item(key, label, rf"\mathrm{{{key}}}", "", of(lambda *values: 0.0, *plot.points.inputs), plot=plot)


def line_item(key: str, label: str, among: Item, points: Formula | None = None) -> Item:
    """Through the points of `among`, or through some of them."""
    assert among.plot
    plot = among.plot._replace(points=points or among.plot.points, dots=2, through=among.key)
    slope = of(lambda *values: slope_of(plot, plot.points.function(*values)), *plot.points.inputs)
    return Item(key, label, r"\mathrm{slope}", "", slope, plot=plot)


def wall_places(positions_m: Sequence[float], what: str) -> list[Given]:
    return [
        given(f"x{number}", f"x_{number}", f"{what} of thermocouple {number}", 1e3 * x, "mm", 4)
        for number, x in enumerate(positions_m, 1)
    ]


def wall_profile(label: str, along: str, count: int) -> Item:
    """Of the givens T1…, at `wall_places`, on a body of length L."""
    places, walls = ([f"{letter}{number}" for number in range(1, count + 1)] for letter in "xT")

    def ranges(length_m: float, first_mm: float, *celsius: float) -> tuple[Point, Point]:
        step = 5 if max(celsius) - min(celsius) < 40 else 10
        ends = step * math.floor(min(celsius) / step - 0.4), step * math.ceil(max(celsius) / step + 0.4)
        margin = 0 if first_mm else 40 * length_m
        return (-margin, 1e3 * length_m + margin), ends

    points = of(lambda *values: list(zip(values[:count], values[count:], strict=True)), *places, *walls)
    return points_item("profile", label, Plot(along, "Temperature (°C)", points, of(ranges, "L", "x1", *walls), count))


def power_law_items(x: str, note: str, room: float) -> list[Item]:
    """Nu against `x` for three runs, the line through them, and its slope. The y axis has `room` to spare."""
    others = f"{x}2", "Nu2", f"{x}3", "Nu3"
    points = of(lambda *values: list(zip(values[::2], values[1::2], strict=True)), x, "Nu", *others)
    ranges = of(
        lambda x2, y2, x3, y3: ((min(x2, x3) / 3, 3 * max(x2, x3)), (min(y2, y3) / room, room * max(y2, y3))), *others
    )
    graph = points_item(
        "graph", f"Plot Nu against {x} for your three runs", Plot(x, "Nu", points, ranges, 3, is_log=True)
    )
    slope = Item(
        "n",
        f"Read the slope of your line: the n of Nu = C·{x}ⁿ",
        "n",
        "<line>",
        of(lambda line: line),
        hint=rf"n = \frac{{\ln(\mathrm{{Nu}}_b/\mathrm{{Nu}}_a)}}{{\ln(\mathrm{{{x}}}_b/\mathrm{{{x}}}_a)}}",
        note=note,
    )
    return [graph, line_item("line", "Draw the straight line that fits them best", graph), slope]


def _misses(
    plot: Plot, drawn: Sequence[Point], wanted: Sequence[Point], ranges: Sequence[Point], slack: float
) -> Array:
    """Of each point, in any order; or of the line, at each end of the points' span."""
    reach = slack * WITHIN_AXIS * np.ptp(_on_paper(plot, ranges), axis=1)
    own, true = _on_paper(plot, drawn), _on_paper(plot, wanted)
    if not plot.through:
        from scipy.optimize import linear_sum_assignment

        is_far = ~(np.abs(own[:, None] - true) <= reach).all(axis=2)
        return np.asarray(is_far[linear_sum_assignment(is_far)])
    ends = np.array([true[:, 0].min(), true[:, 0].max()])
    lines = [centre[1] + slope * (ends - centre[0]) for slope, centre in map(_fitted, (own, true))]
    return np.asarray(~(np.abs(lines[0] - lines[1]) <= reach[1] + abs(_fitted(true)[0]) * reach[0] / 4))


def is_drawn_from(plot: Plot, drawn: Sequence[Point], wanted: Sequence[Point], ranges: Sequence[Point]) -> bool:
    return not _misses(plot, drawn, wanted, ranges, 1).any()


def points_off(plot: Plot, drawn: Sequence[Point], wanted: Sequence[Point], ranges: Sequence[Point]) -> list[Point]:
    return [point for point, is_off in zip(drawn, _misses(plot, drawn, wanted, ranges, 1), strict=True) if is_off]


def is_nowhere_near(plot: Plot, drawn: Sequence[Point], wanted: Sequence[Point], ranges: Sequence[Point]) -> bool:
    """Too far for a slip: it is of other readings."""
    return bool(_misses(plot, drawn, wanted, ranges, 2).mean() > 0.5)


def as_plotted(wanted: Sequence[Point], all_wanted: Sequence[Point], plotted: Sequence[Point]) -> list[Point]:
    """The student's own points for those that are `wanted`. Both are taken from left to right."""
    own = dict(zip(sorted(all_wanted), sorted(plotted), strict=True))
    return [own[point] for point in wanted]
