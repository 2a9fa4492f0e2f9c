#!/usr/bin/env python3
"""Compares walc's algebra with SymPy's on seeded random exercises, and times it beside PARI/GP.

usage: benches/algebra.py [--count N] [--seed N] [KIND...] [speed]

Polynomial answers must equal SymPy's. The others are judged by numbers from mpmath, and so are
SymPy's own. It prints each answer of walc's that is not right, and exits with 1 if one is wrong.
"""

import argparse
import random
import re
import resource
import signal
import subprocess
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

import mpmath
import sympy as sp
from sympy.parsing.sympy_parser import rationalize, standard_transformations

sys.dont_write_bytecode = True
from compare import WALC, heading, row  # noqa: E402

x, y, z, n = sp.symbols("x y z n", real=True)
NAMES = {"x": x, "y": y, "z": z, "n": n, "e": sp.E, "i": sp.I, "abs": sp.Abs}
NAMES["cbrt"] = lambda u: sp.sign(u) * sp.Abs(u) ** sp.Rational(1, 3)
POINTS = [(1.37, 0.61), (-1.37, 2.29), (0.43, -1.71), (-0.59, -3.13), (4.7, 5.3), (-4.1, 0.3)]
REACH = 8
SYMPY_SECONDS = 5
RIGHT, REFUSED, WRONG = "right", "no answer", "wrong"
mpmath.mp.dps = 40

# A line for walc, the judge of what it prints, and a way to get SymPy's verdict.
Exercise = tuple[str, Callable[[str], bool], Callable[[], str]]


def typed(expression: sp.Expr) -> str:
    return re.sub(r"\bE\b", "e", str(expression).replace("**", "^").replace("log(", "ln(").replace("Abs", "abs"))


def parsed(text: str) -> sp.Expr:
    return sp.parse_expr(text.replace("^", "**"), NAMES, (*standard_transformations, rationalize))


def items(text: str) -> list[str]:
    return [a or b for a, b in re.findall(r"'([^']*)'|([^\s\[\]']+)", text)]


def polynomial(rng: random.Random, symbols: list[sp.Expr], degree: int) -> sp.Expr:
    def term() -> sp.Expr:
        return rng.randint(-6, 6) * sp.prod(rng.choice(symbols) for _ in range(rng.randint(0, degree)))

    return sp.Add(rng.randint(1, 3) * symbols[0] ** degree, *(term() for _ in range(3)), rng.randint(-4, 4))


def product(rng: random.Random, symbols: list[sp.Expr], most: int = 3) -> sp.Expr:
    parts = (polynomial(rng, symbols, rng.randint(1, 3)) for _ in range(rng.randint(1, most)))
    return sp.prod(part ** rng.choice([1, 1, 1, 2]) for part in parts if part != 0)


def reference() -> str:
    return RIGHT


def expanding(rng: random.Random) -> Exercise:
    f = product(rng, [x, y, z])
    return f"expand({typed(f)})", lambda out: parsed(out) == sp.expand(f), reference


def factoring(rng: random.Random) -> Exercise:
    f = sp.expand(x * product(rng, [x, y, z][: rng.randint(1, 3)], 4))

    def judge(out: str) -> bool:
        bases = [part.as_base_exp()[0] for part in sp.Mul.make_args(parsed(out)) if not part.is_number]
        return sp.expand(parsed(out) - f) == 0 and all([count for _, count in sp.factor_list(base)[1]] == [1] for base in bases)

    return f"factor({typed(f)})", judge, reference


def dividing(rng: random.Random) -> Exercise:
    common = product(rng, [x, y], 2)
    f, g = (sp.expand(common * product(rng, [x, y, z], 2)) for _ in range(2))
    return f"gcd('{typed(f)}', '{typed(g)}')", lambda out: abs(sp.cancel(parsed(out) / sp.gcd(f, g))) == 1, reference


def splitting(rng: random.Random) -> Exercise:
    f = polynomial(rng, [x], rng.randint(1, 5)) / sp.expand(product(rng, [x]))

    def parts(total: sp.Expr) -> set[sp.Expr]:
        return {sp.cancel(term) for term in sp.Add.make_args(total)}

    return f"apart({typed(f)}, x)", lambda out: parts(parsed(out)) == parts(sp.apart(f, x)), reference


