"""Air at 1 atm as three textbooks print it. Marking accepts these; the physics never uses them."""

from collections.abc import Iterator

import numpy as np

_KELVIN_ROWS_C = [kelvin - 273.15 for kelvin in (250, 300, 350, 400, 450)]
_NEAR_MIDWAY_K = 2.0  # so close to halfway between two rows that a student may take either


def _column(figures: str, scale: float = 1.0) -> list[float]:
    return [scale * float(figure) for figure in figures.split()]


_BOOKS = {
    # Fundamentals of Heat and Mass Transfer, Table A.4
    "Incropera": {
        "celsius": _KELVIN_ROWS_C,
        "k": _column("22.3 26.3 30.0 33.8 37.3", 1e-3),
        "nu": _column("11.44 15.89 20.92 26.41 32.39", 1e-6),
        "Pr": _column("720 707 700 690 686", 1e-3),
    },
    # Heat Transfer, Table A-5
    "Holman": {
        "celsius": _KELVIN_ROWS_C,
        "k": _column("22.27 26.24 30.03 33.65 37.07", 1e-3),
        "nu": _column("11.31 15.69 20.76 25.90 31.71", 1e-6),
        "Pr": _column("722 708 697 689 683", 1e-3),
    },
    # Heat and Mass Transfer, Table A-15
    "Çengel": {
        "celsius": _column("-30 -20 -10 0 5 10 15 20 25 30 35 40 45 50 60 70 80 90 100 120 140"),
        "k": _column(
            "2134 2211 2288 2364 2401 2439 2476 2514 2551 2588 2625 2662 2699 2735 2808 2881 2953 3024 3095 3235 3374",
            1e-5,
        ),
        "nu": _column(
            "1087 1169 1252 1338 1382 1426 1470 1516 1562 1608 1655 1702 1750 1798 1896 1995 2097 2201 2306 2522 2745",
            1e-8,
        ),
        "Pr": _column(
            "7425 7408 7387 7362 7350 7336 7323 7309 7296 7282 7268 7255 7241 7228 7202 7177 7154 7132 7111 7073 7041",
            1e-4,
        ),
    },
}


def looked_up(celsius: float) -> Iterator[tuple[str, dict[str, float]]]:
    """Each honest way to read air's properties at this temperature, in words, and what it gives."""
    for book, table in _BOOKS.items():
        rows = table["celsius"]
        if not rows[0] - 25 <= celsius <= rows[-1] + 25:
            continue
        nearest = min(abs(row - celsius) for row in rows)
        for place, row in enumerate(rows):
            if abs(row - celsius) <= nearest + 2 * _NEAR_MIDWAY_K:
                heading = f"{row + 273.15:.0f} K" if rows is _KELVIN_ROWS_C else f"{row:.0f} °C"
                yield f"air from the {heading} row of {book}’s table", {name: table[name][place] for name in table}
        between = {name: float(np.interp(celsius, rows, table[name])) for name in table}
        yield f"air interpolated in {book}’s table", between
