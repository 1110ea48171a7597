"""Which questions an attempt's tests have."""

import re

from app.course.attempts import Attempt
from app.course.work import Run
from app.experiments.quiz import Question, Test, drawn, questions, with_numbers


def run_for_questions(attempt: Attempt) -> Run | None:
    work = attempt.work
    return work.sheet.run if work.sheet else next(filter(attempt.experiment.lesson.is_usable, work.runs), None)


def asked(attempt: Attempt, test: Test) -> list[Question]:
    """Until there is a run, those with the student's own numbers have a question mark for each."""
    experiment = attempt.experiment
    if test == "pre-test" or not experiment.lesson.draws_questions:
        return questions(experiment.package, test)
    found = drawn(experiment.package, "assigned" if attempt.assignment else "practice", attempt.chance)
    if run := run_for_questions(attempt):
        numbers = experiment.lesson.own_numbers(run)
        return [with_numbers(one, numbers) for one in found]
    return [one._replace(text=re.sub(r"\{.*?\}", "?", one.text)) for one in found]
