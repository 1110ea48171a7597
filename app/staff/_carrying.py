"""Answers and points that were given before an instructor edited the options or the rubric."""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from functools import lru_cache

from app.course.design import Design
from app.course.work import Work

_ALIKE = 0.6


def _likeness(one: str, other: str) -> float:
    shorter, longer = sorted((one.casefold(), other.casefold()), key=len)
    ratio = SequenceMatcher(None, shorter, longer, autojunk=False).ratio()
    return max(ratio, _ALIKE) if longer.startswith(shorter) else ratio


@lru_cache(maxsize=64)
def _counterparts(old: tuple[str, ...], new: tuple[str, ...]) -> dict[str, str]:
    """What each wording has become: itself, or the likest, or in a list of the same length what is in its place."""
    found = {words: words for words in old if words in new}
    pairs = [(-_likeness(was, now), abs(old.index(was) - new.index(now)), was, now) for was in old for now in new]
    alike = [(was, now) for unlikeness, _, was, now in sorted(pairs) if -unlikeness >= _ALIKE]
    for was, now in [*alike, *(zip(old, new, strict=True) if len(old) == len(new) else ())]:
        if was not in found and now not in found.values():
            found[was] = now
    return found


def _carry_points(before: Design, after: Design, points: dict[str, float]) -> Iterator[str]:
    old, new = ({one.title: one.marks for one in design.rubric} for design in (before, after))
    became = _counterparts(tuple(old), tuple(new))
    for was in filter(points.__contains__, old):
        if was not in became:
            yield f"The points given for “{was}” will no longer count."
        elif became[was] != was:
            yield f"The points given for “{was}” will count for “{became[was]}”."
    old |= {one.key: one.marks for one in before.questions}
    new |= {one.key: one.marks for one in after.questions}
    moves = {was: became.get(was, was) for was in points.keys() & old.keys()}
    points |= {now: round(points.pop(was) * new[now] / old[was], 6) for was, now in moves.items() if now in new}


def _carry_choice(work: Work, key: str, old: Sequence[str], new: Sequence[str]) -> Iterator[str]:
    reply = work.replies.get(key)
    if reply and reply.chose in old and reply.chose not in new:
        if now := _counterparts(tuple(old), tuple(new)).get(reply.chose):
            yield f"Those who chose “{reply.chose}” will be taken to have chosen “{now}”."
            reply.option, reply.chose = new.index(now), now
        else:
            yield f"Those who chose “{reply.chose}” will have to answer that question again."


def carry_answers(before: Design, after: Design, work: Work) -> list[str]:
    """What this did that the instructor should see first.

    Whatever has no counterpart stays stored under its old words, and counts again if those are put back.
    """
    notes = list(_carry_points(before, after, work.assessment.points))
    options = {one.key: one.options for one in after.questions}
    for was in before.questions:
        if was.key in options:
            notes += _carry_choice(work, was.key, was.options, options[was.key])
    return notes
