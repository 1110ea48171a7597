"""First answers that fit a classmate's rig and not the student's own. It is a reason to ask, and proves nothing."""

from typing import Any

import numpy as np

_FITS = 0.015  # as a logarithm: about what rounding to three figures leaves
_MISFITS = 0.03
_LEAST_MISFITS = 3  # fewer could be one slip, followed through


def lookalikes(progresses: list[dict[str, Any]]) -> dict[int, int]:
    """For the place of each such student, the place of that classmate. A tree keeps the search from being n²."""
    rigs = [place for place, one in enumerate(progresses) if one.get("true_answers")]
    answered = [place for place in rigs if progresses[place].get("first_answers")]
    if not answered:
        return {}

    def logarithms(places: list[int], name: str) -> Any:
        return np.log(np.abs([progresses[place][name] for place in places]) + 1e-30)

    given = logarithms(answered, "first_answers")
    odd = np.flatnonzero(
        (np.abs(given - logarithms(answered, "true_answers")) > _MISFITS).sum(axis=1) >= _LEAST_MISFITS
    )
    if not len(odd):
        return {}
    from scipy.spatial import KDTree

    _, nearest = KDTree(logarithms(rigs, "true_answers")).query(given[odd], p=np.inf, distance_upper_bound=_FITS)
    return {answered[row]: rigs[found] for row, found in zip(odd, nearest, strict=True) if found < len(rigs)}
