"""An attempt from start to report. It belongs to the cookie or key that made it."""

from datetime import datetime
from typing import Annotated

from fastapi import APIRouter, Request, Response
from pydantic import Field

from app.api.downloads import SPREADSHEET, download
from app.api.replies import example, reply, with_figures
from app.course import bench, drafts, own_questions, quizzes, report, technique, worksheets
from app.course.assignments import Line, OfExperiment
from app.course.attempts import Attempt, Caller, Standing, change_attempt, find_attempt
from app.course.observations import observation_rows
from app.course.record import ActEntry, acts_of
from app.course.spreadsheets import Format
from app.experiments.quiz import Test
from app.figures.rigs import rig_figures
from app.physics.base import Caution, Input, Output
from app.web import starting
from app.web.context import Database, store_of
from app.web.sessions import Session, Who, remember

router = APIRouter(prefix="/attempts", tags=["Attempts"])


class Joining(Input):
    join_code: Line = Field(description="The end of the assignment's link.")
    name: Annotated[Line, Field(min_length=1)]


class Resuming(Input):
    resume_code: Line


class AttemptEntry(Output):
    id: str
    experiment: str
    assignment_id: str | None
    due_at: datetime | None = Field(description="The one in force for this student.")
    learner_name: str
    resume_code: str | None = Field(description="Opens the attempt on another device. Null for an instructor.")
    score: float = Field(description="In per cent.")
    finished: bool
    warnings: list[Caution] = []
    closes_at: datetime | None = Field(None, description="The end of the late period, or else the due date.")
    grade: float = Field(0.0, description="What counts: the best score of this student's goes.")
    standing: Standing = "student"
    instructions: str = ""
    acts: list[ActEntry] = Field([], description="What staff have done for this student.")
    edition: int = 1
    variant: str = ""


def entry_of(attempt: Attempt) -> AttemptEntry:
    return AttemptEntry(
        id=attempt.id,
        experiment=attempt.experiment.slug,
        assignment_id=attempt.assignment.id if attempt.assignment else None,
        due_at=attempt.due,
        learner_name=attempt.learner_name,
        resume_code=attempt.resume_code if attempt.is_own else None,
        score=attempt.score,
        finished=attempt.finished,
        closes_at=attempt.closes,
        grade=attempt.grade,
        standing=attempt.standing,
        instructions=attempt.design.instructions,
        acts=acts_of(attempt),
        edition=attempt.experiment.edition,
        variant=attempt.experiment.variant,
    )


def _held(request: Request, caller: Caller, attempt_id: str, session: Session | None, status: int = 201) -> Response:
    attempt = find_attempt(store_of(request), Caller(session.visitor) if session else caller, attempt_id)
    response = reply(entry_of(attempt), status=status)
    return remember(request, response, session) if session else response


@router.post(
    "", status_code=201, response_model=AttemptEntry, openapi_extra=example({"experiment": "sphere", "edition": 2})
)
def start_practice(request: Request, caller: Who, choice: OfExperiment) -> Response:
    """Start a practice attempt. With no key, the reply sets the cookie that owns it."""
    return _held(request, caller, *starting.start_practice(request, caller, choice.subject))


@router.post(
    "/join",
    status_code=201,
    response_model=AttemptEntry,
    openapi_extra=example({"join_code": "JOIN_CODE", "name": "Student 1"}),
)
def join_assignment(request: Request, caller: Who, joining: Joining) -> Response:
    """Start an attempt at an assignment, or get again the one that this cookie holds."""
    return _held(request, caller, *starting.join(request, caller, joining.join_code, joining.name))


@router.post("/resume", response_model=AttemptEntry, openapi_extra=example({"resume_code": "RESUME_CODE"}))
def resume_attempt(request: Request, caller: Who, resuming: Resuming) -> Response:
    """Take up an attempt on another device."""
    return _held(request, caller, *starting.resume(request, caller, resuming.resume_code), 200)


@router.get("/{attempt_id}")
def get_attempt(store: Database, caller: Who, attempt_id: str) -> AttemptEntry:
    """The attempt and its score. Its instructor can read it too; anyone else gets 404."""
    return entry_of(find_attempt(store, caller, attempt_id))


@router.get("/{attempt_id}/bench", response_model=with_figures(bench.Bench))
def get_bench(store: Database, caller: Who, attempt_id: str, figures: bool = False) -> Response:
    """The controls, the table, and what the meters will show for a week ahead if nothing is touched."""
    attempt = find_attempt(store, caller, attempt_id)
    opened = bench.open_bench(store, attempt)
    return reply(
        opened, (lambda _: rig_figures(attempt.experiment, bench.first_scene(attempt, opened))) if figures else None
    )


@router.post("/{attempt_id}/prediction", openapi_extra=example({"option": 0}))
def make_prediction(store: Database, caller: Who, attempt_id: str, predicting: technique.Predicting) -> bench.Table:
    """Say what will happen, before switching on. It is never marked. Edition 1 asks for none."""
    return bench.table_of(change_attempt(store, caller, attempt_id, lambda one: technique.predict(one, predicting))[0])


@router.post(
    "/{attempt_id}/controls", response_model=bench.Bench, openapi_extra=example({"time_s": 0, "controls": {"on": True}})
)
def change_controls(store: Database, caller: Who, attempt_id: str, change: bench.ControlChange) -> Response:
    """Work the switch or a dial. A time before the latest action is taken as that action's."""
    return reply(
        bench.bench_of(*change_attempt(store, caller, attempt_id, lambda one: bench.change_controls(one, change)))
    )


