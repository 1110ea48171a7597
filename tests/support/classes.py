"""Whole classes of simulated students on assigned rigs, with no database."""

import copy
import random
from functools import cache
from itertools import cycle, product

from app.course import bench, worksheets
from app.course.assignments import Assignment
from app.course.attempts import Attempt, fresh_work
from app.course.grading import WORKSHEET_PERCENT, items_of, tries_left
from app.experiments.catalogue import EXPERIMENTS
from app.experiments.chance import Chance
from tests.support.experimenters import Experimenter
from tests.support.journeys import further_runs
from tests.support.students import BOOKS, Student, from_book, three_figures

SEEDS = range(200)
HABITS = list(product([three_figures, float], [9.8, 9.81, 10], ["Tf", "Ta"], [273, 273.15]))


@cache
def attempt_at(slug, seed, edition=1, wait_s=500_000):
    """The runs that the procedure asks for, and the worksheet started."""
    experiment, chance = EXPERIMENTS[slug].version(edition), Chance(seed)
    work = fresh_work(experiment, chance, is_assigned=True)
    attempt = Attempt("", experiment, None, None, "", "", chance, 0, 0.0, False, work, None, True)
    later = further_runs(slug, edition, work.setup.controls, work.setup.specimen)
    for place, changes in enumerate([{"controls": {"on": True}}, *later], 1):
        if "controls" in changes:
            bench.change_controls(attempt, bench.ControlChange(time_s=0, controls=changes["controls"]))
        if "specimen" in changes:
            bench.change_specimen(attempt, bench.SpecimenChange(specimen=changes["specimen"]))
        bench.record(attempt, bench.Recording(time_s=wait_s * place))
    worksheets.start_worksheet(attempt, worksheets.Start())
    return attempt


def givens_of(slug, seed, edition=1):
    return {one.key: one.value for one in attempt_at(slug, seed, edition).work.sheet.givens}


class Sitting:
    """One student at the worksheet of a rig, through the functions that the API calls."""

    def __init__(self, slug, seed, tolerance=0.02, edition=1):
        self.attempt = copy.copy(attempt_at(slug, seed, edition))
        self.attempt.work = self.attempt.work.model_copy(deep=True)
        self.attempt.assignment = Assignment("", "", None, None, None, "", slug, 3, tolerance, None, 0)
        self.items, self.tries = {item.key: item for item in items_of(self.attempt)}, self.attempt.work.sheet.tries

    def answer(self, **answers):
        for key, value in answers.items():
            item = self.items[key]
            if tries_left(self.attempt, item):
                typed = item.options[int(value)] if item.options else value if item.plot else float(value)
                worksheets.answer_item(self.attempt, key, worksheets.Answer(answer=typed))
        return self

    def in_order(self, answers):
        return self.answer(**{key: answers[key] for key in self.items})

    def entry(self, key):
        return next(item for item in worksheets.worksheet_of(self.attempt).items if item.key == key)

    @property
    def verdicts(self):
        return {key: self.tries[key][-1] for key in self.items if key in self.tries}

    @property
    def lost(self):
        return {key for key, verdict in self.verdicts.items() if not verdict.correct}


def marked(slug, seed, answers, tolerance=0.02):
    """Each item's verdict, when these answers are given once each, in order."""
    return Sitting(slug, seed, tolerance).in_order(answers).verdicts


def numerical(slug, seed=0):
    return [item.key for item in items_of(attempt_at(slug, seed)) if not item.options]


def share(verdicts):
    return sum(verdict.correct for verdict in verdicts.values()) / len(verdicts)


def careful(slug, seeds=SEEDS):
    """At the tightest tolerance that an instructor can set."""
    return [
        marked(slug, seed, Student(*habit).solve(slug, givens_of(slug, seed)), 0.01)
        for seed, habit in zip(seeds, cycle(HABITS))
    ]


