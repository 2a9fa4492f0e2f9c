"""Writes reference values for SOLVE, INTEGRATE, DERIV, POLYROOTS, PMT, NPV and IRR.

Usage: python3 solving.py > solving.txt
"""

from collections.abc import Callable, Iterator
from typing import Any

import mpmath
from mpmath import cos, exp, log, mp, mpf, pi, sin, sqrt, tan

mp.dps = 250
KEPT_DIGITS = 65
Function = Callable[[Any], Any]
Row = tuple[str, list[Any]]

# The program, and the same function with a start close to its root.
ROOTS: list[tuple[str, Function, str]] = [
    ("{ : COS - } 0 1", lambda x: x - cos(x), "0.7"),
    ("{ : EXP * 5 - } -1 100", lambda x: x * exp(x) - 5, "1.3"),
    ("{ : ** 1000 - } 10 1", lambda x: x**x - 1000, "4.5"),
    ("{ : SIN 0.99 * - 0.01 - } 0 PI", lambda x: x - sin(x) * 99 / 100 - mpf(1) / 100, "0.34"),
    ("{ : TAN - } 1 4.6", lambda x: x - tan(x), "4.49"),
    ("{ SQ 2 - 9 ** } 0 5", lambda x: x * x - 2, "1.4"),
    ("{ SQ 2 - CBRT } 0 5", lambda x: x * x - 2, "1.4"),
    ("{ SQ 2 - 1e30 * ATAN } 0 5", lambda x: x * x - 2, "1.4"),
    ("{ SQ 2 - } -3 3", lambda x: x * x - 2, "-1.4"),
    ("{ LN 10 + } 0 2", lambda x: log(x) + 10, "0.0000454"),
    ("{ LN 100 - } 1e-300 1e300", lambda x: log(x) - 100, "2.688e43"),
    ("{ EXP 1 - 1e-40 - } -1 1", lambda x: exp(x) - 1 - mpf(10) ** -40, "1e-40"),
    ("{ SQ 2 - 1e-900 * } 0 2", lambda x: x * x - 2, "1.4"),
    ("{ ->x x SIN x / 0.5 - } 0 3", lambda x: sin(x) / x - 0.5, "1.9"),
    ("{ SQ 2 - } 1.41421356237309504880168872420969807856 1.41421356237309504880168872420969807857",
     lambda x: x * x - 2, "1.4"),
    ("{ GAMMA 100 - } 2 10", lambda x: mp.gamma(x) - 100, "5.9"),
    ("DEG { SIN 0.3 - } 0 90", lambda x: sin(x * pi / 180) - mpf(3) / 10, "17"),
]

# Closed forms where there are any, since mpmath's quadrature is of the same family as walc's.
INTEGRALS: list[tuple[str, Any]] = [
    ("{ SQ } 3 0", mpf(-9)),
    ("{ SQ NEG EXP } -30 100", sqrt(pi)),
    ("{ SQ NEG EXP } -1e6 2e6", sqrt(pi)),
    ("{ RECIP NEG EXP } 0 1", mp.expint(2, 1)),
    ("{ 700 - SQ NEG EXP 1 + } 0 1000", 1000 + sqrt(pi)),
    ("{ 0.3 - ABS 0.001 < } 0 1", mpf("0.002")),
    ("{ SQ 1 + RECIP } -1e30 1e30", 2 * mp.atan(mpf(10) ** 30)),
    ("{ SQ 25 * 1 + RECIP } -1 1", 2 * mp.atan(5) / 5),
    ("{ SQ 1 \\ - SQRT } -1 1", pi / 2),
    ("{ SQ 1 \\ - SQRT RECIP } -1 1", pi),
    ("{ -0.9 ** } 0 1", mpf(10)),
    ("{ 5 - -2/3 ** } 5 13", mpf(6)),
    ("{ LN SQ } 0 1", mpf(2)),
    ("{ ->x x LN 1 x - LN * } 0 1", 2 - pi**2 / 6),
    ("{ SIN LN } 0 PI", -pi * log(2)),
    ("{ TAN SQRT } 0 PI 2 /", pi / sqrt(2)),
    ("{ ->x x SIN x / } -10 10", 2 * mp.si(10)),
    ("{ ->x 1 x COS - x SQ / } 0 1", mp.si(1) + cos(1) - 1),
    ("{ ->x x x EXP 1 - / } 0 1", mp.quad(lambda x: x / mp.expm1(x), [0, 1], method="gauss-legendre")),
    ("{ : NEG ** } 0 1", sum(mpf(n) ** -n for n in range(1, 200))),
    ("\\SIN 0 100", 1 - cos(100)),
    ("\\COS 0 3.14159265358979", sin(mpf("3.14159265358979"))),
    ("\\COS 0 PI", mpf(0)),
    ("{ 1/3 - ABS } 0 1", mpf(5) / 18),
    ("\\FLOOR 0 4.5", mpf(8)),
    ("{ ABS SQRT RECIP } -1 4", mpf(6)),
    ("\\RECIP 1e-20 1", 20 * log(10)),
    ("\\EXP 0 2000", exp(2000) - 1),
    ("\\SQRT -1 4", mpmath.mpc(mpf(16) / 3, mpf(2) / 3)),
    ("\\LN 1e20 1e20 1 +", (lambda a: (a + 1) * log(a + 1) - a * log(a) - 1)(mpf(10) ** 20)),
]

