"""What follows from a worksheet's readings and terms alone, whatever has been answered. Each part is made once."""

from dataclasses import dataclass
from functools import cached_property

from app.course.assignments import Assignment
from app.course.work import Sheet
from app.experiments.base import Lesson
from app.experiments.marking import Marker
from app.experiments.worksheet import Item, solved


@dataclass
class Paper:
    lesson: Lesson
    sheet: Sheet
    assignment: Assignment | None
    tolerance: float

    @cached_property
    def all_items(self) -> list[Item]:
        return self.lesson.items(self.sheet.run)

    @cached_property
    def items(self) -> list[Item]:
        """Those that are marked, and the steps that they build on."""
        if not (self.assignment and self.assignment.design.weights):
            return self.all_items
        needed: set[str] = set()
        for item in reversed(self.all_items):
            if self.assignment.design.weight(item.key) or item.key in needed:
                needed |= {item.key, *item.builds_on}
        return [item for item in self.all_items if item.key in needed]

    @cached_property
    def values(self) -> dict[str, float]:
        """Every given and every right answer."""
        return solved(self.sheet.givens, self.all_items)

    @cached_property
    def marker(self) -> Marker:
        return Marker(self.sheet.givens, self.items, self.tolerance, self.lesson.lookups(self.sheet.run))