def guessing(slug, seeds=SEEDS):
    """Each share of the worksheet, from numbers of any size between 1e-4 and 1e9."""
    chance, shares = random.Random(1), []
    for seed in seeds:
        items = items_of(attempt_at(slug, seed))
        answers = {
            item.key: chance.randrange(len(item.options)) if item.options else 10 ** chance.uniform(-4, 9)
            for item in items
        }
        shares.append(share(marked(slug, seed, answers)))
    return shares


def copying(slug, seeds=SEEDS):
    """Each whole score, in per cent, from a careful neighbour's answers, with full marks for the post-test."""
    copied = (marked(slug, seed, Student().solve(slug, givens_of(slug, seeds[seed - 1]))) for seed in seeds)
    return [100 - WORKSHEET_PERCENT * (1 - share(verdicts)) for verdicts in copied]


def slipping(slug, count, seeds):
    """Each student's answers that fail besides those that they slipped in. One slip takes every item in turn."""
    chance, outcomes = random.Random(count), []
    for seed in seeds:
        keys = numerical(slug, seed)
        for slipped in [[key] if count == 1 else chance.sample(keys, count) for key in keys]:
            factors = {key: 10 ** chance.uniform(-3, 3) for key in slipped}
            answers = Student(factors=factors).solve(slug, givens_of(slug, seed))
            sitting = Sitting(slug, seed).in_order(answers)
            outcomes.append([sitting.verdicts[key] for key in sitting.lost - set(slipped)])
    return outcomes


def with_textbooks(slug, seeds):
    """Each student's answers that are not accepted. Air is the only gas in the books' tables."""
    return [
        [
            one
            for one in marked(slug, seed, Student().solve(slug, from_book(book, slug, givens_of(slug, seed)))).values()
            if not one.correct
        ]
        for seed in seeds
        for book in BOOKS
        if attempt_at(slug, seed).work.sheet.run.specimen.get("gas", "air") == "air"
    ]


def gaming(slug, seeds):
    """Each gamer's count of marks that rest on nothing.

    For each item in turn they type 0, 1, a given or a handy round number, collect what follows from it, and then put
    the item right. A mark that is left must be one that a student with these final answers alone would have had.
    """
    chance, unearned = random.Random(4), []
    for seed in seeds:
        givens = givens_of(slug, seed)
        right = Student().solve(slug, givens)
        for key in numerical(slug, seed):
            for bait in (0, 1, 5000, givens.get(f"{key}2", chance.choice(list(givens.values())))):
                try:
                    followed = Student(typed={key: bait}).solve(slug, givens)
                except ArithmeticError:
                    followed = dict.fromkeys(right, bait) | {
                        name: right[name] for name in right.keys() - numerical(slug)
                    }
                gamer = Sitting(slug, seed).in_order(followed).answer(**{key: right[key]})
                plain = Sitting(slug, seed).in_order({name: last.value for name, last in gamer.verdicts.items()})
                unearned.append(len(plain.lost - gamer.lost))
    return unearned


def experimenting(slug, seed, source=None, **habits):
    """A second-edition sitting. With `source`, the answers are worked from that seed's rig."""
    answers = Experimenter(**habits).solve(slug, givens_of(slug, seed if source is None else source, 2))
    return Sitting(slug, seed, edition=2).in_order(answers)


WRONG_METHODS = {
    "The mean h for the local one": ("vertical-cylinder", "mean_for_local", "h1"),
    "One thermocouple for the mean": ("vertical-cylinder", "one_thermocouple", "Ts"),
    "A guess of n = 0.25": ("vertical-cylinder", "quarter", "n"),
    "The handbook's k for the measured one": ("composite-slab", "handbook", "km"),
    "A window's R without its glass": ("window", "no_glass", "R"),
    "A window's R with one pane": ("window", "one_pane", "R"),
    "A fin's h from V·I": ("pin-fin", "all_the_power", "h"),
    "A pipe's h from V·I": ("heated-pipe", "all_the_power", "h"),
    "A guess of n = 0.8": ("heated-pipe", "four_fifths", "n"),
}


def passing(slug, method, key, seeds):
    """How many get the mark by a wrong method."""
    return sum(key not in experimenting(slug, seed, method=method).lost for seed in seeds)
