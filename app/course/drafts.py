"""What a student has typed or picked and not yet checked. It is kept, and never marked."""

from typing import Annotated

from pydantic import Field

from app.course._asked import asked
from app.course._drawings import LONGEST_DRAWING
from app.course.attempts import Attempt
from app.course.grading import items_of
from app.errors import InputError
from app.physics.base import Input


class Drafts(Input):
    drafts: dict[str, Annotated[str, Field(max_length=LONGEST_DRAWING, pattern=r"^[^\x00]*$")]] = Field(
        max_length=100,
        description="By item, or by test and question, such as post-test.taller. An empty text removes a draft.",
    )


def save_drafts(attempt: Attempt, change: Drafts) -> None:
    known = {item.key for item in items_of(attempt)} | {
        f"{test}.{one.key}" for test in ("pre-test", "post-test") for one in asked(attempt, test)
    }
    known |= {f"post-test.{one.key}" for one in attempt.design.questions} | {"bench.prediction"}
    if unknown := change.drafts.keys() - known:
        raise InputError(f"drafts.{min(unknown)[:60]}", "There is no such item or question.")
    attempt.require_open()
    attempt.work.drafts = {key: text for key, text in (attempt.work.drafts | change.drafts).items() if text}
