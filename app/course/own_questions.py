"""The instructor's own questions in an attempt. A choice has one try; writing can be changed until it is closed."""

from pydantic import Field

from app.course.attempts import Attempt
from app.course.design import Prose
from app.course.grading import regrade
from app.course.work import Reply
from app.errors import ConflictError, InputError, NotFoundError
from app.physics.base import Caution, Input, Output


class OwnAnswer(Input):
    option: int | None = Field(None, ge=0, le=9, description="For a choice: its place in options, from 0.")
    text: Prose | None = Field(None, description="For a written question.")


class OwnQuestionEntry(Output):
    key: str
    text: str
    options: list[str] = Field(description="Empty for a written question.")
    marks: float
    chosen: int | None
    right: int | None = Field(description="Once it is answered.")
    written: str
    can_write: bool = False


class OwnQuestions(Output):
    questions: list[OwnQuestionEntry]
    warnings: list[Caution] = []


def own_questions_of(attempt: Attempt) -> OwnQuestions:
    entries = []
    for one in attempt.design.questions:
        reply = attempt.work.replies.get(one.key, Reply())
        chosen = reply.place_in(one.options)
        shown = one.model_dump() | {"right": None if chosen is None else one.right}
        can_write = attempt.is_own and not (one.options or is_writing_closed(attempt, one.key))
        entries.append(OwnQuestionEntry(**shown, chosen=chosen, written=reply.text, can_write=can_write))
    return OwnQuestions(questions=entries)


def is_writing_closed(attempt: Attempt, question: str = "") -> bool:
    """A student who has read the marker's comments cannot then rewrite what they were about.

    Of the conclusion, unless a question's key is given. One that was added after the marking can still be answered.
    """
    marked = attempt.work.assessment
    is_returned = bool(attempt.assignment and attempt.assignment.released and marked.of_text)
    return attempt.is_closed or (is_returned and (not question or question in marked.points))


def require_writable(attempt: Attempt, question: str = "") -> None:
    attempt.require_open()
    if is_writing_closed(attempt, question):
        raise ConflictError("This has been marked and returned, so it cannot be changed.")


def answer_own_question(attempt: Attempt, key: str, answer: OwnAnswer) -> None:
    question = next((one for one in attempt.design.questions if one.key == key), None)
    if question is None:
        raise NotFoundError("The assignment has no such question.")
    old = attempt.work.replies.get(key, Reply())
    if question.options:
        if answer.option is None or answer.option >= len(question.options):
            raise InputError("option", f"Choose one of the {len(question.options)} options.")
        if old.place_in(question.options) == answer.option:
            return
        if old.chose in question.options:
            raise ConflictError("You have answered this question already.")
        attempt.require_open()
        attempt.work.replies[key] = Reply(
            option=answer.option, chose=question.options[answer.option], late_at=attempt.late_at
        )
    elif answer.text is None:
        raise InputError("text", "This question is answered in writing.")
    elif answer.text != old.text:
        require_writable(attempt, key)
        attempt.work.replies[key] = Reply(text=answer.text, late_at=attempt.late_at)
    regrade(attempt)
