"""An analysis as the rows of a spreadsheet."""

from collections.abc import Iterator

from app.analysis.analyse import Analysis
from app.analysis.estimates import Estimate
from app.physics.film import H_UNIT

_Row = list[str | float | None]
_Entry = tuple[str, str, Estimate | float | None, str]


def _entries(analysis: Analysis) -> Iterator[_Entry]:
    for curve in analysis.curves:
        yield curve.name, "h", curve.h_w_m2k, H_UNIT
        yield curve.name, "Time constant", curve.time_constant_s, "s"
        yield curve.name, "Biot number", curve.biot, ""
        yield from ((curve.name, f"h at {point.surface_c:.1f} °C", point.h_w_m2k, H_UNIT) for point in curve.points)
    for run in analysis.steady.runs if analysis.steady else ():
        yield run.label, "Heat", run.heat_w, "W"
        yield run.label, "Surface", run.surface_c, "°C"
        yield run.label, "h", run.h_w_m2k, H_UNIT
        yield (
            run.label,
            "h, less radiation",
            run.h_convection_w_m2k if run.h_convection_w_m2k != run.h_w_m2k else None,
            H_UNIT,
        )
        yield run.label, "h, predicted", run.h_predicted_w_m2k, H_UNIT
        yield from ((run.label, "Ra", run.rayleigh, ""), (run.label, "Nu", run.nusselt, ""))
    for slab in analysis.slab or ():
        yield from ((slab.label, "Heat", slab.heat_w, "W"), (slab.label, "U", slab.u_w_m2k, H_UNIT))
        for layer in (*slab.layers, slab.total):
            yield slab.label, f"{layer.name}: R", layer.resistance_k_w, "K/W"
            yield slab.label, f"{layer.name}: k", layer.conductivity_w_mk, "W/(m·K)"
    for fin in analysis.fin or ():
        yield from ((fin.label, "h", fin.h_w_m2k, H_UNIT), (fin.label, "h, predicted", fin.h_predicted_w_m2k, H_UNIT))
        yield from ((fin.label, "m", fin.worked.m_per_m, "1/m"), (fin.label, "Heat", fin.worked.heat_w, "W"))
        yield from ((fin.label, "Efficiency", fin.worked.efficiency, ""), (fin.label, "Residuals, rms", fin.rms_k, "K"))
    for pipe in analysis.pipe or ():
        yield from ((pipe.label, "Flow", pipe.mass_flow_kg_s, "kg/s"), (pipe.label, "Heat", pipe.heat_w, "W"))
        yield from ((pipe.label, "h", pipe.h_w_m2k, H_UNIT), (pipe.label, "h, predicted", pipe.worked.h_w_m2k, H_UNIT))
        yield from ((pipe.label, "Re", pipe.reynolds, ""), (pipe.label, "Nu", pipe.nusselt, ""))
    if fit := analysis.pipe_fit or (analysis.steady and analysis.steady.fit):
        yield from (("All runs", "C", fit.c, ""), ("All runs", "n", fit.n, ""))


def summary_rows(analysis: Analysis) -> list[_Row]:
    rows: list[_Row] = [["Of", "Quantity", "Value", "Standard uncertainty", "Unit"]]
    for label, name, found, unit in _entries(analysis):
        if found is not None:
            numbers = (found.value, found.uncertainty) if isinstance(found, Estimate) else (found, None)
            rows.append([label, name, *(number and float(f"{number:.5g}") for number in numbers), unit])
    rows += [["Warning", warning.message] for warning in analysis.warnings]
    if analysis.curves:
        rows += [[], ["Curve", "Counted", "Time (s)", "Measured (°C)", "Fitted (°C)"]]
    for curve in analysis.curves:
        for one in curve.stretches:
            for used, *numbers_of in zip(one.used, one.times_s, one.measured_c, one.fitted_c, strict=True):
                rows.append([curve.name, "Yes" if used else "No", *(round(number, 3) for number in numbers_of)])
    return rows
