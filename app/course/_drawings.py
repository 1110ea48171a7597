"""Answers that are drawn on a graph: reading them, and the graph as a student is given it."""

import math
from collections.abc import Sequence

from pydantic import Field

from app.course.work import Sheet
from app.errors import InputError
from app.experiments.plots import slope_of
from app.experiments.worksheet import Plot, Point
from app.physics.base import Output
from app.physics.notation import plain
from app.readings.arithmetic import read_typed
from app.readings.numbers import UnreadableError

LONGEST_DRAWING = 400


class PlotEntry(Output):
    x: str
    y: str
    x_range: Point
    y_range: Point
    is_log: bool
    is_line: bool = Field(description="Its two points are joined, and it is the line that is marked.")
    dots: int = Field(description="How many points to place.")
    among: list[Point] = Field(description="For a line: the points that the student has plotted.")
    drawn: list[Point] = Field(description="The latest answer.")


def plot_entry(key: str, plot: Plot, sheet: Sheet) -> PlotEntry:
    x_range, y_range = plot.ranges({one.key: one.value for one in sheet.givens})
    among, drawn = (sheet.tries[name][-1].drawn if name in sheet.tries else [] for name in (plot.through, key))
    return PlotEntry(
        x=plot.x,
        y=plot.y,
        x_range=x_range,
        y_range=y_range,
        is_log=plot.is_log,
        is_line=bool(plot.through),
        dots=plot.dots,
        among=among,
        drawn=drawn,
    )


def as_text(points: Sequence[Point]) -> str:
    return "; ".join(f"{x:.8g} | {y:.8g}" for x, y in points)


def in_words(points: Sequence[Point]) -> str:
    return ", ".join(f"({plain(x, 4)}, {plain(y, 4)})" for x, y in points)


def read_drawing(plot: Plot, text: str) -> tuple[float, list[Point]]:
    """A line's slope, or a number that stands for this set of points; and the points."""

    def refusal(reason: str) -> InputError:
        return InputError("answer", f"{reason} This has not cost you a try.")

    pairs = [pair.split("|") for pair in text.split(";") if pair.replace("|", "").strip()]
    if len(text) > LONGEST_DRAWING or len(pairs) != plot.dots or any(len(pair) != 2 for pair in pairs):
        raise refusal(f"Place {plot.dots} points, each with both its coordinates.")
    try:
        points = sorted((read_typed(x, "").value, read_typed(y, "").value) for x, y in pairs)
    except UnreadableError as error:
        raise refusal(str(error)) from error
    if plot.is_log and min(map(min, points)) <= 0:
        raise refusal("On logarithmic axes every coordinate is above zero.")
    value = slope_of(plot, points) if plot.through else math.pi + sum(x + math.e * y for x, y in points)
    if not abs(value) < math.inf:
        raise refusal("Put the line’s two points well apart.")
    return value, points
