"""Simulated students. They work from the page's givens with their own arithmetic, not the worksheet's formulas."""

import math
from statistics import fmean


def three_figures(value):
    return float(f"{value:.3g}")


def two_figures(value):
    return float(f"{value:.2g}")


# Rows of k, ν and Pr by °C, typed apart from the marker's own tables.
BOOKS = {
    "Incropera": {
        -23.15: (0.0223, 11.44e-6, 0.720),
        26.85: (0.0263, 15.89e-6, 0.707),
        76.85: (0.0300, 20.92e-6, 0.700),
    },
    "Holman": {
        -23.15: (0.02227, 11.31e-6, 0.722),
        26.85: (0.02624, 15.69e-6, 0.708),
        76.85: (0.03003, 20.76e-6, 0.697),
    },
    "Çengel": {
        -10: (0.02288, 1.252e-5, 0.7387),
        0: (0.02364, 1.338e-5, 0.7362),
        5: (0.02401, 1.382e-5, 0.7350),
        10: (0.02439, 1.426e-5, 0.7336),
        15: (0.02476, 1.470e-5, 0.7323),
        20: (0.02514, 1.516e-5, 0.7309),
        25: (0.02551, 1.562e-5, 0.7296),
        30: (0.02588, 1.608e-5, 0.7282),
        35: (0.02625, 1.655e-5, 0.7268),
        40: (0.02662, 1.702e-5, 0.7255),
        45: (0.02699, 1.750e-5, 0.7241),
        50: (0.02735, 1.798e-5, 0.7228),
        60: (0.02808, 1.896e-5, 0.7202),
        70: (0.02881, 1.995e-5, 0.7177),
        80: (0.02953, 2.097e-5, 0.7154),
        90: (0.03024, 2.201e-5, 0.7132),
    },
}


def from_book(book, slug, givens):
    """The givens, with air from the book's nearest row."""

    def row(celsius):
        return BOOKS[book][min(BOOKS[book], key=lambda heading: abs(heading - celsius))]

    if "nu" not in givens:
        return givens
    walls = [value for key, value in givens.items() if key[0] == "T" and key[1:].isdigit()]
    film = fmean(walls[1:3]) if slug == "window" else (fmean(walls) + givens["Ta"]) / 2
    blown = {"nu2": row(givens["Ta"] + givens["dT2"] / 2)[1]} if slug == "sphere" else {}
    return givens | dict(zip(("k", "nu", "Pr"), row(film), strict=True)) | blown


