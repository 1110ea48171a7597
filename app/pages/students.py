"""Staff's pages about one student: what can be done for them, and the marking of what they wrote."""

import time
from typing import Any
from urllib.parse import urlencode

from fastapi import APIRouter, Request, Response

from app.course import report, results
from app.course.assignments import Assignment
from app.course.attempts import Attempt, Caller
from app.course.grading import mark_lines
from app.course.record import acts_of, assessment_of
from app.errors import ConflictError, InputError, NotFoundError
from app.pages.instructor import staff_page
from app.pages.redirects import go
from app.readings.faults import validated
from app.readings.forms import Form, FormField
from app.staff import access, acts, assessing, classes, roster
from app.staff.terms import change_terms
from app.web.context import Database, Posted, store_of
from app.web.sessions import Owned, Who
from app.web.staffing import RunOwned, SeenAttempt

router = APIRouter(prefix="/instructor")

_REASON = FormField("reason", "Reason, which the student sees", kind="text")


def _forms(attempt: Attempt, posted: dict[str, str]) -> dict[str, Form]:
    lines = mark_lines(attempt)
    sheet = attempt.work.sheet
    numerical = (
        {item.key: item.label for item in attempt._paper_for(sheet).all_items if not item.options} if sheet else {}
    )
    fields = {
        "extend": [FormField("due_at", "Their own due date", kind="moment")],
        "tries": [
            FormField("more_tries", "More tries", default="1", options={str(n): str(n) for n in range(1, 6)}),
            FormField(
                "item",
                "At",
                options={"": "Each item whose solution is unseen"}
                | {line.key: line.label for line in lines if line.key in numerical},
            ),
        ],
        "override": [
            FormField(
                "item",
                "Item",
                options={"": "Choose"}
                | {line.key: f"{line.label[:70]} ({line.earned:g} of {line.worth:g})" for line in lines},
                is_sent=False,
            ),
            FormField("marks", "Marks"),
        ],
        "go": [],
        "count": [],
    }
    return {name: Form([*own, _REASON], posted if posted.get("do") == name else {}) for name, own in fields.items()}


def _show(request: Request, attempt: Attempt, forms: dict[str, Form], error: str = "", undoing: str = "") -> Response:
    assert attempt.assignment
    goes = (
        results.earlier_goes(store_of(request), attempt.assignment.id, attempt.learner_id) if attempt.learner_id else []
    )
    status = 422 if error or any(form.errors for form in forms.values()) else 200
    shown = {"attempt": attempt, "lines": mark_lines(attempt), "acts": acts_of(attempt), "goes": goes}
    shown["once_released"] = mark_lines(attempt, provisional=True)
    return staff_page(
        request, attempt.assignment, "student", status, forms_of=forms, error=error, undoing=undoing, **shown
    )


@router.get("/attempts/{attempt_id}")
def show_student(request: Request, attempt: SeenAttempt) -> Response:
    return _show(request, attempt, _forms(attempt, {}))


@router.post("/attempts/{attempt_id}")
def act_for_student(request: Request, store: Database, caller: Who, attempt: SeenAttempt, posted: Posted) -> Response:
    forms, on, asked = _forms(attempt, posted), (store, caller, attempt.id), posted.get("do", "")

    def extend(terms: acts.OwnTerms) -> Attempt:
        if terms.due_at and terms.due_at.timestamp() < (attempt.due_at or time.time()):
            now = "the date that they have. To take an extension back, undo it" if attempt.due else "now"
            raise InputError("due_at", f"This is earlier than {now}.")
        return acts.set_terms(*on, terms)

    actions: dict[str, tuple[Any, Any]] = {
        "extend": (acts.OwnTerms, extend),
        "tries": (acts.OwnTerms, lambda terms: acts.set_terms(*on, terms)),
        "override": (acts.Override, lambda override: acts.override_item(*on, posted["item"], override)),
        "go": (acts.Explained, lambda why: acts.give_another_go(*on, why.reason)),
        "count": (
            acts.Explained,
            lambda why: acts.set_counted(*on, why.reason, counted=posted.get("counted") == "yes"),
        ),
    }
    needed = {"extend": "due_at", "override": "item"}.get(asked)
    try:
        if needed and not posted.get(needed):
            forms[asked].blame(needed, "This is needed.")
        number = posted.get("undo", "")
        latest = [str(act.number) for act in attempt.work.in_force("another_go")[-1:]]
        if number in latest and attempt.score > attempt.earlier_score and "confirmed" not in posted:
            return _show(request, attempt, forms, undoing=number)
        done = (
            forms[asked].submit(*actions[asked])
            if asked in actions
            else acts.undo(*on, int(number[:9]) if number.isdecimal() else 0)
        )
    except ConflictError as error:
        return _show(request, attempt, forms, str(error))
    return go(request, f"/instructor/attempts/{done.id}") if done else _show(request, attempt, forms)


