"""An attempt's pre-test and post-test. Each question has one try, and its options are shuffled by the seed."""

from pydantic import Field

from app.course._asked import asked, run_for_questions
from app.course.attempts import Attempt
from app.course.grading import regrade
from app.course.work import Choice
from app.errors import ConflictError, InputError, NotFoundError
from app.experiments.quiz import Question, Test
from app.physics.base import Caution, Input, Output


class Pick(Input):
    option: int = Field(ge=0, le=9, description="Its place in options, from 0.")


class QuestionEntry(Output):
    """`chosen`, `right` and `explanation` are null until it is answered."""

    key: str
    text: str
    options: list[str]
    chosen: int | None = None
    right: int | None = None
    explanation: str | None = None
    draft: str = Field("", description="Picked and not yet checked.")


class Quiz(Output):
    questions: list[QuestionEntry]
    marks: int
    score: float = Field(description="Of the whole attempt, in per cent.")
    warnings: list[Caution] = []


def _options(attempt: Attempt, question: Question) -> list[str]:
    options = [question.right, *question.wrong]
    return [options[index] for index in attempt.chance.shuffled(f"question {question.key}", len(options))]


def _withheld(attempt: Attempt, test: Test) -> Caution | None:
    if test == "post-test" and attempt.aids_closed_by:
        return Caution(
            code="solutions_closed", message=f"Practice has no post-test while “{attempt.aids_closed_by}” is open."
        )
    if test == "post-test" and attempt.experiment.lesson.draws_questions and not run_for_questions(attempt):
        return Caution(code="bench_first", message="The post-test opens once you have recorded a run at the bench.")
    return None


def quiz_of(attempt: Attempt, test: Test) -> Quiz:
    if reason := _withheld(attempt, test):
        return Quiz(questions=[], marks=0, score=attempt.score, warnings=[reason])
    chosen, entries = attempt.work.tests.get(test, {}), []
    for question in asked(attempt, test):
        entry = QuestionEntry(key=question.key, text=question.text, options=_options(attempt, question))
        if question.key in chosen:
            entry.chosen = chosen[question.key].option
            entry.explanation, entry.right = question.why, entry.options.index(question.right)
        else:
            entry.draft = attempt.work.drafts.get(f"{test}.{question.key}", "")
        entries.append(entry)
    return Quiz(questions=entries, marks=sum(choice.correct for choice in chosen.values()), score=attempt.score)


def answer_question(attempt: Attempt, test: Test, key: str, pick: Pick) -> None:
    if reason := _withheld(attempt, test):
        raise ConflictError(reason.message)
    question = next((one for one in asked(attempt, test) if one.key == key), None)
    if question is None:
        raise NotFoundError("The test has no such question.")
    options, chosen = _options(attempt, question), attempt.work.tests.setdefault(test, {})
    if pick.option >= len(options):
        raise InputError("option", f"There are only {len(options)} options.")
    if key in chosen:
        if chosen[key].option == pick.option:
            return
        raise ConflictError("You have answered this question already.")
    attempt.require_open()
    chosen[key] = Choice(option=pick.option, correct=options[pick.option] == question.right, late_at=attempt.late_at)
    regrade(attempt)
