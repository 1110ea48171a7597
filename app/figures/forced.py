"""Figures for a pipe's stream, a fin and a lagged pipe."""

from app.figures.style import BLUE, GREY, ORANGE, TEAL, TEMPERATURE, Figures, axis, bars, figure, series
from app.physics.fin import Fin
from app.physics.lagged_pipe import LaggedPipe
from app.physics.notation import plain
from app.physics.pipe import Pipe


def _mm(metres: list[float]) -> list[float]:
    return [1e3 * one for one in metres]


def pipe_figures(result: Pipe, measured_h: float | None = None) -> Figures:
    along = result.profile
    lines = [
        series("Wall", along.positions_m, along.wall_c, ORANGE),
        series("Fluid", along.positions_m, along.fluid_c, BLUE),
    ]
    rows = [(result.correlation_name, result.h_w_m2k, TEAL)]
    rows += [
        (one.name, one.h_w_m2k, BLUE) if one.valid else (f"{one.name}<br>(not valid here)", one.h_w_m2k, GREY)
        for one in result.alternatives
    ]
    rows += [("Measured", measured_h, ORANGE)] if measured_h else []
    return {
        "along_pipe": figure(
            "Temperature along the pipe", lines, axis("Distance from the inlet (m)"), axis(TEMPERATURE)
        ),
        "correlations": bars(
            "Heat transfer coefficients side by side", "h (W/(m²·K))", rows, [plain(h) for _, h, _ in rows]
        ),
    }


def fin_figures(result: Fin) -> Figures:
    along, others, length = result.profile, result.lengthened, _mm(result.profile.positions_m[-1:])
    lines = [
        series("Fin", _mm(along.positions_m), along.temperatures_c, ORANGE),
        series("Air", [0, *length], [result.ambient_c] * 2, BLUE, line={"dash": "dot"}),
    ]
    heats = [
        series("Other lengths", _mm(others.lengths_m), others.heats_w, TEAL),
        series("This fin", length, [result.heat_w], ORANGE, "markers"),
    ]
    return {
        "along_fin": figure("Temperature along the fin", lines, axis("Distance from the base (mm)"), axis(TEMPERATURE)),
        "lengthened": figure(
            "When a longer fin stops helping", heats, axis("Length (mm)"), axis("Heat (W)", rangemode="tozero")
        ),
    }


def lagged_pipe_figures(result: LaggedPipe) -> Figures:
    lines = [
        series(name, _mm([one.radius_m for one in rings]), [one.temperature_c for one in rings], ORANGE, mode)
        for name, rings, mode in (("Within the layers", result.profile, "lines"), ("Faces", result.surfaces, "markers"))
    ]
    heats = [
        series("Other thicknesses", _mm(result.thickened.radii_m), result.thickened.heats_w, TEAL),
        series("This pipe", _mm([result.surfaces[-1].radius_m]), [result.heat_w], ORANGE, "markers"),
    ]
    rows = [(one.name, one.resistance_k_w, BLUE if "film" in one.name else TEAL) for one in result.resistances]
    return {
        "temperature_radius": figure("Temperature against radius", lines, axis("Radius (mm)"), axis(TEMPERATURE)),
        "thickened": figure(
            "Heat against the last layer’s radius",
            heats,
            axis("Outer radius (mm)"),
            axis("Heat (W)", rangemode="tozero"),
        ),
        "resistances": bars("Resistances", "Resistance (K/W)", rows, [plain(value) for _, value, _ in rows]),
    }