@router.post(
    "/{attempt_id}/specimen", response_model=bench.Bench, openapi_extra=example({"specimen": {"finish": "polished"}})
)
def change_specimen(store: Database, caller: Who, attempt_id: str, change: bench.SpecimenChange) -> Response:
    """Put in another specimen, at room temperature."""
    return reply(
        bench.bench_of(*change_attempt(store, caller, attempt_id, lambda one: bench.change_specimen(one, change)))
    )


@router.post("/{attempt_id}/runs", response_model=bench.Recorded, openapi_extra=example({"time_s": 3600}))
def record_run(store: Database, caller: Who, attempt_id: str, recording: bench.Recording) -> Response:
    """Record what the meters show at this time. The server supplies the readings."""
    return reply(change_attempt(store, caller, attempt_id, lambda one: bench.record(one, recording))[1])


@router.delete("/{attempt_id}/runs/{number}")
def drop_run(store: Database, caller: Who, attempt_id: str, number: int) -> bench.Table:
    """Drop a row of the table. A run that the worksheet uses is refused with 409."""
    return bench.table_of(change_attempt(store, caller, attempt_id, lambda one: bench.drop_run(one, number))[0])


@router.post("/{attempt_id}/runs/{number}/restore")
def restore_run(store: Database, caller: Who, attempt_id: str, number: int) -> bench.Table:
    """Undo the dropping of a row."""
    return bench.table_of(change_attempt(store, caller, attempt_id, lambda one: bench.restore_run(one, number))[0])


@router.get("/{attempt_id}/runs.{kind}", response_class=Response, responses=SPREADSHEET)
def export_runs(store: Database, caller: Who, attempt_id: str, kind: Format) -> Response:
    """The observation table as a spreadsheet."""
    attempt = find_attempt(store, caller, attempt_id)
    return download(observation_rows(attempt), f"{attempt.experiment.slug}-readings", kind)


@router.get("/{attempt_id}/worksheet")
def get_worksheet(store: Database, caller: Who, attempt_id: str) -> worksheets.Worksheet:
    """The givens, the items, and the tries so far."""
    return worksheets.worksheet_of(find_attempt(store, caller, attempt_id))


@router.post("/{attempt_id}/worksheet", openapi_extra=example({}))
def start_worksheet(store: Database, caller: Who, attempt_id: str, start: worksheets.Start) -> worksheets.Worksheet:
    """Start the worksheet from a recorded run. A 409 says which runs are still needed."""
    return worksheets.worksheet_of(
        change_attempt(store, caller, attempt_id, lambda one: worksheets.start_worksheet(one, start))[0]
    )


@router.post(
    "/{attempt_id}/worksheet/{item}", response_model=worksheets.Worksheet, openapi_extra=example({"answer": "5,0 W"})
)
def answer_item(store: Database, caller: Who, attempt_id: str, item: str, answer: worksheets.Answer) -> Response:
    """Answer one item. An unreadable answer, a repeat, and one whose entry is not `counted` cost no try."""
    attempt, _ = change_attempt(store, caller, attempt_id, lambda one: worksheets.answer_item(one, item, answer))
    return reply(worksheets.worksheet_of(attempt))


@router.put("/{attempt_id}/drafts", status_code=204, openapi_extra=example({"drafts": {"Q": "20.0*0.25"}}))
def save_drafts(store: Database, caller: Who, attempt_id: str, change: drafts.Drafts) -> None:
    """Keep answers that have been typed and not yet checked. They come back as each item's `draft`."""
    change_attempt(store, caller, attempt_id, lambda one: drafts.save_drafts(one, change))


@router.get("/{attempt_id}/tests/{test}")
def get_test(store: Database, caller: Who, attempt_id: str, test: Test) -> quizzes.Quiz:
    """The five questions, with the explanation of each one that has been answered."""
    return quizzes.quiz_of(find_attempt(store, caller, attempt_id), test)


@router.post("/{attempt_id}/tests/{test}/{question}", openapi_extra=example({"option": 0}))
def answer_question(
    store: Database, caller: Who, attempt_id: str, test: Test, question: str, pick: quizzes.Pick
) -> quizzes.Quiz:
    """Answer one question, once."""
    attempt, _ = change_attempt(
        store, caller, attempt_id, lambda one: quizzes.answer_question(one, test, question, pick)
    )
    return quizzes.quiz_of(attempt, test)


@router.get("/{attempt_id}/questions")
def get_own_questions(store: Database, caller: Who, attempt_id: str) -> own_questions.OwnQuestions:
    """The instructor's own questions, if the assignment has any."""
    return own_questions.own_questions_of(find_attempt(store, caller, attempt_id))


@router.post("/{attempt_id}/questions/{own_question}", openapi_extra=example({"text": "The stem conducts heat away."}))
def answer_own_question(
    store: Database, caller: Who, attempt_id: str, own_question: str, answer: own_questions.OwnAnswer
) -> own_questions.OwnQuestions:
    """Pick an option, once; or save a written answer, as often as you like."""
    attempt, _ = change_attempt(
        store, caller, attempt_id, lambda one: own_questions.answer_own_question(one, own_question, answer)
    )
    return own_questions.own_questions_of(attempt)


@router.get("/{attempt_id}/report", response_model=with_figures(report.Report))
def get_report(store: Database, caller: Who, attempt_id: str, figures: bool = False) -> Response:
    """Everything that goes into the lab report."""
    attempt = find_attempt(store, caller, attempt_id)
    return reply(report.report_of(attempt), (lambda made: report.run_figures(attempt, made)) if figures else None)


@router.put("/{attempt_id}/conclusion", openapi_extra=example({"text": "Radiation explains most of the gap."}))
def write_conclusion(store: Database, caller: Who, attempt_id: str, conclusion: report.Conclusion) -> AttemptEntry:
    """Save the student's own conclusion."""
    return entry_of(change_attempt(store, caller, attempt_id, lambda one: report.write_conclusion(one, conclusion))[0])