def formula(rng: random.Random, functions: list[Any], depth: int) -> sp.Expr:
    if depth == 0:
        return rng.choice([x, x, y, 2 * x, x + 1, sp.Integer(rng.randint(1, 3))])
    a, b = formula(rng, functions, depth - 1), formula(rng, functions, rng.randrange(depth))
    choice = rng.choice([a + b, a - b, a * b, a / b, a**2, None, None, None])
    return rng.choice(functions)(a) if choice is None else choice


def value(f: sp.Expr, point: tuple[float, float]) -> complex | None:
    number = f.subs({x: sp.Rational(str(point[0])), y: sp.Rational(str(point[1]))}).evalf(30)
    return complex(number) if number.is_finite and abs(number) < 1e100 else None


def agree(f: sp.Expr, g: sp.Expr) -> bool:
    pairs = [(value(f, point), value(g, point)) for point in POINTS]
    return all(a is None or (b is not None and abs(a - b) <= 1e-10 * (1 + abs(a))) for a, b in pairs)


def simplifying(rng: random.Random) -> Exercise:
    kinds = [[sp.sqrt, sp.Abs, sp.log, sp.exp], [sp.sin, sp.cos, sp.tan], [sp.sinh, sp.cosh, sp.exp]]
    f = sp.nan
    while f.has(sp.nan, sp.zoo, sp.re, sp.im, sp.arg, sp.atan2, sp.I) or f.is_number:
        f = rng.choice([sp.expand, sp.expand_trig, sp.together])(formula(rng, rng.choice(kinds), 3))
    return f"simplify({typed(f)})", lambda out: agree(f, parsed(out)), lambda: RIGHT if agree(f, sp.simplify(f)) else WRONG


def same(found: list[float], expected: list[float]) -> bool:
    return len(found) == len(expected) and all(abs(a - b) <= 1e-9 * (1 + abs(b)) for a, b in zip(found, expected))


def polynomial_roots(rng: random.Random) -> Exercise:
    f = sp.expand(product(rng, [x]) * polynomial(rng, [x], rng.randint(3, 9)))
    expected = sorted(float(root) for root in set(sp.real_roots(f)))
    return f"solve({typed(f)} = 0, x)", lambda out: same([float(it) for it in items(out)], expected), reference


def real_function(f: sp.Expr) -> Callable[[Any], Any]:
    """The function in mpmath, which gives None where a part of it is not real."""
    parts = sp.lambdify(x, [f, *f.atoms(sp.Pow, sp.Function)], "mpmath")

    def at(place: Any) -> Any:
        try:
            values = [mpmath.mpmathify(it) for it in parts(mpmath.mpf(place))]
        except ZeroDivisionError:
            return None
        return values[0].real if all(abs(it.imag) < 1e-15 and abs(it) < 1e25 for it in values) else None

    return at


def crossings(f: Callable[[Any], Any]) -> Iterator[float]:
    grid = [(place, f(place)) for place in mpmath.linspace(-REACH + 1e-3, REACH - 2e-3, 500)]
    for (low, a), (high, b) in zip(grid, grid[1:]):
        if a is not None and b is not None and a * b < 0:
            for _ in range(50):
                middle = (low + high) / 2
                low, high = (middle, high) if (f(middle) or 0) * a > 0 else (low, middle)
            if abs(f(low) or 1) < 1e-9:
                yield float(low)


def are_roots(f: sp.Expr, found: list[float]) -> bool:
    """Whether each is a root, and they include every change of sign on a grid."""
    at, inside = real_function(f), sorted(it for it in found if abs(it) < REACH)

    def is_root(place: float) -> bool:
        sizes = [at(mpmath.mpf(place) + step) for step in (0, -1e-13, 1e-13)]
        return any(size is not None and abs(size) < 1e-5 for size in sizes)

    is_complete = all(any(abs(root - it) < 1e-7 for it in inside) for root in crossings(at))
    return is_complete and all(map(is_root, inside)) and all(b - a > 1e-9 for a, b in zip(inside, inside[1:]))


