"""Simulated students for the second edition: what they do at the bench, and their own arithmetic."""

import math
from statistics import fmean, linear_regression

from tests.students import Student, three_figures


def later_runs(slug, controls, specimen):
    """What the procedure asks for after the first run: for each further run, the changes that come before it."""
    volts = controls.get("voltage_v", 0)
    return {
        "vertical-cylinder": [{"controls": {"voltage_v": round(share * volts)}} for share in (2 / 3, 0.42)],
        "sphere": [{"controls": {"fan_m_s": 1.5}}, {"controls": {"fan_m_s": 0}, "specimen": {"fluid": "water"}}],
        "composite-slab": [],
        "window": [{"specimen": {"gap_m": round(1.6 * specimen.get("gap_m", 0), 3)}}],
    }[slug]


class Experimenter(Student):
    """`method` is a wrong one to use."""

    def __init__(self, rounding=three_figures, method=None, **habits):
        super().__init__(rounding, **habits)
        self.method = method

    def _judge(self, v, measured, predicted, *shares):
        apart = self.write("diff", 100 * (measured / predicted - 1))
        doubt = self.write("unc", 100 * math.sqrt(sum(share**2 for share in shares)))
        self.answers["agree"] = int(abs(apart) > doubt + v["band"])

    def _body(self, v, area, surface):
        power, rise = self.write("Q", v["V"] * v["amps"]), self.write("dT", surface - v["Ta"])
        radiation = self._radiation(v, area, surface)
        h = self.write("hc", (power - radiation) / area / rise)
        buoyancy = self.g * (surface - v["Ta"]) / ((surface + v["Ta"]) / 2 + self.zero_k)
        rayleigh = abs(self.write("Ra", buoyancy * v.get("L", v["D"]) ** 3 / v["nu"] ** 2 * v["Pr"]))
        left = power - radiation
        shares = power / left * 0.1 / v["V"], power / left * 0.002 / v["amps"], 0.04 * radiation / left, 0.283 / rise
        return power, rise, h, rayleigh, shares

    def vertical_cylinder(self, v):
        walls, d, height, pr = [v[f"T{n}"] for n in range(1, 8)], v["D"], v["L"], v["Pr"]
        self.answers["profile"] = [[v[f"x{n}"], wall] for n, wall in enumerate(walls, 1)]
        area = self.write("A", math.pi * d * height)
        surface = self.write("Ts", walls[3] if self.method == "one_thermocouple" else fmean(walls))
        power, rise, h, rayleigh, shares = self._body(v, area, surface)
        self.write("h1", power / area / (rise if self.method == "mean_for_local" else walls[0] - v["Ta"]))
        nusselt = self.write("Nu", h * height / v["k"])
        points = self.answers["graph"] = [[rayleigh, abs(nusselt)], [v["Ra2"], v["Nu2"]], [v["Ra3"], v["Nu3"]]]
        n, intercept = linear_regression(*([math.log(value) for value in axis] for axis in zip(*points, strict=True)))
        self.answers["line"] = [[x, math.exp(intercept) * x**n] for x in (v["Ra2"], v["Ra3"])]
        self.write("n", 0.25 if self.method == "quarter" else n)
        least = self.write("Dmin", 35 * height / (rayleigh / pr) ** 0.25)
        which = self.answers["which"] = 2 if rayleigh > 1e9 else int(d < least)
        curved = 1 + 0.292 * (32**0.5 * height / d / (rayleigh / pr) ** 0.25) ** 0.909
        laminar = 0.68 + 0.514 * rayleigh**0.25
        theory = self.write(
            "Nu_t", [laminar, laminar * curved, (0.825 + 0.324 * rayleigh ** (1 / 6)) ** 2 * curved][which]
        )
        self._judge(v, nusselt, theory, *shares)

    def sphere(self, v):
        area = self.write("A", math.pi * v["D"] ** 2)
        power, rise, h, rayleigh, shares = self._body(v, area, v["Ts"])
        newton = self.write("h", power / area / rise)
        nusselt = self.write("Nu", 2 + 0.589 * rayleigh**0.25 / (1 + (0.469 / v["Pr"]) ** (9 / 16)) ** (4 / 9))
        self._judge(v, h, self.write("ht", nusselt * v["k"] / v["D"]), *shares)
        for run in "23":
            self.write(f"gain{run}", v[f"V{run}"] * v[f"I{run}"] / area / v[f"dT{run}"] / newton)
        ratio = self.write("Ri", rayleigh / v["Pr"] / (v["w"] * v["D"] / v["nu"]) ** 2)
        self.answers["regime"] = 2 if ratio < 0.1 else 0 if ratio > 10 else 1

    def composite_slab(self, v):
        depths = [0, v["L1"], v["L1"] + v["L2"], v["L1"] + v["L2"] + v["L3"]]
        points = self.answers["profile"] = [[1e3 * depth, v[f"T{n}"]] for n, depth in enumerate(depths, 1)]
        self.answers |= {"line": points[2:], "largest": 1 + (v["T3"] - v["T4"] > v["T2"] - v["T3"])}
        gradient = self.write("G", (v["T3"] - v["T4"]) / v["L3"])
        heat, area = self.write("Q", v["V"] * v["amps"] / 2), self.write("A", math.pi * v["D"] ** 2 / 4)
        k = self.write("km", v["kb"] if self.method == "handbook" else heat / area / gradient)
        self.write("k", depths[-1] / area / self.write("R", (v["T1"] - v["T4"]) / heat))
        self._judge(v, k, v["kb"], 0.1 / v["V"], 0.002 / v["amps"], 5e-5 / v["L3"], 0.283 / (v["T3"] - v["T4"]))

    def window(self, v):
        super().window(v)
        if self.method == "no_glass":
            self.write("R", sum(self.answers[key] for key in ("Rin", "Rgap", "Rout")))
        self._judge(v, self.answers["U"], v["Ul"], 0.3 / v["q"], 0.283 / (v["Ti"] - v["To"]))
        self.answers["width"] = (self.answers["Ra"] >= 5000) + (self.answers["Ra"] > 12_000)
