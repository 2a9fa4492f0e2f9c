"""Prints random chains of operations, each with its value from mpmath: chains.py [COUNT [SEED]]."""
import random
import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import mpmath as mp

DIGITS = 115
Number = Any
LEAVES = ["2", "3", "5", "7", "10", "-1", "-3", "0.5", "0.1", "1.5", "-0.25", "1/3", "22/7",
          "1e-9", "1e12", "1.000001", "0.999999", "100", "PI", "E", "PHI", "TAU"]
COMPLEX_LEAVES = ["1+2i", "-3+0.5i", "0.3-0.7i", "-1-1i"]


def rounded(function: Callable[[Number], Number]) -> Callable[[Number], Number]:
    """Refuses a value so near a jump that its side can't be trusted."""
    def checked(x: Number) -> Number:
        if isinstance(x, mp.mpc) or abs(2 * x - mp.nint(2 * x)) < 1e-40 or abs(x) > 1e30:
            raise ValueError
        return function(x)
    return checked


def off_cut(function: Callable[[Number], Number]) -> Callable[[Number], Number]:
    """Refuses a real argument on a branch cut, where mpmath takes the other side."""
    def checked(x: Number) -> Number:
        y = function(x)
        if isinstance(y, mp.mpc) and (mp.im(x) == 0 or mp.re(x) == 0):
            raise ValueError
        return y
    return checked


UNARY: dict[str, Callable[[Number], Number]] = {
    "SQRT": mp.sqrt, "SQ": lambda x: x * x, "EXP": mp.exp, "LN": mp.log, "LOG": mp.log10,
    "SIN": mp.sin, "COS": mp.cos, "TAN": mp.tan, "SINH": mp.sinh, "COSH": mp.cosh,
    "TANH": mp.tanh, "ASIN": off_cut(mp.asin), "ACOS": off_cut(mp.acos),
    "ATAN": off_cut(mp.atan), "ASINH": off_cut(mp.asinh), "ACOSH": off_cut(mp.acosh),
    "ATANH": off_cut(mp.atanh), "NEG": lambda x: -x, "ABS": abs, "RECIP": lambda x: 1 / x,
    "GAMMA": mp.gamma, "FLOOR": rounded(mp.floor), "1 %": rounded(lambda x: x - mp.floor(x)),
    "DEG SIN RAD": lambda x: mp.sin(x * mp.pi / 180), "TODEG": lambda x: x * 180 / mp.pi,
}
BINARY: dict[str, Callable[[Number, Number], Number]] = {
    "+": lambda a, b: a + b, "-": lambda a, b: a - b, "*": lambda a, b: a * b,
    "/": lambda a, b: a / b, "**": mp.power,
}


@dataclass
class Chain:
    word: str
    operands: list["Chain"]

    def program(self) -> str:
        return " ".join([*(operand.program() for operand in self.operands), self.word])

    def value(self) -> Number:
        operands = [operand.value() for operand in self.operands]
        grows = self.word in {"EXP", "SINH", "COSH", "GAMMA", "**", "SIN", "COS", "TAN", "TANH"}
        if grows and abs(operands[-1]) > 500:
            raise ValueError
        function = {0: lambda: leaf(self.word), 1: UNARY.get(self.word), 2: BINARY.get(self.word)}
        value = function[len(operands)](*operands)
        parts = [abs(part) for part in (mp.re(value), mp.im(value)) if part != 0]
        # A tiny part may be a rounded zero.
        if not all(1e-100 < part < 1e200 for part in parts):
            raise ValueError
        return value if mp.im(value) != 0 else mp.re(value)


def leaf(text: str) -> Number:
    constants = {"PI": +mp.pi, "E": +mp.e, "PHI": +mp.phi, "TAU": 2 * mp.pi}
    return constants.get(text) or mp.mpmathify(text.replace("i", "j"))


def chain(depth: int, rng: random.Random) -> Chain:
    if depth == 0:
        return Chain(rng.choice(COMPLEX_LEAVES if rng.random() < 0.06 else LEAVES), [])
    if rng.random() < 0.6:
        return Chain(rng.choice(list(UNARY)), [chain(depth - 1, rng)])
    operands = [chain(depth - 1, rng), chain(rng.randrange(min(depth, 3)), rng)]
    rng.shuffle(operands)
    return Chain(rng.choice(list(BINARY)), operands)


def parts_at(chosen: Chain, precision: int) -> str:
    with mp.workdps(precision):
        value = chosen.value()
        return " ".join(mp.nstr(part, DIGITS) for part in (mp.re(value), mp.im(value)))


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 500
    rng = random.Random(int(sys.argv[2]) if len(sys.argv) > 2 else 1)
    print("# Made by chains.py: a program, and the real and imaginary parts of its value.")
    while count:
        chosen = chain(rng.randint(2, 6), rng)
        try:
            parts = parts_at(chosen, 500)
            if parts == parts_at(chosen, 900):
                print(f"{chosen.program()} = {parts}")
                count -= 1
        except (ValueError, ZeroDivisionError):
            pass


if __name__ == "__main__":
    main()