def members(solution: sp.Expr, counter: sp.Symbol = n) -> list[float]:
    values = [solution.subs(counter, k) for k in range(-40, 41)] if solution.has(counter) else [solution]
    return [complex(it).real for it in values]


def listed(solutions: sp.Set) -> list[float]:
    if isinstance(solutions, sp.Union):
        return sorted({round(it, 12) for part in solutions.args for it in listed(part)})
    if isinstance(solutions, sp.ImageSet):
        return members(solutions.lamda.expr, solutions.lamda.variables[0])
    if solutions is sp.EmptySet or isinstance(solutions, sp.FiniteSet):
        return [it for part in solutions for it in members(part)]
    raise NotImplementedError


def equation(rng: random.Random) -> Exercise:
    def k() -> int:
        return rng.choice([-3, -2, -1, 1, 1, 2, 3, 4])

    def line() -> sp.Expr:
        return k() * x + k()

    def wave() -> sp.Expr:
        return rng.choice([sp.sin, sp.cos, sp.sin, sp.cos, sp.tan])(rng.choice([1, 1, 2, 3]) * x)

    shapes: list[Callable[[], sp.Expr]] = [
        lambda: line() / line() + k() / line() - k(),
        lambda: sp.sqrt(line()) - line(),
        lambda: sp.sqrt(line()) + k() * sp.sqrt(line()) - k(),
        lambda: sp.sqrt(x**2 + line()) - line() * sp.sqrt(line()),
        lambda: abs(line()) + k() * abs(line()) - 5 * line() / 7,
        lambda: abs(x**2 + line()) - line(),
        lambda: k() * 4**x + k() * 2**x + k(),
        lambda: 2 ** line() - abs(k()) * 3 ** line(),
        lambda: k() * sp.exp(x) + k() * sp.exp(-x) + k(),
        lambda: sp.log(line()) + k() * sp.log(line()) - sp.log(1 + abs(k())),
        lambda: k() * wave() + k() * wave() + rng.choice([0, k()]),
        lambda: k() * wave() ** 2 + k() * wave() + k(),
        lambda: wave() * wave() + k() * wave(),
    ]
    f = sp.Integer(0)
    while not f.has(x):
        f = rng.choice(shapes)()

    def judge(out: str) -> bool:
        return are_roots(f, [it for item in items(out) for it in members(parsed(item))])

    return f"solve({typed(f)} = 0, x)", judge, lambda: RIGHT if are_roots(f, listed(sp.solveset(f, x, sp.Reals))) else WRONG


def compared(text: str) -> sp.Rel:
    left, relation, right = re.split(" (<=|>=|!=|=|<|>) ", text)
    return sp.Rel(parsed(left), parsed(right), "==" if relation == "=" else relation)


def inequality(rng: random.Random) -> Exercise:
    f, relation = sp.expand(product(rng, [x], 2) * x) / polynomial(rng, [x], 2), rng.choice(["<", "<=", ">", ">="])
    places = [sp.Rational(k, 4) for k in range(-24, 25)]
    truths = [f.subs(x, it).is_finite is True and bool(sp.Rel(f.subs(x, it), 0, relation)) for it in places]

    def judge(out: str) -> bool:
        if out.startswith("["):
            return truths == [any(abs(float(it) - place) < 1e-12 for it in items(out)) for place in places]
        whole = sp.Or(*(sp.And(*map(compared, it.split(" and "))) for it in out.split(" or ")))
        return truths == [bool(whole.subs(x, place)) for place in places]

    def peer() -> str:
        solutions = sp.solve_univariate_inequality(sp.Rel(f, 0, relation), x, relational=False)
        return RIGHT if truths == [bool(solutions.contains(place)) for place in places] else WRONG

    return f"solve({typed(f)} {relation} 0, x)", judge, peer