class Student:
    """They carry on from whatever they wrote.

    `slip` is one (item, code) to get wrong, `factors` scale items, and `typed` replaces them.
    """

    def __init__(self, rounding=three_figures, g=9.81, beta_at="Tf", zero_k=273.15, slip=None, factors=(), typed=()):
        self.rounding, self.g, self.beta_at, self.zero_k, self.slip = rounding, g, beta_at, zero_k, slip
        self.factors, self.typed = dict(factors), dict(typed)
        self.answers, self.could_slip = {}, []

    def solve(self, slug, givens):
        getattr(self, slug.replace("-", "_"))(givens)
        return self.answers

    def write(self, key, value, **slips):
        self.could_slip += [(key, code) for code in slips]
        if self.slip and self.slip[0] == key:
            value = slips[self.slip[1]]
        self.answers[key] = self.typed.get(key, self.rounding(value * self.factors.get(key, 1)))
        return self.answers[key]

    def _heated_body(self, v, count):
        walls = [v[f"T{number}"] for number in range(1, count + 1)]
        surface = self.write("Ts", fmean(walls), air_in_mean=fmean([*walls, v["Ta"]]))
        film = self.write("Tf", (surface + v["Ta"]) / 2, half_difference=(surface - v["Ta"]) / 2)
        celsius = film if self.beta_at == "Tf" else v["Ta"]
        beta = self.write("beta", 1 / self.rounding(celsius + self.zero_k), celsius_in_beta=1 / celsius)
        return self.write("Q", v["V"] * v["amps"]), surface, self.write("dT", surface - v["Ta"]), beta

    def _radiation(self, v, area, surface):
        hot, cold = (self.rounding(self.rounding(celsius + self.zero_k) ** 4) for celsius in (surface, v["Ta"]))
        black = 5.67e-8 * area * (hot - cold)
        return self.write(
            "Qr", v["eps"] * black, celsius_in_radiation=v["eps"] * 5.67e-8 * area * (surface**4 - v["Ta"] ** 4)
        )

    def vertical_cylinder(self, v):
        power, surface, rise, beta = self._heated_body(v, 7)
        d, height, k, pr = v["D"], v["L"], v["k"], v["Pr"]
        area = self.write(
            "A", math.pi * d * height, radius_for_diameter=math.pi * d / 2 * height, mm_for_m=math.pi * d * height * 1e6
        )
        self.write("h", power / area / rise, surface_for_difference=power / area / surface)
        for number in (1, 7):
            self.write(f"h{number}", power / area / self.rounding(v[f"T{number}"] - v["Ta"]))
        radiation = self._radiation(v, area, surface)
        self.write("share", 100 * radiation / power)
        h = self.write("hc", (power - radiation) / area / rise, radiation_left_in=power / area / rise)
        nusselt = self.write("Nu", h * height / k, diameter_for_height=h * d / k)
        per_m3 = self.g * beta * rise / self.rounding(v["nu"]) ** 2
        grashof = self.write(
            "Gr", per_m3 * height**3, diameter_for_height=per_m3 * d**3, mm_for_m=per_m3 * (1e3 * height) ** 3
        )
        rayleigh = self.write("Ra", grashof * pr, gr_for_ra=grashof)
        grashof, rayleigh = abs(grashof), abs(rayleigh)  # a calculator refuses the roots otherwise
        self.answers["plate"] = 0 if d >= self.write("Dmin", 35 * height / grashof**0.25) else 1
        self.write("Nu_lam", 0.59 * rayleigh**0.25, gr_for_ra=0.59 * grashof**0.25)
        self.write("Nu_turb", 0.1 * rayleigh ** (1 / 3))
        divisor = self.rounding((1 + (0.492 / pr) ** (9 / 16)) ** (8 / 27))
        self.write("Nu_cc", self.rounding(0.825 + 0.387 * self.rounding(rayleigh ** (1 / 6)) / divisor) ** 2)
        if nusselt <= 0 or rayleigh == self.rounding(v["Ra2"]):
            self.write("n", self._right("n", v))
            self.write("C", self._right("C", v))
            return
        n = self.write("n", math.log(self.rounding(v["Nu2"]) / nusselt) / math.log(self.rounding(v["Ra2"]) / rayleigh))
        self.write("C", nusselt / rayleigh**n if abs(n) <= 8 else self._right("C", v))

    def _right(self, key, v):
        """Where the calculator gives an error, they go back and use the right values."""
        return Student(float).solve("vertical-cylinder", v)[key]

    def sphere(self, v):
        power, surface, rise, beta = self._heated_body(v, 5)
        d, pr = v["D"], v["Pr"]
        area = self.write(
            "A", math.pi * d**2, radius_for_diameter=4 * math.pi * d**2, mm_for_m=math.pi * (1e3 * d) ** 2
        )
        self.write("h", power / area / rise)
        per_m3 = self.g * beta * rise / self.rounding(v["nu"]) ** 2
        grashof = self.write(
            "Gr", per_m3 * d**3, radius_for_diameter=per_m3 * (d / 2) ** 3, nu_not_squared=per_m3 * d**3 * v["nu"]
        )
        rayleigh = self.write("Ra", grashof * pr, gr_for_ra=grashof)
        buoyant = 0.589 * abs(rayleigh) ** 0.25 / self.rounding((1 + (0.469 / pr) ** (9 / 16)) ** (4 / 9))
        nusselt = self.write("Nu", 2 + buoyant, conduction_term_left_out=buoyant)
        h = self.write("hc", nusselt * v["k"] / d, radius_for_diameter=nusselt * v["k"] / (d / 2))
        convection, radiation = self.write("Qc", h * area * rise), self._radiation(v, area, surface)
        self.write("Qu", power - convection - radiation, radiation_left_in=power - convection)
        self.write("h2", v["Q2"] / area / v["dT2"])
        reynolds = self.write("Re", v["u"] * d / v["nu2"], mm_for_m=v["u"] * 1e3 * d / v["nu2"])
        ratio = self.write("Ri", v["Gr2"] / reynolds**2, upside_down=reynolds**2 / v["Gr2"])
        self.answers["regime"] = 2 if ratio < 0.1 else 0 if ratio > 10 else 1

    def composite_slab(self, v):
        heat = self.write("Q", v["V"] * v["amps"] / 2, full_power=v["V"] * v["amps"])
        area = self.write("A", math.pi * v["D"] ** 2 / 4, radius_for_diameter=math.pi * v["D"] ** 2)
        resistances, ks = [self.write("R1", v["L1"] / v["k1"] / area)], [v["k1"]]
        self.write("drop1", 1e3 * heat * resistances[0])
        self.answers["trust1"] = 1
        for n in (2, 3):
            resistances.append(self.write(f"R{n}", (self.rounding(v[f"T{n}"]) - self.rounding(v[f"T{n + 1}"])) / heat))
            k = v[f"L{n}"] / area / resistances[-1]
            ks.append(self.write(f"k{n}", k, mm_for_m=1e3 * k, area_left_out=k * area))
        total = sum(resistances) if self.beta_at == "Tf" else (v["T1"] - v["T4"]) / heat
        total = self.write("R", total, conductances_added=1 / sum(1 / r for r in resistances))
        self.write("k", (v["L1"] + v["L2"] + v["L3"]) / area / total, conductivities_averaged=fmean(ks))
        self.write("h", heat / area / (v["T4"] - v["Ta"]))

    def window(self, v):
        area = self.write("A", v["H"] * v["W"])
        heat = self.write("Q", v["q"] * area)
        inside, gap, outside = (
            self.write(key, (v[warm] - v[cold]) / heat)
            for key, warm, cold in (("Rin", "Ti", "T1"), ("Rgap", "T2", "T3"), ("Rout", "T4", "To"))
        )
        pane = self.write("Rpane", v["t"] / v["kg"] / area, mm_for_m=1e3 * v["t"] / v["kg"] / area)
        parts = [inside, pane, gap, pane, outside]
        total = self.write(
            "R", sum(parts), conductances_added=1 / sum(1 / r for r in parts), films_left_out=sum(parts[1:4])
        )
        self.write("U", 1 / area / total)
        book = self.write(
            "Rb", inside + 2 * pane + self.write("Rstill", v["L"] / self.rounding(v["k"]) / area) + outside
        )
        self.write("Tb", v["Ti"] - self.write("Qb", (v["Ti"] - v["To"]) / book) * inside)
        beta = self.rounding(1 / self.rounding((v["T2"] + v["T3"]) / 2 + self.zero_k))
        grashof = self.rounding(self.g * beta * (v["T2"] - v["T3"]) * v["L"] ** 3 / self.rounding(v["nu"]) ** 2)
        rayleigh = self.write("Ra", grashof * v["Pr"], gr_for_ra=grashof, mm_for_m=1e9 * grashof * v["Pr"])
        for key, target in (("low", 5000), ("high", 12_000)):
            self.write(key, 1e3 * v["L"] * (target / rayleigh) ** (1 / 3))
        self.write("U2", v["q2"] / v["dT2"])
