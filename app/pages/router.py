"""All the pages' routes together."""

from fastapi import APIRouter

from app.pages import (
    analyse,
    attempts,
    calculators,
    courses,
    experiments,
    instructor,
    joining,
    lti,
    reference,
    students,
)

router = APIRouter(include_in_schema=False)
for module in (experiments, attempts, joining, instructor, courses, students, lti, calculators, analyse, reference):
    router.include_router(module.router)
