"""The forms for an assignment's terms."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from app.course.assignments import USUAL_TOLERANCE, USUAL_TRIES, Assignment, Editable
from app.course.counters import digest
from app.course.design import MOST_CRITERIA, MOST_QUESTIONS
from app.experiments.assigning import typical_items
from app.experiments.base import LATEST_EDITION
from app.experiments.catalogue import EXPERIMENTS
from app.readings.forms import Form, FormField, typed_from

CHOICES = {
    f"{one.slug} {one.variant}".rstrip(): one
    for first in EXPERIMENTS.values()
    for one in (first.latest, *first.variants.values())
}
_EXPERIMENT = FormField(
    "experiment", "Experiment", options={"": "Choose"} | {key: one.title for key, one in CHOICES.items()}
)
_EDITION = FormField("edition", "Edition", default=str(LATEST_EDITION), kind="hidden")
_NAMING = [
    FormField("title", "Title", kind="text", hint="Empty: the experiment’s"),
    FormField("due_at", "Due", kind="moment", hint="Empty: never"),
]
_MARKING = [
    FormField("tries", "Tries for each item", default=str(USUAL_TRIES), options={str(n): str(n) for n in range(1, 11)}),
    FormField(
        "tolerance", "Tolerance", "%", default=f"{100 * USUAL_TOLERANCE:g}", hint="Rounding is always allowed for"
    ),
]
_SENDING = FormField(
    "send_grades",
    "Send grades",
    default="on_finish",
    options={"on_finish": "On finishing, or at the deadline", "as_earned": "As they are earned"},
    hint="In Moodle any grade completes the activity",
)
_RULES = [
    FormField("late_hours", "Late period (hours)", hint="Answers are taken for this much longer"),
    FormField("late_penalty_percent", "Late penalty (%)", hint="Off each mark earned in that period"),
    FormField("conclusion_percent", "Conclusion’s share of the score (%)", hint="Staff mark it against the rubric"),
    FormField(
        "close_aids",
        "Calculators and practice solutions",
        default="open",
        options={"open": "Stay open", "closed": "Closed to this class"},
    ),
]
_ROWS = {
    "questions": ("text", MOST_QUESTIONS),
    "rubric": ("title", MOST_CRITERIA),
}  # the field that a row needs, and the most


class _TermsForm(Form):
    def values(self) -> dict[str, Any]:
        found = super().values()
        if chosen := CHOICES.get(found.get("experiment", "")):
            found |= {"experiment": chosen.slug, "variant": chosen.variant}
        edition = found.pop("edition", "")
        return found | {"edition": int(edition) if edition in map(str, range(LATEST_EDITION)) else LATEST_EDITION}


def terms_form(posted: Mapping[str, str], *, is_in_lms: bool = False, courses: Mapping[str, str] = {}) -> Form:
    course = [FormField("course_id", "Course", options=courses, kind="hidden" if len(courses) < 2 else "text")]
    usual = {"course_id": next(iter(courses))} if courses else {}
    fields = [
        _EXPERIMENT,
        _EDITION,
        *(course if courses else []),
        *_NAMING,
        *_MARKING,
        *([_SENDING] if is_in_lms else []),
    ]
    return _TermsForm(fields, usual | dict(posted))


def edit_form(posted: Mapping[str, str]) -> Form:
    return Form(_NAMING, posted)


class ChangesForm(Form):
    """An assignment's terms. The group "" is on the class's page, and the rest on the page of its design."""

    def __init__(self, assignment: Assignment, posted: Mapping[str, str]) -> None:
        self.sent = {name.split(".")[0] for name in posted} & Editable.model_fields.keys()
        self.shown = posted.get("shown") or " ".join(_stamps(assignment.terms).values())
        stored = {name: text for name, text in _typed(assignment).items() if name.split(".")[0] not in self.sent}
        typed, self.rows = _closed_up(stored | dict(posted))
        sending = [_SENDING] if assignment.link else []
        super().__init__([*_NAMING, *_MARKING, *sending, *_RULES, *_design_fields(assignment, self.rows)], typed)

    def values(self) -> dict[str, Any]:
        found = super().values()
        found["close_aids"] = found.get("close_aids") == "closed"
        found["weights"] = {key: marks for key, marks in found.get("weights", {}).items() if marks != 1}
        for name, (needed, _) in _ROWS.items():
            found[name] = [row for row in found.get(name, []) if needed in row]
        for place, question in enumerate(found["questions"]):
            lines = [line.strip() for line in self.typed[f"questions.{place}.options"].splitlines()]
            question["options"], line = list(filter(None, lines)), question.get("right")
            right = "".join(lines[line - 1 : line]) if isinstance(line, int) else ""
            question["right"] = question["options"].index(right) if right else None
            if not right and (line or question["options"]):
                self.errors[f"questions.{place}.right"] = (
                    f"Line {line} is empty." if line else "Say which option is right."
                )
        return found

    def changes(self, terms: Editable) -> Editable:
        """An emptied field means "none" here, where in the API an absent one means "unchanged".

        One that is as the page showed it is left alone, so that a stale tab does not undo someone's change.
        """
        untouched = {name for name, stamp in _stamps(terms).items() if stamp in self.shown}
        return Editable.model_construct(self.sent - untouched, **dict(terms))


def _stamps(terms: Editable) -> dict[str, str]:
    values = terms.model_dump(include=set(Editable.model_fields)) | {
        "due_at": terms.due_at and terms.due_at.timestamp() // 60
    }
    return {name: digest(name, json.dumps(value, sort_keys=True))[:8] for name, value in values.items()}


def _rig_fields(assignment: Assignment) -> list[FormField]:
    return [
        replace(
            one,
            name=f"rig.{one.name}",
            options={**one.options, "": one.options.get("", "The seed decides")} if one.options else {},
            when={f"rig.{name}": values for name, values in one.when.items()},
            group="rig",
        )
        for one in assignment.subject.apparatus.fields
    ]


def _design_fields(assignment: Assignment, rows: Mapping[str, int]) -> Iterable[FormField]:
    yield FormField("instructions", "Instructions to students", kind="prose", group="instructions")
    subject = assignment.subject
    marked = {one.key: one.label for one in subject.lesson.technique}
    for key, label in (marked | {one.key: one.label for one in typical_items(subject, assignment.design.rig)}).items():
        yield FormField(f"weights.{key}", label, default="1", group="weights")
    yield from _rig_fields(assignment)
    for place in range(rows["questions"]):
        row = f"questions.{place}"
        yield FormField(f"{row}.key", "", kind="hidden", group=row)
        yield FormField(f"{row}.text", "Question", kind="prose", group=row)
        yield FormField(
            f"{row}.options", "Options, one to a line", kind="prose", hint="None: it is answered in writing", group=row
        )
        yield FormField(
            f"{row}.right",
            "The right option",
            options={"": "None"} | {str(n): f"Line {n}" for n in range(1, 7)},
            group=row,
        )
        yield FormField(f"{row}.marks", "Marks", default="1", group=row)
    for place in range(rows["rubric"]):
        yield FormField(f"rubric.{place}.title", f"Criterion {place + 1}", kind="text", group="rubric")
        yield FormField(f"rubric.{place}.marks", "Marks", default="2", group="rubric")


def _typed(assignment: Assignment) -> dict[str, str]:
    design, terms = assignment.design, assignment.terms.model_dump()
    typed = typed_from([*_NAMING, *_MARKING, _SENDING, *_RULES, *_rig_fields(assignment)], terms)
    typed |= {f"weights.{key}": f"{marks:g}" for key, marks in design.weights.items()}
    for place, one in enumerate(design.questions):
        parts = {"key": one.key, "text": one.text, "options": "\n".join(one.options), "marks": f"{one.marks:g}"}
        parts["right"] = "" if one.right is None else str(one.right + 1)
        typed |= {f"questions.{place}.{part}": text for part, text in parts.items()}
    for place, criterion in enumerate(design.rubric):
        typed |= {f"rubric.{place}.title": criterion.title, f"rubric.{place}.marks": f"{criterion.marks:g}"}
    return typed | {
        "due_at": f"{assignment.due:%Y-%m-%dT%H:%M}" if assignment.due else "",
        "close_aids": "closed" if assignment.close_aids else "open",
        "instructions": design.instructions,
    }


def _closed_up(typed: dict[str, str]) -> tuple[dict[str, str], dict[str, int]]:
    """Without the rows that have been emptied; and how many rows to show, with a blank one to add."""
    kept, counts = {name: text for name, text in typed.items() if name.split(".")[0] not in _ROWS}, {}
    for name, (needed, most) in _ROWS.items():
        filled = [place for place in range(most) if typed.get(f"{name}.{place}.{needed}", "").strip()]
        for new, old in enumerate(filled):
            prefix = f"{name}.{old}."
            kept |= {
                f"{name}.{new}.{key.removeprefix(prefix)}": text
                for key, text in typed.items()
                if key.startswith(prefix)
            }
        counts[name] = min(len(filled) + 1, most)
    return kept, counts
