"""Writing programs with their results, for the scripts beside this one."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from mpmath import mp, mpc, mpf

mp.dps = 250


def number(text: str) -> Any:
    """The true value of a walc literal: a fraction, a decimal, or a double after `~`."""
    value = Fraction(float(text[1:])) if text.startswith("~") else Fraction(text)
    return mpf(value.numerator) / value.denominator


def listed(items: Iterable[object]) -> str:
    return "[" + " ".join(map(str, items)) + "]"


def case(program: str, results: Iterable[Any]) -> None:
    """Each result is written as its real and imaginary parts. Rounding noise is written as 0."""
    parts = [part for result in results for part in (mpc(result).real, mpc(result).imag)]
    print(program, "⇒", *("0" if abs(part) < mpf(10) ** -170 else mp.nstr(part, 50) for part in parts))
