"""The inputs that a student could honestly have put into a formula, each with where it came from."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from app.experiments._air_tables import looked_up
from app.experiments._fitting import evaluate
from app.experiments.worksheet import Formula, Given, Item, Lookup, spoken


class Traced(NamedTuple):
    number: float
    basis: frozenset[tuple[str, float]] = frozenset()  # the wrong answers that it follows from
    conventions: frozenset[str] = frozenset()  # how it departs from the worked solution, and is right all the same


Inputs = tuple[Traced, ...]


def traced(number: float, inputs: Iterable[Traced], convention: str = "") -> Traced:
    basis: frozenset[tuple[str, float]] = frozenset()
    conventions = frozenset([convention] if convention else [])
    for one in inputs:
        basis, conventions = basis | one.basis, conventions | one.conventions
    return Traced(number, basis, conventions)


def ways(item: Item) -> list[tuple[Formula, str]]:
    return [(item.formula, ""), *((formula, item.also_means) for formula in item.also)]


class _Chain(dict[str, Traced]):
    """A worksheet under one set of conventions. What it was not told, it works out when asked."""

    def __init__(self, known: Mapping[str, Traced], formulas: Mapping[str, tuple[Formula, str]]) -> None:
        super().__init__(known)
        self.known, self.formulas = known, formulas

    def __missing__(self, key: str) -> Traced:
        self[key] = self.work_out(*self.formulas[key])
        return self[key]

    def work_out(self, formula: Formula, convention: str = "") -> Traced:
        inputs = [self[key] for key in formula.inputs]
        return traced(evaluate(formula, [one.number for one in inputs]), inputs, convention)

    def told(self, values: Mapping[str, Traced]) -> "_Chain":
        return _Chain({**self.known, **values}, self.formulas)


class Routes:
    def __init__(self, givens: Sequence[Given], items: Sequence[Item], lookups: Sequence[Lookup]) -> None:
        constants = [
            [Traced(one.value), *(traced(value, (), f"{spoken(one.symbol)} = {value:g}") for value in one.also)]
            for one in givens
        ]
        self._lookups, self.lengths = lookups, {one.key for one in givens if one.unit == "m"}
        self._exact = [
            _Chain(
                {one.key: value for one, value in zip(givens, values, strict=True)},
                {item.key: formula for item, formula in zip(items, formulas, strict=True)},
            )
            for values in product(*constants)
            for formulas in product(*map(ways, items))
        ]
        self._exact.sort(key=lambda chain: sum(bool(words) for _, words in chain.formulas.values()))

    def true(self, key: str) -> float:
        return self._exact[0][key].number

    def usual(
        self, formula: Formula, own: Mapping[str, Traced], abandoned: Mapping[str, Sequence[Traced]] | None = None
    ) -> Iterator[Inputs]:
        """Each input as the student has it, or as it truly is, under any convention."""

        def choices(key: str, exact: _Chain, followed: _Chain) -> Iterable[Traced]:
            value = followed[key]
            # A slip can make a difference negative, and a student will then drop the sign.
            unsigned = value._replace(number=abs(value.number)) if value.basis else value
            return dict.fromkeys([value, exact[key], unsigned, *(abandoned or {}).get(key, ())])

        pairs = ((exact, exact.told(own)) for exact in self._exact)
        return _once(product(*(choices(key, *pair) for key in formula.inputs)) for pair in pairs)

    def from_books(self, formula: Formula, own: Mapping[str, Traced]) -> Iterator[Inputs]:
        """The student's own working, with air from a textbook in place of the givens."""

        def readings(lookup: Lookup) -> Iterator[Inputs]:
            for at in dict.fromkeys(self._exact[0].told(known).work_out(lookup.at_c) for known in ({}, own)):
                for words, row in looked_up(at.number):
                    air = {key: traced(row[column], [at], words) for key, column in lookup.columns.items()}
                    for exact in self._exact:
                        chain = exact.told({**own, **air})
                        yield tuple(chain[key] for key in formula.inputs)

        reached = self._reached(formula, own)
        return _once(readings(lookup) for lookup in self._lookups if reached.intersection(lookup.columns))

    def _reached(self, formula: Formula, own: Mapping[str, Traced]) -> set[str]:
        """Its inputs, and those of any that the student has not answered."""
        formulas = self._exact[0].formulas
        unanswered = (key for key in formula.inputs if key in formulas and key not in own)
        return set(formula.inputs).union(*(self._reached(formulas[key][0], own) for key in unanswered))


def _once(groups: Iterable[Iterable[Inputs]]) -> Iterator[Inputs]:
    seen = set()
    for group in groups:
        for inputs in group:
            if inputs not in seen:
                seen.add(inputs)
                yield inputs
