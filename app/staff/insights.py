"""What a class found hard, and what it measured together."""

from collections import Counter

from pydantic import Field

from app.course.assignments import Assignment
from app.course.progress import Step
from app.experiments.assigning import typical_items
from app.experiments.worksheet import SLIPS, spoken
from app.figures.classes import pooled_figure, success_figure
from app.figures.style import Figures
from app.physics.base import Caution, Output
from app.staff.classes import STEPS, Person


class ItemSlip(Output):
    code: str
    message: str
    students: int


class ItemResult(Output):
    key: str
    label: str
    short: str
    answered: int
    right: int
    stuck: int
    slips: list[ItemSlip] = Field(description="The three commonest.")


class Insights(Output):
    steps: dict[Step, int]
    items: list[ItemResult]
    points: list[tuple[float, float]] = Field(
        description="Each worksheet's run, in order of x, so that it names nobody."
    )
    early_points: list[tuple[float, float]] = Field(description="Those from readings that were not steady.")
    warnings: list[Caution] = []


def insights_of(assignment: Assignment, people: list[Person], section: str = "") -> Insights:
    counted = [one for one in people if one.is_counted and one.is_in(section)]
    right, wrong, slips, stuck = (
        Counter(" ".join(one.progress.get(name, "") for one in counted).split())
        for name in ("right", "wrong", "slips", "stuck_on")
    )
    named = [(pair.split(":")[0], pair.split(":")[1], count) for pair, count in slips.most_common()]
    items = [
        ItemResult(
            key=item.key,
            label=item.label,
            short=spoken(item.symbol) or item.key,
            answered=right[item.key] + wrong[item.key],
            right=right[item.key],
            stuck=stuck[item.key],
            slips=[
                ItemSlip(code=code, message=SLIPS.get(code, code), students=count)
                for key, code, count in named
                if key == item.key
            ][:3],
        )
        for item in typical_items(assignment.subject, assignment.design.rig)
        if assignment.design.weight(item.key)
    ]
    steps = Counter(one.step for one in counted)
    placed = [one.progress for one in counted if min(one.progress.get("point", [0])) > 0]
    return Insights(
        steps={step: steps[step] for step in STEPS},
        items=items,
        points=sorted(one["point"] for one in placed if not one.get("unsteady")),
        early_points=sorted(one["point"] for one in placed if one.get("unsteady")),
    )


def insight_figures(assignment: Assignment, insights: Insights) -> Figures:
    figures, pooled = {}, assignment.subject.lesson.pooled
    if rows := [(one.short, one.right, one.answered) for one in insights.items if one.answered]:
        figures["success"] = success_figure(rows)
    if pooled and (insights.points or insights.early_points):
        figures["pooled"] = pooled_figure(pooled, insights.points, insights.early_points)
    return figures
