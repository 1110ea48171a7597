"""A thermal network: heat capacities joined by conductances, with a running account of the energy.

The state is every node's temperature followed by one total, in joules, for each account. Node 0 is
the laboratory, whose temperature never changes.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Any, Literal, NamedTuple, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from app.physics.base import Array

Account = Literal["supplied", "convected", "radiated", "conducted"]
ACCOUNTS: tuple[Account, ...] = get_args(Account)
LAB = 0

Nodes = NDArray[np.intp]
Conductances = Callable[[Array], tuple[Array, Array]]
"""From a state, each variable link's heat over its temperature difference, and the slope of that heat, in W/K.

The slope may be rough, but too small a one by more than 15 % makes long steps unstable.
"""


_Link = tuple[Any, Any, Any, Account | None]  # source, sink, conductance in W/K, account


class _Operators(NamedTuple):
    fixed: Array  # rates from the state, through the constant links
    difference: Array  # across each variable link
    spread: Array  # rates from each variable link's heat


class Network:
    def __init__(self, ambient_c: float) -> None:
        self.ambient_c = ambient_c
        self._capacities = [np.inf]
        self._stores = [0.0]
        self._fixed: list[_Link] = []
        self._variable: list[_Link] = []

    def add(self, capacities_j_k: ArrayLike, *, in_specimen: bool = True) -> Nodes:
        """New nodes. Only those in the specimen count towards the stored energy."""
        added = np.atleast_1d(np.asarray(capacities_j_k, dtype=float))
        self._capacities += added.tolist()
        self._stores += (added * in_specimen).tolist()
        return np.arange(len(self._capacities) - added.size, len(self._capacities))

    def link(
        self, sources: ArrayLike, sinks: ArrayLike, conductances_w_k: ArrayLike, account: Account | None = None
    ) -> None:
        """Constant links. Heat from source to sink is booked to `account`."""
        ends = np.broadcast(sources, sinks, conductances_w_k)
        self._fixed += [(source, sink, g, account) for source, sink, g in ends]

    def link_variable(self, sources: ArrayLike, sink: int, account: Account | None = None) -> None:
        """Links whose conductances come from a `Conductances` function, in the order in which they were added."""
        self._variable += [(source, int(sink), 0.0, account) for source in np.ravel(sources).tolist()]

    def at_rest(self) -> Array:
        return np.concatenate([np.full(len(self._capacities), self.ambient_c), np.zeros(len(ACCOUNTS))])

    def heating(self, nodes: Nodes, watts: ArrayLike, account: Account | None = "supplied") -> Array:
        """The rates of change that heaters in these nodes cause."""
        rates = np.zeros(len(self._capacities) + len(ACCOUNTS))
        rates[nodes] = np.asarray(watts) / np.array(self._capacities)[nodes]
        if account:
            rates[self._row(account)] = np.sum(watts)
        return rates

    def energies_j(self, states: Array) -> dict[str, Array]:
        """Each account, and the heat stored above ambient, for rows of states."""
        energies: dict[str, Array] = {account: states[:, self._row(account)] for account in ACCOUNTS}
        return energies | {"stored": ((states[:, : -len(ACCOUNTS)] - self.ambient_c) * self._stores).sum(axis=1)}

    @cached_property
    def operators(self) -> _Operators:
        difference, spread = self._incidence(self._fixed)
        conductances = np.array([conductance for _, _, conductance, _ in self._fixed])
        return _Operators((spread * conductances) @ difference, *self._incidence(self._variable))

    def _row(self, account: Account) -> int:
        return len(self._capacities) + ACCOUNTS.index(account)

    def _incidence(self, links: list[_Link]) -> tuple[Array, Array]:
        size = len(self._capacities) + len(ACCOUNTS)
        difference, spread = np.zeros((len(links), size)), np.zeros((size, len(links)))
        if links:
            sources, sinks, _, accounts = zip(*links, strict=True)
            each, inverse, ends = np.arange(len(links)), 1 / np.array(self._capacities), np.array([sources, sinks])
            difference[each, ends], spread[ends, each] = [[1], [-1]], inverse[ends] * [[-1], [1]]
            for account in filter(None, set(accounts)):
                spread[self._row(account)] = [one == account for one in accounts]
        return difference, spread
