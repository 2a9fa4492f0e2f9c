"""Nominal values and deviations by Python's uncertainties, in doubles. See README.md."""

import math

from uncertainties import ufloat, umath

x, y, z = ufloat(0.7, 0.02), ufloat(2.5, 0.1), ufloat(-4, 0.3)
CASES = {
    "x y + z -": x + y - z,
    "x y * x z * +": x * y + x * z,
    "x y - x y + /": (x - y) / (x + y),
    "x y **": x**y,
    "z 3 **": z**3,
    "2 x **": 2**x,
    "y x ROOT": y ** (1 / x),
    "y SQRT y CBRT -": umath.sqrt(y) - y ** (1 / 3),
    "z ABS z RECIP + z NEG *": (-z + 1 / z) * -z,
    "y x %": y - 3 * x,
    "y x LOGB": umath.log(y) / umath.log(x),
    "y LN y LOG +": umath.log(y) + umath.log10(y),
    "x z ATAN2 x *": umath.atan2(x, z) * x,
    "y z HYPOT": umath.hypot(y, z),
    "y GAMMA": umath.gamma(y),
    "y ACOSH": umath.acosh(y),
    "DEG y SIN RAD": umath.sin(y * math.pi / 180),
    'y "deg" UNIT COS': umath.cos(y * math.pi / 180),
    'y "mi" UNIT x "h" UNIT / "m/s" CONVERT UVAL': y / x * 1609.344 / 3600,
    "[x y z] MEAN": (x + y + z) / 3,
    "[x y z] STDEV": umath.sqrt(sum((t - (x + y + z) / 3) ** 2 for t in (x, y, z)) / 2),
    "[[x y] [z x]] DET": x * x - y * z,
    "[[x y] [y x]] EIGVALS FIRST": x - y,
    "x 100 / 360 y PMT": y * (x / 100) / (1 - (1 + x / 100) ** -360),
} | {f"x {name.upper()}": getattr(umath, name)(x) for name in "exp sin cos tan asin acos atan sinh cosh tanh asinh atanh".split()}
for program, value in CASES.items():
    print(f"{program} ⇒ {value.nominal_value!r} {value.std_dev!r}")
