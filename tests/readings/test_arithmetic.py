"""What a field takes. The conversion factors are NIST's (SP 811, appendix B)."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.physics.notation import plain
from app.readings.arithmetic import read_typed
from app.readings.numbers import UnreadableError

H, K = "W/(m²·K)", "W/(m·K)"
SUMS = {
    "1/314.8": 0.00317662,
    "44.6*0.4": 17.84,
    "44,6 x 0,4": 17.84,
    "pi*0.05^2": 0.00785398,
    "π × 0.05²": 0.00785398,
    "2pi(0.5)": math.pi,
    "(1+2)(3+4)": 21,
    "1.14*(10^9)": 1.14e9,
    "1.6x10-5": 1.6e-5,
    "2 × 10⁻³ * 4": 0.008,
    "2*10^0.5": 6.324555,
    "-2^2": -4,
    "2^3^2": 512,
    "2**-1": 0.5,
    "8/4/2": 1,
    "8 ÷ 4 × 2": 4,
    "5 - 1.5 - 1": 2.5,
    "2*105": 210,
    "sqrt(2)": 1.414214,
    "√4": 2,
    "ln(100)/log10(100)": 2.302585,
    "9.81*0.003*50*0.05^3/1.8e-5^2": 567_708.3,
    "0.59*[1e8]^{1/4}": 59,
    "Q=17.84": 17.84,
    "=2*3": 6,
    "T1 = 4": 4,
    "Q = 44.6*0.4 = 17.8": 17.8,
    "≈ 3": 3,
    "17.84.": 17.84,
    "78.539 816": 78.539816,
    "9,25,100": 925_100,
    "1,23,45,678.5": 12_345_678.5,
    "१७.८४": 17.84,
    "১৭": 17,
    "١٧٫٨٤": 17.84,
    "\u200f۱۲": 12,
    "－４．５": -4.5,
    "（１＋２）＊３": 9,
    "3,150 × 10⁵": 3.15e5,
    "101 325": 101_325,
}
UNITS = [
    *((f"6.7 {unit}", H, 6.7) for unit in ["W/m2-K", "W/m2 deg C", "W/m^2/K", "W m⁻² K⁻¹", "w/sq.m k", "J/s m2 °C"]),
    ("6.7 watts per square metre per kelvin", H, 6.7),
    ("0.0067 kW/m2K", H, 6.7),
    ("1 W/cm2K", H, 1e4),
    ("1 Btu/(h·ft2·°F)", H, 5.678263),
    ("1 BTU/hr-ft^2-F", H, 5.678263),
    ("1 kcal/h m2 C", H, 1.163),
    ("26 mW/mK", K, 0.026),
    ("1 Btu/h ft °F", K, 1.730735),
    ("1 Btu in/(h ft2 F)", K, 0.1442279),
    ("0.53 degC/W", "K/W", 0.53),
    ("5 mK/W", "K/W", 0.005),
    ("1 °F h/Btu", "K/W", 1.895634),
    ("17.8 J/s", "W", 17.8),
    ("15 kcal/h", "W", 17.445),
    ("1 Btu/hr", "W", 0.2930711),
    ("20*0.25 W", "W", 5),
    ("49.8°", "°C", 49.8),
    ("49.8 °C.", "°C", 49.8),
    ("581.67 °R", "°C", 50),
    ("78.5 sq cm", "m²", 0.00785),
    ("5 millimetres", "m", 0.005),
    ("1/2 in", "mm", 12.7),
    ("1 ft2/s", "m²/s", 0.09290304),
    ("3.2e-3 1/K", "1/K", 0.0032),
    ("0.003 1/K", "1/K", 0.003),
    ("0.0032/K", "1/K", 0.0032),
    ("0.0032 (1/K)", "1/K", 0.0032),
    ("0.001 per °F", "1/K", 0.0018),
    ("100 ft/min", "m/s", 0.508),
    ("760 mmHg", "Pa", 101_325),
]


@pytest.mark.parametrize(("text", "unit", "value"), [*((text, "", value) for text, value in SUMS.items()), *UNITS])
def test_reads(text, unit, value):
    assert read_typed(text, unit).value == pytest.approx(value, rel=2e-6)


@pytest.mark.parametrize(("text", "unit", "value"), [("5°", "K", 5), ("9 deg F", "K", 5), ("0.2 °C", "mK", 200)])
def test_a_difference_of_temperature_has_no_zero(text, unit, value):
    assert read_typed(text, unit, difference=True).value == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("1,200", [1.2, 1200]),
        ("2*1,200 + 1", [3.4, 2401]),
        ("3x105", [3e5, 315]),
        ("log(100)", [4.60517, 2]),
        ("1/2*10^5", [5e-6]),
        ("2x10^-5^2", [4e-10]),
        ("2*3 = 7", [6, 7]),
    ],
)
def test_asks_when_there_are_two_readings(text, values):
    with pytest.raises(UnreadableError) as error:
        read_typed(text)
    assert [read_typed(choice).value for choice in error.value.choices] == pytest.approx(values)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("about 3", "Enter a number"),
        ("__import__('os')", "Enter a number"),
        ("1/0", "divides by zero"),
        ("9^9^9^9", "too large"),
        ("1e99*1e99", "too large"),
        ("(-8)^(1/3)", "does not exist"),
        ("(1+2", "not closed"),
        ("1+2)", "not complete"),
        ("2*", "not complete"),
        ("1/2pi", "below the line"),
        ("20 V * 0.25 A", "unit once"),
        ("5 6", "not a known unit"),
        ("5 mw", "not a known unit"),
        ("5 W/m2", "heat flux"),
        ("(" * 200, "Enter a number"),
        ("1+" * 101, "at most 200"),
        ("5\ud800", "ordinary characters"),
    ],
)
def test_refuses_and_says_why(text, words):
    with pytest.raises(UnreadableError, match=words):
        read_typed(text, "W")


@given(st.floats(-1e30, 1e30))
def test_reads_back_what_the_pages_print(value):
    assert read_typed(plain(value, 6)).value == pytest.approx(value, rel=1e-5)


@given(st.lists(st.sampled_from([*"0129.,-+eEx×*/^()=⁵⁻ m°FW", "pi", "ln", "10", "sqrt"]), max_size=14))
def test_any_text_is_a_finite_number_or_unreadable(parts):
    try:
        value = read_typed("".join(parts), "m").value
    except UnreadableError:
        return
    assert math.isfinite(value)
