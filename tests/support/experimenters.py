"""Simulated students for the second edition: what they do at the bench, and their own arithmetic."""

import math
from statistics import fmean, linear_regression

from tests.support.students import Student, three_figures


def later_runs(slug, controls, specimen):
    """What the procedure asks for after the first run: for each further run, the changes that come before it."""
    volts = controls.get("voltage_v", 0)
    return {
        "vertical-cylinder": [{"controls": {"voltage_v": round(share * volts)}} for share in (2 / 3, 0.42)],
        "sphere": [
            {"controls": {"fan_m_s": 1.5}},
            # A large steel shell would trip the cut-out in water at its starting voltage.
            {"controls": {"fan_m_s": 0, "voltage_v": round(0.85 * volts)}, "specimen": {"fluid": "water"}},
        ],
        "composite-slab": [],
        "pin-fin": [{"controls": {"fan_m_s": 2}}],
        "heated-pipe": [
            {"controls": {"valve_percent": one}} for one in _other_valves(controls.get("valve_percent", 0))
        ],
        "window": [{"specimen": {"gap_m": round(1.6 * specimen.get("gap_m", 0), 3)}}],
    }[slug]


def _other_valves(first):
    return (65, 100) if first < 52 else (36, 100) if first < 84 else (36, 65)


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

    def _power_law(self, v, name, own, nusselt):
        others = [[v[f"{name}{run}"], v[f"Nu{run}"]] for run in "23"]
        points = self.answers["graph"] = [[own, abs(nusselt)], *others]
        n, intercept = linear_regression(*([math.log(value) for value in axis] for axis in zip(*points, strict=True)))
        self.answers["line"] = [[x, math.exp(intercept) * x**n] for x, _ in others]
        self.write("n", {"quarter": 0.25, "four_fifths": 0.8}.get(self.method, n))

    def vertical_cylinder(self, v):
        walls, d, height, pr = [v[f"T{n}"] for n in range(1, 8)], v["D"], v["L"], v["Pr"]
        self.answers["profile"] = [[v[f"x{n}"], wall] for n, wall in enumerate(walls, 1)]
        area = self.write("A", math.pi * d * height)
        surface = self.write("Ts", walls[3] if self.method == "one_thermocouple" else fmean(walls))
        power, rise, h, rayleigh, shares = self._body(v, area, surface)
        self.write("h1", power / area / (rise if self.method == "mean_for_local" else walls[0] - v["Ta"]))
        nusselt = self.write("Nu", h * height / v["k"])
        self._power_law(v, "Ra", rayleigh, nusselt)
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
        if self.method == "one_pane":
            self.write("R", sum(self.answers[key] for key in ("Rin", "Rpane", "Rgap", "Rout")))
        if self.method == "no_glass":
            self.write("R", sum(self.answers[key] for key in ("Rin", "Rgap", "Rout")))
        self._judge(v, self.answers["U"], v["Ul"], 0.3 / v["q"], 0.283 / (v["Ti"] - v["To"]))
        self.answers["width"] = (self.answers["Ra"] >= 5000) + (self.answers["Ra"] > 12_000)

    def pin_fin(self, v):
        self.answers["profile"] = [[v[f"x{n}"], v[f"T{n}"]] for n in range(1, 6)]
        d, length, metal, pr, base, tip = v["D"], v["L"], v["km"], v["Pr"], v["T1"] - v["Ta"], v["T5"] - v["Ta"]
        m = self.write("m", math.acosh(base / tip) / length)
        from_power = v["V"] * v["amps"] / (math.pi * d * length * (v["Ts"] - v["Ta"]))
        h = self.write("h", from_power if self.method == "all_the_power" else m * m * metal * d / 4)
        buoyancy = self.g * (v["Ts"] - v["Ta"]) / ((v["Ts"] + v["Ta"]) / 2 + self.zero_k)
        rayleigh = self.write("Ra", buoyancy * d**3 / v["nu"] ** 2 * pr)
        nusselt = (0.6 + 0.387 * rayleigh ** (1 / 6) / (1 + (0.559 / pr) ** (9 / 16)) ** (8 / 27)) ** 2
        ml, theory = m * length, self.write("ht", nusselt * v["k"] / d + v["hr"])
        self._judge(v, h, theory, 5e-5 / d, 0.566 / (tip * ml * math.tanh(ml)))
        section = math.pi * d * d / 4
        heat = self.write("Qf", metal * section * m * base * math.tanh(ml))
        self.write("share", 100 * heat / v["V"] / v["amps"])
        self.write("eta", 100 * math.tanh(ml) / ml)
        self.write("effect", heat / (h * section * base))
        gain = 2 / (1 + math.tanh(ml) ** 2)
        self.answers["longer"] = (gain >= 1.15) + (gain >= 1.5)
        self.write("h2", metal * d / 4 * (math.acosh(v["base2"] / v["tip2"]) / length) ** 2)
        re = self.write("Re", v["w"] * d / v["nu2"])
        laminar = 0.62 * re**0.5 * pr ** (1 / 3) / (1 + (0.4 / pr) ** (2 / 3)) ** 0.25
        self.write("ht2", (0.3 + laminar * (1 + (re / 282_000) ** 0.625) ** 0.8) * v["k2"] / d + v["hr2"])

    def heated_pipe(self, v):
        self.answers["profile"] = [[v[f"x{n}"], v[f"T{n}"]] for n in range(1, 6)]
        d, pr, rise, power = v["D"], v["Pr"], v["To"] - v["Ti"], self.write("Q", v["V"] * v["amps"])
        area = self.write("A", math.pi * d * v["L"])
        speed = math.sqrt(2 * self.g * v["H"] * v["rhow"] / v["rho"])
        flow = self.write("flow", v["Cd"] * v["rho"] * speed * math.pi * v["do"] ** 2 / 4)
        re, heat = self.write("Re", 4 * flow / math.pi / d / v["mu"]), self.write("Qa", flow * v["cp"] * rise)
        self.write("share", 100 * heat / power)
        excess = self.write("dT", v["Ts"] - v["Ti"] - rise / 2)
        h = self.write("h", (power if self.method == "all_the_power" else heat) / (area * excess))
        nusselt = self.write("Nu", h * d / v["k"])
        self._power_law(v, "Re", re, nusselt)
        self.write("bores", v["L"] / d)
        which = self.answers["which"] = int(re < 1e4 or v["L"] < 10 * d)
        eighth = (0.79 * math.log(re) - 1.64) ** -2 / 8
        gnielinski = eighth * (re - 1000) * pr / (1 + 12.7 * eighth**0.5 * (pr ** (2 / 3) - 1))
        theory = self.write("Nu_t", gnielinski if which else 0.023 * re**0.8 * pr**0.4)
        self._judge(v, nusselt, theory, 0.01 / v["Cd"], 1e-4 / v["H"], 0.283 / rise)
