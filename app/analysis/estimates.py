"""Values with uncertainties, propagated to first order, and the instrument most to blame."""

import math
from collections import Counter
from typing import Any

from pydantic import Field
from uncertainties import ufloat
from uncertainties.core import nominal_value

from app.physics.base import Output

Uncertain = Any  # a float, or a number from the uncertainties package


class Estimate(Output):
    value: float
    uncertainty: float = Field(description="Standard.")
    largest_source: str | None


class Errors:
    """Each instrument's unknown error. Asking twice gives the same one, so results stay correlated."""

    def __init__(self) -> None:
        self._known: dict[tuple[str, int], Uncertain] = {}

    def of(self, source: str, size: float, which: int = 0) -> Uncertain:
        if size and (source, which) not in self._known:
            self._known[source, which] = ufloat(0.0, size, source)
        return self._known.get((source, which), 0.0)

    def another(self, source: str, size: float = 1.0) -> Uncertain:
        """One that is independent of all so far."""
        return self.of(source, size, len(self._known))


def nominal(value: Uncertain) -> float:
    return float(nominal_value(value))


def estimate(value: Uncertain) -> Estimate:
    variances: Counter[str] = Counter()
    if hasattr(value, "error_components"):
        for source, error in value.error_components().items():
            variances[source.tag] += error**2
    total = math.sqrt(sum(variances.values()))
    return Estimate(
        value=nominal(value), uncertainty=total, largest_source=variances.most_common(1)[0][0] if total else None
    )
