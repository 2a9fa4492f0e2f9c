"""Writes reference values of walc's functions, computed by mpmath.

Usage: python3 functions.py [ROWS_PER_FUNCTION [SEED]] > functions.txt
"""

import random
import sys
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

import mpmath
from mpmath import mp

PER_TURN = {"deg": 360, "grad": 400, "turn": 1}
DIRECT = {"sin": mp.sin, "cos": mp.cos, "tan": mp.tan}
INVERSE = {"asin": mp.asin, "acos": mp.acos, "atan": mp.atan, "arg": mp.arg, "atan2": mp.atan2}
PLAIN: dict[str, Callable[..., Any]] = {
    "sqrt": mp.sqrt, "abs": abs, "exp": mp.exp, "ln": mp.ln, "gamma": mp.gamma,
    "sinh": mp.sinh, "cosh": mp.cosh, "tanh": mp.tanh,
    "asinh": mp.asinh, "acosh": mp.acosh, "atanh": mp.atanh,
    "pow": mp.power, "log": mp.log,
}
BINARY = {"atan2", "pow", "log"}


class Argument(NamedTuple):
    """A literal, and the exact parts that it stands for."""

    text: str
    re: Fraction
    im: Fraction = Fraction(0)


def real() -> Argument:
    """A plain number, an extreme one, or one near a zero, a pole or a branch point."""
    sign = random.choice(["", "", "-"])
    length = random.choice([1, 2, 5, 9, 14, 17, 30])
    kind = random.randrange(9)
    if kind == 0:
        text = str(random.choice([0, 1, 2, 3, 4, 8, 10, 30, 45, 90, 180, 0.5, 0.25]))
    elif kind == 1:
        text = str(random.randrange(1, 10**length))
    elif kind == 2:
        text = f"{random.randrange(1, 200)}/{random.randrange(1, 60)}"
    elif kind == 3:
        text = f"{random.randrange(1, 1000)}e{random.randrange(-400, 400)}"
    elif kind == 4:
        centre = random.choice([1, 1, 1, 2, 7, 90, 180])
        text = f"{centre * 10**length + random.choice([-1, 1, 3])}e-{length}"
    elif kind == 5:
        with mp.workdps(50):
            text = mp.nstr(mp.pi / 2 * random.randrange(1, 9), length + 1)
    elif kind == 6:
        double = random.random() * 10.0 ** random.choice([0, 0, 1, 2, -9, 20, -200, 200])
        return Argument(f"{sign}~{double!r}", Fraction(float(sign + repr(double))))
    else:
        text = f"{random.randrange(1, 10**length)}e-{max(0, length - random.randrange(3))}"
    return Argument(sign + text, Fraction(sign + text))


def argument(may_be_complex: bool) -> Argument:
    first = real()
    if not may_be_complex or random.random() < 0.55:
        return first
    second = real()
    joint = "" if second.text.startswith("-") else "+"
    return Argument(f"{first.text}{joint}{second.text}i", first.re, second.re)


def convert(value: Argument) -> Any:
    re, im = (mp.mpf(part.numerator) / part.denominator for part in (value.re, value.im))
    return mp.mpc(re, im) if im else re


def evaluate(name: str, angle: str, arguments: list[Argument], digits: int) -> Any:
    with mp.workdps(digits):
        values = [convert(each) for each in arguments]
        unit = 2 * mp.pi / PER_TURN[angle] if angle in PER_TURN else 1
        if name in DIRECT:
            return mp.mpc(DIRECT[name](values[0] * unit))
        if name in INVERSE:
            return mp.mpc(INVERSE[name](*values) / unit)
        return mp.mpc(PLAIN[name](*values))


def is_moderate(name: str, arguments: list[Argument]) -> bool:
    """Whether the answer is sure to be in range, with no part that mpmath would lose."""
    last = arguments[-1]
    if name in ("tan", "tanh"):
        return abs(last.im if name == "tan" else last.re) < 300
    if name in ("pow", "gamma"):
        return max(abs(last.re), abs(last.im)) < 10**5
    if name in ("exp", "sinh", "cosh"):
        return abs(last.re) < 10**8
    return name not in DIRECT or abs(last.im) < 10**7


def expected(name: str, angle: str, arguments: list[Argument], precision: int) -> str:
    """Each part to five spare digits. A part that changes with the working precision is noise."""
    longest = max(len(str(part)) for each in arguments for part in (each.re, each.im))
    digits = 4 * longest + 2 * precision + 300
    try:
        coarse, fine = (evaluate(name, angle, arguments, digits + more) for more in (0, 60))
    except (ValueError, ZeroDivisionError):
        return "error"
    if not mp.isfinite(fine) or (name == "tan" and abs(fine) > 10**25 * abs(coarse)):
        return "error"
    pairs = ((coarse.real, fine.real), (coarse.imag, fine.imag))
    parts = [b if abs(a - b) < abs(b) * 1e-20 else mp.zero for a, b in pairs]
    return " ".join(mp.nstr(part, precision + 5) for part in parts)


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 60
    random.seed(int(sys.argv[2]) if len(sys.argv) > 2 else 1)
    print(f"# mpmath {mpmath.__version__}: function precision angle arguments = real imaginary")
    for name in [*DIRECT, *INVERSE, *PLAIN]:
        written = 0
        while written < count:
            arguments = [argument(name != "atan2") for _ in range(2 if name in BINARY else 1)]
            if not is_moderate(name, arguments) or (name in BINARY and not any(arguments[0][1:])):
                continue
            if name == "log" and not any(arguments[1][1:]):
                continue
            precision = random.choice([15, 15, 15, 16, 40, 120])
            angle = random.choice(["rad", "rad", "rad", "deg", "deg", "grad", "turn"])
            texts = " ".join(each.text for each in arguments)
            print(name, precision, angle, texts, "=", expected(name, angle, arguments, precision))
            written += 1


if __name__ == "__main__":
    main()
