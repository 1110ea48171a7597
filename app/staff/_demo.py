"""A course part of the way through its term, with simulated students who slip, hurry and stall."""

import random
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import UTC, datetime
from functools import partial
from typing import Any, NamedTuple

from app.course import bench, keys, quizzes, report, worksheets
from app.course._asked import asked
from app.course.assignments import Terms
from app.course.attempts import Attempt, Caller, change_attempt
from app.course.counters import digest
from app.course.grading import is_worksheet_finished, items_of, tries_left
from app.course.store import Store
from app.course.tables import attempts
from app.errors import ConflictError, InputError
from app.experiments.worksheet import Item
from app.readings.class_lists import read_class_list
from app.staff import acts, assessing, courses, members, roster

_STUDENTS = 30
_EXPLANATIONS = [
    "",
    "Some of the heater’s power leaves by the mounting, and the calculation takes no account of that.",
    "The book’s value is for an ideal specimen, so a second rig would show whether the gap is this one’s own.",
    "Human error may have played a part.",
]


class _Lab(NamedTuple):
    slug: str
    due_in_days: int
    started: float  # the share of the class
    later_runs: Sequence[Mapping[str, float]]  # the controls; a voltage is a share of the first


_LABS = [
    _Lab("vertical-cylinder", 1, 0.95, [{"voltage_v": 0.67}, {"voltage_v": 0.42}]),
    _Lab("pin-fin", 8, 0.6, [{"fan_m_s": 2}]),
    _Lab("composite-slab", 15, 0.2, []),
]


def _answer(item: Item, values: dict[str, float], pick: random.Random, slips: bool) -> Any:
    """From the student's own earlier values, to which it adds."""
    formula = pick.choice(item.slips).formula if slips and item.slips else item.formula
    values[item.key] = value = formula(values) * (
        pick.uniform(1.2, 2) if slips and item.template and not item.slips else 1
    )
    if item.options:
        return item.options[int(value)]
    if item.plot:
        points = sorted(map(list, item.plot.points(values)))
        return [points[0], points[-1]] if item.plot.through else points
    return f"{value:.4g}"


def _conclusion(values: dict[str, float], pick: random.Random, care: float) -> str:
    """From the student's own answers."""
    if pick.random() > care:
        return "The experiment worked, and the results were as expected."
    side, verdict = "above" if values["diff"] > 0 else "below", "do not agree" if values["agree"] else "agree"
    return (
        f"My result is {abs(values['diff']):.1f} % {side} the book’s, with an uncertainty of {values['unc']:.1f} %. "
        f"Allowing for the book’s own, they {verdict}. {pick.choice(_EXPLANATIONS)}"
    ).strip()


def _work(lab: _Lab, student_id: str, attempt: Attempt) -> None:
    """A student is as careful, and as far ahead, at every lab."""
    own, pick = random.Random(student_id), random.Random(f"{lab.slug} {student_id}")
    care, reach = own.uniform(0.6, 1), own.uniform(0, 4) * lab.started
    volts, wait_s = attempt.work.setup.controls["voltage_v"], 600 if pick.random() < 0.6 * (1 - care) else 90_000
    for changes in [{"voltage_v": 1.0}, *lab.later_runs]:
        controls = {name: round(volts * value) if name == "voltage_v" else value for name, value in changes.items()}
        bench.change_controls(attempt, bench.ControlChange(time_s=0, controls={"on": True, **controls}))
        bench.record(attempt, bench.Recording(time_s=attempt.work.clock_s + wait_s))
    with suppress(
        ConflictError, InputError, ArithmeticError, TypeError, ValueError
    ):  # poor runs, or a slip with no way on
        worksheets.start_worksheet(attempt, worksheets.Start())
        assert attempt.work.sheet
        values, items = {one.key: one.value for one in attempt.work.sheet.givens}, items_of(attempt)
        for item in items[: round(reach / 0.6 * len(items))]:
            slips = pick.random() > care
            for _ in range(attempt.tries):
                if tries_left(attempt, item):
                    answer, slips = _answer(item, values, pick, slips), slips and pick.random() < 0.7
                    worksheets.answer_item(attempt, item.key, worksheets.Answer(answer=answer))
        if reach > 0.7 and is_worksheet_finished(attempt):
            for question in asked(attempt, "post-test"):
                option = quizzes._options(attempt, question).index(question.right)
                option = option if pick.random() < care else pick.randrange(4)
                quizzes.answer_question(attempt, "post-test", question.key, quizzes.Pick(option=option))
            report.write_conclusion(attempt, report.Conclusion(text=_conclusion(values, pick, care)))


def fill_demo(store: Store) -> tuple[str, str]:
    """The instructor's key, and the end of one student's personal link."""
    _, key = keys.create_key(store, "Demo instructor")
    teacher, pick = members.caller_with_key(store, digest(key)), random.Random(1)
    course = courses.create_course(store, teacher, "Heat transfer (simulated class)")
    listed = "".join(f"{1000 + number},Student {number:02},{'AB'[number % 2]}\n" for number in range(1, _STUDENTS + 1))
    roster.replace_roster(store, course, read_class_list(f"Student ID,Name,Section\n{listed}".encode()))
    members.invite_member(store, course, members.Invitation(label="Assistant 1", role="assistant"))
    students = roster.students_where(store, course_id=course.id)
    for number, lab in enumerate(_LABS, 1):
        due_at = datetime.fromtimestamp(3600 * (time.time() // 3600 + 24 * lab.due_in_days), UTC)
        title = f"Lab {number}: {lab.slug.replace('-', ' ')}"
        terms = Terms(
            experiment=lab.slug, edition=2, title=title, course_id=course.id, due_at=due_at, conclusion_percent=20
        )
        assignment = courses.add_assignment(store, teacher, terms)
        for place, student in enumerate(pick.sample(students, round(lab.started * len(students)))):
            attempt_id = roster.attempt_of(store, assignment, student)
            work = partial(_work, lab, student.student_id)
            attempt, _ = change_attempt(store, Caller(learner=student.holder), attempt_id, work)
            active = {"updated_at": time.time() - pick.expovariate(1 / 86_400)}
            with store.writing() as connection:
                connection.execute(attempts.update().where(attempts.c.id == attempt_id).values(active))
            if place == 0:
                later = datetime.fromtimestamp(due_at.timestamp() + 3 * 86_400, UTC)
                acts.set_terms(store, teacher, attempt_id, acts.OwnTerms(due_at=later, reason="Illness"))
            elif place % 4 == 0 and attempt.work.conclusion:
                points = {one.title: pick.randint(1, int(one.marks)) for one in attempt.design.rubric}
                assessing.assess(
                    store,
                    teacher,
                    attempt_id,
                    assessing.Marks.model_validate(
                        {"points": points, "comment": "Say which loss matters most, and how you know."}
                    ),
                )
    return key, students[0].token or ""
