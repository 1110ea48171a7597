"""Real readings as they came, and with a fit drawn on them."""

from app.analysis.fins import FinRun
from app.analysis.lumped import Lumped
from app.analysis.raw import RawLine
from app.figures.style import GREY, SERIES, TEMPERATURE, Figure, Figures, axis, figure, literal, series

_RESIDUAL = axis("Reading less fit (K)", zeroline=True, zerolinecolor=GREY)


def raw_figure(along: str, lines: list[RawLine]) -> Figure:
    """Whatever is no temperature is dotted, on the right-hand axis."""
    data, scale = [], 1e3 if along == "position" else 1
    for place, line in enumerate(lines):
        more = {} if line.is_temperature else {"yaxis": "y2", "line": {"dash": "dot"}}
        mode = "lines" if len(line.x) > 40 else "lines+markers"
        data.append(
            series(
                literal(line.name[:24]), (scale * x for x in line.x), line.y, SERIES[place % len(SERIES)], mode, **more
            )
        )
    title = {"time": "Time (s)", "position": "Position (mm)"}.get(along, "Row of the file")
    others = axis("Dotted lines", overlaying="y", side="right", showgrid=False, rangemode="tozero")
    return figure(
        "The columns as they were read", data, axis(title, exponentformat="none"), axis(TEMPERATURE), yaxis2=others
    )


def curve_figures(curves: list[Lumped]) -> Figures:
    fits, residuals = [], []
    for curve, colour in zip(curves, SERIES, strict=False):
        for place, one in enumerate(curve.stretches):
            name, minutes = literal(curve.name[:24]), [time / 60 for time in one.times_s]
            dots = {"marker": {"color": colour, "size": 6, "opacity": 0.4}, "showlegend": not place}
            misses = [
                read - fitted if used else None
                for read, fitted, used in zip(one.measured_c, one.fitted_c, one.used, strict=True)
            ]
            fits.append(series(name, minutes, one.measured_c, colour, "markers", **dots))
            fits.append(series(f"{name}, fit", minutes, one.fitted_c, colour, showlegend=False, line={"width": 1.5}))
            residuals.append(series(name, minutes, misses, colour, "markers", **dots))
    return {
        "curve_fit": figure("The readings (dots) and the fit (line)", fits, axis("Time (min)"), axis(TEMPERATURE)),
        "residuals": figure("Residuals", residuals, axis("Time (min)"), _RESIDUAL),
    }


def fitted_fin_figures(runs: list[FinRun]) -> Figures:
    fits, residuals, along = [], [], axis("Distance from the base (mm)")
    for run, colour in zip(runs, SERIES, strict=False):
        name, places, profile = literal(run.label[:24]), [1e3 * place for place in run.positions_m], run.worked.profile
        fits.append(series(name, places, run.temperatures_c, colour, "markers"))
        fits.append(
            series(
                f"{name}, fit", (1e3 * x for x in profile.positions_m), profile.temperatures_c, colour, showlegend=False
            )
        )
        residuals.append(series(name, places, run.residuals_k, colour, "markers"))
    return {
        "curve_fit": figure("The readings (dots) and the fit (line)", fits, along, axis(TEMPERATURE)),
        "residuals": figure("Residuals", residuals, along, _RESIDUAL),
    }
