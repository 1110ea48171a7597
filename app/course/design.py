"""What an instructor has made their own in an assignment: its items, rig, questions and rubric."""

from functools import lru_cache
from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from app.course.counters import digest
from app.physics.base import Input

MOST_QUESTIONS = 10
MOST_CRITERIA = 8

_ONE_LINE = r"^[^\x00-\x1f\x7f]*$"
_Words = Annotated[str, Field(min_length=1, max_length=300, pattern=_ONE_LINE)]
Prose = Annotated[str, Field(max_length=5000, pattern=r"^[^\x00]*$")]


class OwnQuestion(Input):
    """A multiple choice, or with no options a question that is answered in writing and marked by staff."""

    text: Annotated[Prose, Field(min_length=1, max_length=1000)]
    options: list[_Words] = Field([], max_length=6)
    right: int | None = Field(None, ge=0, description="The place of the right option, from 0.")
    marks: float = Field(1.0, gt=0, le=20, description="Counted with the worksheet's.")
    key: str = Field(
        "", pattern=r"^(q[0-9a-f]{6})?$", description="Send it back when rewording a question, to keep its answers."
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if len(self.options) == 1 or len(set(self.options)) < len(self.options):
            raise ValueError("A multiple choice needs two or more options, all different.")
        if self.right not in (range(len(self.options)) if self.options else [None]):
            raise ValueError("Say which option is right. A written question has none.")
        self.__dict__["key"] = self.key or f"q{digest(self.text)[:6]}"
        return self


class Criterion(Input):
    title: _Words
    marks: float = Field(gt=0, le=100)


USUAL_RUBRIC = [
    Criterion(title="States the main results, with units and sensible figures", marks=2),
    Criterion(title="Compares them with theory, in numbers", marks=2),
    Criterion(title="Explains the difference by physical causes that fit these readings", marks=4),
    Criterion(title="Says what limits the accuracy, and what would improve it", marks=2),
]


class Design(Input):
    instructions: Prose = Field("", description="Plain text, shown to students.")
    weights: dict[Annotated[str, Field(max_length=40)], Annotated[float, Field(ge=0, le=20)]] = Field(
        {},
        max_length=100,
        description="Marks by item; 1 for any that is not named. An item with 0 is left out, or stays as an unmarked "
        "step if a marked one builds on it.",
    )
    rig: dict[str, Any] = Field(
        {}, max_length=10, description="Parts of the specimen that are the same for every student who starts from now."
    )
    questions: list[OwnQuestion] = Field([], max_length=MOST_QUESTIONS)
    rubric: list[Criterion] = Field(USUAL_RUBRIC, min_length=1, max_length=MOST_CRITERIA)
    conclusion_percent: float = Field(0.0, ge=0, le=100, description="The conclusion's share of the score.")
    late_penalty_percent: float = Field(0.0, ge=0, le=100, description="Taken off each mark that is earned late.")

    @field_validator("questions", "rubric")
    @classmethod
    def _distinct(cls, entries: list[Any]) -> list[Any]:
        if len({getattr(one, "key", None) or one.title for one in entries}) < len(entries):
            raise ValueError("Two of these are the same.")
        return entries

    @property
    def hand_marked(self) -> set[str]:
        """The keys of the parts of the score that a marker's points decide."""
        keys = {one.key for one in self.questions if not one.options}
        return keys | {"conclusion"} if self.conclusion_percent else keys

    def weight(self, key: str) -> float:
        return self.weights.get(key, 1.0)


@lru_cache(maxsize=256)
def design_from(text: str) -> Design:
    return Design.model_validate_json(text)
