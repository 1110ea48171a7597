"""An h that its fluid could not give is never shown as an answer."""

from app.errors import InputError
from app.physics.base import radiation_h
from app.physics.convection import ConvectionCase
from app.physics.film import H_UNIT, film_at
from app.physics.fluids import FLUIDS
from app.physics.notation import plain
from app.physics.working import Working

# Of the predicted h. The first leaves room for a stream that nobody mentioned, and the last for lagging.
_MOST_IF_STILL, _MOST, _LEAST = 40, 15, 1 / 30


def objection(h: float, predicted: float, fluid: str, *, is_still: bool = False) -> str:
    """The start of a sentence, or nothing if this h could be right."""
    if _LEAST * predicted <= h <= (_MOST_IF_STILL if is_still else _MOST) * predicted:
        return ""
    if h <= 0:
        return "would give an h below zero"
    side = "above" if h > predicted else "below"
    usual = f"{plain(predicted, 2)} {H_UNIT}"
    return f"would give an h far {side} what {fluid.replace('_', '-')} can give here, which is about {usual}"


def objection_for(h: float, case: ConvectionCase) -> str:
    surface_c = case.surface_c or 0.0
    radiation = radiation_h(0.5 * FLUIDS[case.fluid].is_gas, surface_c, case.ambient_c)
    return objection(h, film_at(case, surface_c).h_w_m2k + radiation, case.fluid, is_still=not case.velocity_m_s)


class ImpossibleError(InputError):
    """No run gives an h."""


def refuse_or_warn(reasons: list[str], has_others: bool, work: Working) -> None:
    """Of the runs that give no h."""
    if reasons and not has_others:
        raise ImpossibleError("columns", reasons[0])
    for reason in reasons[:5]:
        work.warn("impossible_h", f"{reason} It was left out.")
    if reasons[5:]:
        work.warn("impossible_h", f"So were {len(reasons) - 5} more.")
