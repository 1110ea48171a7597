"""Items that are answered on a graph, and whether what was drawn follows from a student's values."""

from collections.abc import Sequence

import numpy as np

from app.experiments.worksheet import Formula, Item, Plot, Point, of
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
    return Item(key, label, r"\mathrm{points}", "", of(lambda *values: 0.0, *plot.points.inputs), plot=plot)


def line_item(key: str, label: str, among: Item, points: Formula | None = None) -> Item:
    """Through the points of `among`, or through some of them."""
    assert among.plot
    plot = among.plot._replace(points=points or among.plot.points, dots=2, through=among.key)
    slope = of(lambda *values: slope_of(plot, plot.points.function(*values)), *plot.points.inputs)
    return Item(key, label, r"\mathrm{line}", "", slope, plot=plot)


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


def is_nowhere_near(plot: Plot, drawn: Sequence[Point], wanted: Sequence[Point], ranges: Sequence[Point]) -> bool:
    """Too far for a slip: it is of other readings."""
    return bool(_misses(plot, drawn, wanted, ranges, 2).mean() > 0.5)


def as_plotted(wanted: Sequence[Point], all_wanted: Sequence[Point], plotted: Sequence[Point]) -> list[Point]:
    """The student's own points for those that are `wanted`. Both are taken from left to right."""
    own = dict(zip(sorted(all_wanted), sorted(plotted), strict=True))
    return [own[point] for point in wanted]