@router.post("/assignments/{assignment_id}/absentees")
def expect_student(request: Request, store: Database, assignment: Owned, posted: Posted) -> Response:
    student = roster.find_student(store, assignment.course_id, posted.get("student", ""))
    return go(request, f"/instructor/attempts/{roster.attempt_of(store, assignment, student, 'expected')}")


def _marking(
    request: Request,
    caller: Caller,
    assignment: Assignment,
    attempt_id: str,
    section: str,
    status: int = 200,
    saved_id: str = "",
    **more: Any,
) -> Response:
    store = store_of(request)
    people = classes._every_go(store, assignment)
    waiting = [one.attempt_id or "" for one in assessing.queue_of(people, caller, section)]
    attempt_id = attempt_id or next(iter(waiting), "")
    attempt = access.attempt_for(store, caller, attempt_id) if attempt_id else None
    if attempt and not (attempt.assignment and attempt.assignment.id == assignment.id):
        raise NotFoundError("This assignment has no such student.")
    place = waiting.index(attempt_id) + 1 if attempt_id in waiting else 0
    shown = {
        "attempt": attempt,
        "script": attempt and assessing.script_of(attempt),
        "report": attempt and report.report_of(attempt),
        "right": attempt._paper_for(sheet).values if attempt and (sheet := attempt.work.sheet) else {},
        "waiting": len(waiting),
        "marked": sum(
            one.progress.get("marking") == "marked" for one in people if one.is_counted and one.is_in(section)
        ),
        "unmarked": len(assessing.queue_of(people, caller)) if section else len(waiting),
        "following": next((one for one in (*waiting[place:], *waiting) if one != attempt_id), ""),
        "section": section,
        "sections": classes.sections_of(people),
        "saved": next((one for one in people if one.attempt_id == saved_id), None),
        "typed": None,
        "error": "",
    }
    return staff_page(request, assignment, "marking", status, **(shown | more))


@router.get("/assignments/{assignment_id}/marking")
def show_marking(
    request: Request, caller: Who, assignment: Owned, section: str = "", attempt: str = "", saved: str = ""
) -> Response:
    return _marking(request, caller, assignment, attempt, section, saved_id=saved)


@router.post("/attempts/{attempt_id}/assessment")
def assess(request: Request, store: Database, caller: Who, attempt: SeenAttempt, posted: Posted) -> Response:
    assert attempt.assignment
    typed = {
        one.key: posted.get(f"points.{place}", "").strip() for place, one in enumerate(assessment_of(attempt).points)
    }
    given = {name: posted.get(name, "").replace("\r\n", "\n") for name in ("comment", "revision", "text_stamp")}
    section = posted.get("section", "")
    try:
        marks = validated(
            assessing.Marks, given | {"points": {key: text for key, text in typed.items() if text}}, "", strict=False
        )
        assessing.assess(store, caller, attempt.id, marks)
    except (InputError, ConflictError) as error:
        if assessing._is_of_another_rubric(attempt, given["text_stamp"]):  # they would land on other criteria
            posted = {name: text for name, text in posted.items() if not name.startswith("points.")}
        status = 409 if isinstance(error, ConflictError) else 422
        return _marking(
            request, caller, attempt.assignment, attempt.id, section, status, typed=posted, error=str(error)
        )
    query = urlencode({"section": section, "saved": attempt.id})
    return go(request, f"/instructor/assignments/{attempt.assignment.id}/marking?{query}")


@router.post("/assignments/{assignment_id}/release")
def release(request: Request, store: Database, assignment: RunOwned, posted: Posted) -> Response:
    change_terms(store, assignment, assignment._replace(released=posted.get("released") == "yes"))
    return go(request, f"/instructor/assignments/{assignment.id}/marking")