SLOPES: list[tuple[str, Any]] = [
    ("\\SIN 1", cos(1)),
    ("\\SIN 1e30", cos(mpf(10) ** 30)),
    ("\\COS 1e-30", -sin(mpf(10) ** -30)),
    ("\\COS 0", mpf(0)),
    ("\\LN 1e-100", mpf(10) ** 100),
    ("\\LN 1e100", mpf(10) ** -100),
    ("\\EXP 1000", exp(1000)),
    ("\\TAN 1.5707963267948966", mp.sec(mpf("1.5707963267948966")) ** 2),
    ("\\TANH 100", mp.sech(100) ** 2),
    ("\\GAMMA 1", -mp.euler),
    ("\\SQRT -4", mpmath.mpc(0, -0.25)),
    ("{ : ** } 2", 4 * (1 + log(2))),
    ("{ 1e500 + } 1", mpf(1)),
    ("{ : ABS * } 0", mpf(0)),
    ("{ 1e40 * SIN } 0", mpf(10) ** 40),
    ("{ \\SIN \\ DERIV } 1", -sin(1)),
    ("DEG \\SIN 60", pi / 360),
]

POLYNOMIALS: list[str] = [
    "1 0 -2",
    "1 0 2",
    "1 1 1",
    "1 0 0 0 -1 -1",
    "1 -1e20 1",
    "1e-30 1 1 1e-30",
    "1 0 0 0 0 0 0 -20000 400 -2",
    "1 -2 0.9999999999999999999999999999997",
    "1 -2 1.0000000000000000000000000000003",
    "3 -1 4 -1 5 -9 2 -6 5 -3 5 -8 9 -7 9",
    "1 2+3i 0.5i -7",
]


def number(text: str) -> Any:
    return mpmath.mpmathify(text.replace("i", "j"))


def polynomial_rows() -> Iterator[Row]:
    for text in POLYNOMIALS:
        roots = mp.polyroots([number(c) for c in text.split()], maxsteps=2000, extraprec=2000)
        roots.sort(key=lambda z: (mpf(mp.nstr(z.real, 100)), z.imag))
        yield f"[{text}] POLYROOTS UNPACK", roots


def worth(rate: Any, flows: list[Any]) -> Any:
    return sum(flow / (1 + rate) ** period for period, flow in enumerate(flows))


def money_rows() -> Iterator[Row]:
    for loan in ["0.005 360 200000", "0.00437 9000 5e5", "1e-40 360 1000", "-0.02 10.5 1000"]:
        rate, periods, principal = map(mpf, loan.split())
        yield f"{loan} PMT", [principal * rate / (1 - (1 + rate) ** -periods)]
    for text, start in [
        ("-1000 300 400 500", "0.1"),
        ("-1000 1 1", "-0.968"),
        ("-1 5000 7", "5000"),
        ("0 -100 60 -10 0 70 0", "0.07"),
        ("-3 1 2.000000000000000000000000000001", "1e-31"),
    ]:
        flows = [mpf(flow) for flow in text.split()]
        yield f"[{text}] IRR", [mp.findroot(lambda r: worth(r, flows), (mpf(start), mpf(start) * 1.001))]
        yield f"0.0825 [{text}] NPV", [worth(mpf("0.0825"), flows)]
    flows = [-200000] + [mpf("1199.1")] * 360
    yield "[-200000 1199.1 360 :''] IRR", [mp.findroot(lambda r: worth(r, flows), (0.005, 0.0051))]


def rows() -> Iterator[Row]:
    for program, function, start in ROOTS:
        yield f"{program} SOLVE", [mp.findroot(function, (mpf(start), mpf(start) * 1.001))]
    yield from ((f"{program} INTEGRATE", [value]) for program, value in INTEGRALS)
    yield from ((f"{program} DERIV", [value]) for program, value in SLOPES)
    yield from polynomial_rows()
    yield from money_rows()


def main() -> None:
    print(f"# mpmath {mpmath.__version__}: program ⇒ the real and imaginary part of each result")
    for program, values in rows():
        parts = (part for value in values for part in (value.real, value.imag))
        print(program, "⇒", *(mp.nstr(part, KEPT_DIGITS) for part in parts))


if __name__ == "__main__":
    main()
