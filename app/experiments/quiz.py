"""The pre-test and post-test, read from each experiment's questions.toml."""

import re
import tomllib
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from typing import Literal, NamedTuple

from app.experiments.chance import Chance
from app.physics.notation import plain

Test = Literal["pre-test", "post-test"]
Pool = Literal["pre-test", "post-test", "practice", "assigned"]
"""A lesson that draws its post-test takes it from one of the last two, which share no question."""

ASKED = 5


class Question(NamedTuple):
    key: str
    text: str
    right: str
    wrong: list[str]
    why: str


@cache
def questions(package: str, test: Pool) -> list[Question]:
    table = tomllib.loads((files("app.experiments") / package / "questions.toml").read_text(encoding="utf-8"))
    return [Question(key, **question) for key, question in table[test].items()]


def drawn(package: str, pool: Pool, chance: Chance) -> list[Question]:
    whole = questions(package, pool)
    return [whole[place] for place in sorted(chance.shuffled(f"{pool} questions", len(whole))[:ASKED])]


def with_numbers(question: Question, numbers: Mapping[str, float]) -> Question:
    """`{name}` is a number from the student's own run, and `{name*2}` a multiple of it."""

    def filled(text: str) -> str:
        return re.sub(r"\{(\w+)(?:\*([\d.]+))?\}", lambda found: plain(numbers[found[1]] * float(found[2] or 1)), text)

    if "{" not in question.text + question.right + question.why:
        return question
    texts = {name: filled(getattr(question, name)) for name in ("text", "right", "why")}
    return Question(question.key, wrong=list(map(filled, question.wrong)), **texts)
