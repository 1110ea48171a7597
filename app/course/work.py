"""What a student has done in an attempt, as it is stored. Fields may be added with defaults, and never removed."""

import re
from typing import Any, Literal

from pydantic import BaseModel, model_validator

from app.experiments.instruments import Observation
from app.experiments.worksheet import Given


class Setup(BaseModel):
    """The bench as the latest change left it."""

    number: int = 0
    start_s: int = 0
    specimen: dict[str, Any]
    controls: dict[str, Any]
    trip_s: float | None = None
    mounted: int = 0  # the number of the change that put this specimen in


class Run(Observation):
    powers_w: dict[str, float]  # where the heat was really going; secret until the worksheet is finished
    fault: str = ""  # of a rig whose fault is to be found

    @model_validator(mode="after")
    def _tell_power_from_meters(self) -> "Run":
        """For a run that was stored without `powered`."""
        if "powered" not in self.model_fields_set:
            self.powered = self.reading.get("voltage_v") != 0 and abs(self.reading.get("heat_flux_w_m2", 1)) > 0.5
            self.steady &= self.powered
        return self

    def shown(self) -> Observation:
        return Observation.model_validate(vars(self))  # which leaves out the fields that it lacks


class Try(BaseModel):
    text: str
    value: float
    correct: bool
    carried: bool
    slip: str | None
    counted: bool = True  # whether it used up a try
    basis: dict[str, float] = {}  # the wrong answers that it follows from
    conventions: list[str] = []
    late_at: float | None = None  # when it was given, if that was past the due date
    drawn: list[tuple[float, float]] = []  # on a graph


class Sheet(BaseModel):
    """A worksheet, with its own copy of the readings that it is about."""

    run: Run
    givens: list[Given]
    unsteady: list[int]  # the runs that it uses which were recorded too early
    tries: dict[str, list[Try]] = {}  # each item's standing answer is last; items are in the order of their slips
    partners: list[int] = []  # the numbers of its other runs
    technique: dict[str, float | None] = {}  # the checks that are met, each with its `late_at`
    revealed: list[str] = []  # wrong items whose solutions have been shown, so that more tries cannot open them

    @property
    def runs_used(self) -> list[int]:
        """A sheet stored with no `partners` still names its other run among its givens."""
        named = (int(number) for one in self.givens for number in re.findall(r"\brun (\d+)", one.label))
        return [self.run.number, *(self.partners or set(named))]


class Choice(BaseModel):
    option: int
    correct: bool
    late_at: float | None = None


class Reply(BaseModel):
    """To one of the instructor's own questions."""

    option: int | None = None
    chose: str = ""  # that option's words
    text: str = ""
    late_at: float | None = None

    def place_in(self, options: list[str]) -> int | None:
        """None if no option has the words that were chosen."""
        return options.index(self.chose) if self.chose in options else None


class Act(BaseModel):
    """Something that staff did for this student. Undoing it keeps it in the log."""

    number: int
    kind: Literal["extension", "tries", "override", "another_go", "aside", "counted"]
    by: str
    at: float
    reason: str = ""
    target: str = ""  # the item, the attempt that was replaced, or the standing that was left
    value: float | None = None  # the due date, the tries or the marks
    worth: float | None = None  # of the item when it was overridden
    usual_due_at: float | None = None  # as it stood when an extension was given
    undone_by: str | None = None
    undone_at: float | None = None


class Assessment(BaseModel):
    """A marker's view of the conclusion and the written answers."""

    points: dict[str, float] = {}  # by a criterion's title or a question's key
    comment: str = ""
    by: str = ""
    at: float = 0.0
    revision: int = 0
    of_text: str = ""  # a digest of what was marked


class Work(BaseModel):
    setup: Setup
    clock_s: int = 0
    runs: list[Run] = []
    runs_recorded: int = 0
    sheet: Sheet | None = None
    tests: dict[str, dict[str, Choice]] = {}
    conclusion: str = ""
    conclusion_revision: int = 0
    dropped: list[Run] = []  # so that a drop can be undone
    shown: dict[str, list[float]] = {}  # by given: values that earlier worksheets printed, and that could be asked for
    drafts: dict[str, str] = {}  # typed and not yet checked
    fixed: list[str] | None = None  # the parts of the specimen that cannot be changed. None: the seed's
    prediction: int | None = None
    has_been_on: bool = False
    conclusion_late_at: float | None = None
    replies: dict[str, Reply] = {}
    lms_due_at: float | None = None
    acts: list[Act] = []
    assessment: Assessment = Assessment()

    def in_force(self, kind: str) -> list[Act]:
        """Oldest first."""
        return [act for act in self.acts if act.kind == kind and act.undone_at is None]