def system(rng: random.Random) -> Exercise:
    while True:
        f, g = polynomial(rng, [x, y], 2), polynomial(rng, [y, x], rng.randint(1, 2))
        eliminants = [sp.resultant(f, g, other) for other in (y, x)]
        if all(it.free_symbols for it in eliminants):
            break
    xs, ys = ([root.evalf(40) for root in sorted(set(sp.real_roots(it)))] for it in eliminants)
    pairs = [(a, b) for a in xs for b in ys if all(abs(it.subs({x: a, y: b})) < 1e-25 for it in (f, g))]
    expected = [float(it) for pair in pairs for it in pair]
    line = f"solve([{typed(f)} = 0, {typed(g)} = 0], [x, y])"
    return line, lambda out: same([float(it) for it in items(out)], expected), reference


KINDS: dict[str, Callable[[random.Random], Exercise]] = {
    "expand": expanding,
    "factor": factoring,
    "gcd": dividing,
    "apart": splitting,
    "roots": polynomial_roots,
    "systems": system,
    "simplify": simplifying,
    "equations": equation,
    "inequalities": inequality,
}


def within_time(peer: Callable[[], str]) -> str:
    def stop(*_: object) -> None:
        raise TimeoutError

    signal.signal(signal.SIGPROF, stop)
    signal.setitimer(signal.ITIMER_PROF, SYMPY_SECONDS)
    try:
        return peer()
    except (TimeoutError, NotImplementedError, TypeError, ValueError, RecursionError):
        return REFUSED
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def run(command: list[str], text: str = "") -> tuple[subprocess.CompletedProcess[str], float]:
    """What a program did, and its CPU time."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return done, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def compare(kind: str, count: int, seed: int, with_peer: bool) -> int:
    rng, own, peers, times = random.Random(f"{kind}{seed}"), Counter[str](), Counter[str](), []
    for _ in range(count):
        line, judge, peer = KINDS[kind](rng)
        done, seconds = run([str(WALC), "-e", line])
        verdict = REFUSED if done.returncode else RIGHT if judge(done.stdout.strip()) else WRONG
        if verdict != RIGHT:
            print(f"{verdict}: {line} gives {done.stdout.strip()} {done.stderr.partition(chr(10))[0]}", file=sys.stderr)
        own[verdict] += 1
        times.append(seconds * 1000)
        if with_peer and peer is not reference:
            peers[within_time(peer)] += 1
    counts = [" / ".join(str(it[key]) for key in (RIGHT, REFUSED, WRONG)) if it else "the reference" for it in (own, peers)]
    row(kind, *counts, f"{sorted(times)[count // 2]:.0f} ms", f"{max(times):.0f} ms")
    return own[WRONG]


def speed() -> None:
    rng = random.Random(1)
    dense = [sum(rng.randint(1, 999) * x**power for power in range(51)) for _ in range(2)]
    f, wide = "(1+x+y+z+w)^10", typed(sp.expand(dense[0] * dense[1]))
    jobs = {
        f"multiply out f(f + 1), for f = {f}": (f"expand({f}*({f}+1))", f"f={f};f*(f+1)"),
        "factor a product of two polynomials of degree 50": (f"factor({wide})", f"factor({wide})"),
        "factor x^360 - 1": ("factor(x^360-1)", "factor(x^360-1)"),
        "the real roots of x^200 - x - 1": ("solve(x^200-x-1=0)", "polrootsreal(x^200-x-1)"),
    }
    heading("Job", "walc", "PARI/GP")
    for name, (own, peer) in jobs.items():
        commands = [([str(WALC), "-e", own], ""), (["gp", "-q", "-s", "100M"], f"{peer}\n")]
        row(name, *(f"{min(run(*it)[1] for _ in range(5)) * 1000:.0f} ms" for it in commands))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", metavar="KIND", help=f"{', '.join(KINDS)} or speed")
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only-walc", action="store_true", help="don't judge SymPy's own answers")
    options = parser.parse_args()
    chosen = options.kinds or [*KINDS, "speed"]
    kinds = [kind for kind in chosen if kind != "speed"]
    if kinds:
        heading("Exercises", "walc: right / no answer / wrong", "SymPy", "Median", "Slowest")
    wrong = sum(compare(kind, options.count, options.seed, not options.only_walc) for kind in kinds)
    if "speed" in chosen:
        speed()
    return int(wrong > 0)


if __name__ == "__main__":
    sys.exit(main())
