"""The programs that the benchmark runs, each beside a peer's version of it."""

import random
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Race:
    """One workload at one size."""

    walc: list[str]
    peer: list[str]
    stdin: Path | None = None
    peer_stdin: Path | None = None
    # The relative difference allowed, where the peer computes in doubles and walc exactly.
    tolerance: float = 0.0
    # A second peer, timed for scale.
    forth: str | None = None


@dataclass(frozen=True)
class Workload:
    name: str
    peer: str
    at_most: float | None
    # Builds the race at 1 or 10 times the size, with its input files in a folder.
    race: Callable[[int, Path], Race]


def lua(program: str, script: str, forth: str | None = None, tolerance: float = 0.0) -> Race:
    return Race(["-e", program], ["lua5.4", "-e", script], forth=forth, tolerance=tolerance)


def gp(program: str, script: str, folder: Path, tolerance: float = 0.0) -> Race:
    path = folder / "script.gp"
    path.write_text(script + "\n")
    return Race(["-e", program], ["gp", "-q", "-f", "-s", "400M"], peer_stdin=path, tolerance=tolerance)


def price_rows(scale: int, folder: Path) -> Path:
    """A million rows of two prices and a count, the same on every run."""
    path = folder / f"rows-{scale}.txt"
    if not path.exists():
        chance = random.Random(1)
        rows = "".join(
            f"{chance.randrange(1, 100000) / 100:.2f} {chance.randrange(1, 10000) / 100:.2f} {chance.randrange(1, 100)}\n"
            for _ in range(1_000_000)
        )
        path.write_text(rows * scale)
    return path


def loop(scale: int, _: Path) -> Race:
    n = 30_000_000 * scale
    return lua(
        f"0 1 {n} {{ : * 7 % + }} FOR",
        f"local s = 0 for i = 1, {n} do s = s + i * i % 7 end print(s)",
        f": run 0 {n + 1} 1 do i dup * 7 mod + loop . ; run bye",
    )


def calls(scale: int, _: Path) -> Race:
    # Five more levels are eleven times the calls.
    n = 35 if scale == 1 else 40
    return lua(
        f"{{ : 2 < {{ }} {{ : 1 - fb \\ 2 - fb + }} IF }} =fb {n} fb",
        f"local function fb(n) if n < 2 then return n end return fb(n - 1) + fb(n - 2) end print(fb({n}))",
        f": fb dup 2 < if exit then dup 1 - recurse swap 2 - recurse + ; {n} fb . bye",
    )


def doubles(scale: int, _: Path) -> Race:
    n = 20_000_000 * scale
    return lua(
        f"~0.5 {n} {{ ->x 3.7 x * 1 x - * }} TIMES",
        f"local x = 0.5 for _ = 1, {n} do x = 3.7 * x * (1 - x) end print(('%.15g'):format(x))",
    )


def branches(scale: int, _: Path) -> Race:
    n = 200_000 * scale
    return lua(
        f"0 1 {n} {{ {{ : 1 != }} {{ : 2 % 0 = {{ 2 // }} {{ 3 * 1 + }} IF \\ 1 + \\ }} WHILE $ }} FOR",
        f"local s = 0 for i = 1, {n} do local n = i while n ~= 1 do "
        "if n % 2 == 0 then n = n // 2 else n = 3 * n + 1 end s = s + 1 end end print(s)",
    )


def variables(scale: int, _: Path) -> Race:
    n = 15_000_000 * scale
    return lua(
        f"0 =total 0 =k {{ k {n} < }} {{ k 3 % 0 = {{ total k + =total }} WHEN k 1 + =k }} WHILE total",
        f"total, k = 0, 0 while k < {n} do if k % 3 == 0 then total = total + k end k = k + 1 end print(total)",
    )


def locals_(scale: int, _: Path) -> Race:
    n = 1_000_000 * scale
    return lua(
        f"{{ ->b ->a b 0 = {{ a }} {{ b a b % euclid }} IF }} =euclid 0 1 {n} {{ 360360 euclid + }} FOR",
        "local function euclid(a, b) if b == 0 then return a end return euclid(b, a % b) end "
        f"local s = 0 for i = 1, {n} do s = s + euclid(i, 360360) end print(s)",
    )


def lists(scale: int, _: Path) -> Race:
    rounds = 5 * scale
    return lua(
        f"0 {rounds} {{ 1 1000000 RANGE {{ : * }} MAP {{ 3 % 1 = }} FILTER 0 {{ 1000 % + }} FOLD + }} TIMES",
        f"local s = 0 for _ = 1, {rounds} do local a, b, c, n = {{}}, {{}}, {{}}, 0 "
        "for i = 1, 1000000 do a[i] = i end for i = 1, #a do local x = a[i] b[i] = x * x end "
        "for i = 1, #b do local x = b[i] if x % 3 == 1 then n = n + 1 c[n] = x end end "
        "for i = 1, n do s = s + c[i] % 1000 end end print(s)",
    )


def exact_loop(words: str, term: str) -> Callable[[int, Path], Race]:
    """A sum of irrational terms, which starts exact and goes on in doubles."""
    def race(scale: int, _: Path) -> Race:
        n = 3_000_000 * scale
        script = f"local s = 0 for i = 1, {n} do s = s + {term} end print(('%.15g'):format(s))"
        return lua(f"0 1 {n} {{ {words} + }} FOR", script, tolerance=1e-9)
    return race


def row_roots(scale: int, folder: Path) -> Race:
    awk = ["mawk", '{ printf "%.15g\\n", sqrt($1) }']
    return Race(["--each", "$0 SQRT"], awk, price_rows(scale, folder), tolerance=1e-12)


def rows(scale: int, folder: Path) -> Race:
    awk = ["mawk", '{ printf "%.15g\\n", $1 * $3 + $2 }']
    return Race(["--each", "$0 $2 * $1 +"], awk, price_rows(scale, folder), tolerance=1e-12)


def rows_in_turn(scale: int, folder: Path) -> Race:
    """Each row reads what the last one stored, so they run on one core."""
    awk = ["mawk", '{ s += $3; print s }']
    return Race(["-e", "0 =s", "--each", "s $2 + : =s"], awk, price_rows(scale, folder))


def column_sum(scale: int, folder: Path) -> Race:
    awk = ["mawk", '{ s += $1 } END { printf "%.15g\\n", s }']
    return Race(["-e", "0", "--each", "$0 +", "--end", ""], awk, price_rows(scale, folder), tolerance=1e-9)


def sales_table(scale: int, folder: Path) -> Path:
    """A CSV file of a million sales, the same on every run."""
    path = folder / f"sales-{scale}.csv"
    if not path.exists():
        chance = random.Random(1)
        shops, items = ["north", "east", "south", "west"], ["nut", "long bolt", "washer", "wood screw"]
        rows = "".join(
            f"2026-{chance.randrange(1, 13):02}-{chance.randrange(1, 29):02},{chance.choice(shops)},"
            f"{chance.choice(items)},{chance.randrange(1, 100000) / 100:.2f},{chance.randrange(1, 100)}\n"
            for _ in range(1_000_000)
        )
        path.write_text("date,shop,item,price,qty\n" + rows * scale)
    return path


def csv_sum(peer: list[str], is_running: bool = True) -> Callable[[int, Path], Race]:
    """A running sum, or else one that keeps every price for SUM."""
    program = ["-e", "0", "--each", "$price +", "--end", ""] if is_running else ["--each", "$price", "--end", "SUM"]
    walc = ["--csv", *program]
    return lambda scale, folder: Race(walc, peer, sales_table(scale, folder), tolerance=1e-9)


def big_integer(scale: int, folder: Path) -> Race:
    n = 2_000_000 * scale
    return gp(f"3 {n} **", f"print(3^{n})", folder)


def digits(scale: int, folder: Path) -> Race:
    n = 100_000 * scale
    return gp(f"{n} PRECISION 2 LN", f"default(realprecision, {n}); print(log(2))", folder)


def complex_loop(scale: int, folder: Path) -> Race:
    n = 300_000 * scale
    script = f's = 0.; for(k = 1, {n}, s += exp(k / 1000 * I)); printf("%.15g %.15g\\n", real(s), imag(s))'
    return gp(f"0 1 {n} {{ 1000 / 1i * EXP + }} FOR : RE \\ IM", script, folder, tolerance=1e-8)


def inverse(size: int, is_exact: bool) -> Callable[[int, Path], Race]:
    """The trace of the inverse of a matrix of scattered numbers, with about ten times the work at scale 10."""
    def race(scale: int, folder: Path) -> Race:
        n = round(size * scale ** (1 / 4 if is_exact else 1 / 3))
        entry = "i 7919 * j 104729 * + i j * + SQ 1000003 % 199 % 99 -" + ("" if is_exact else " ~7 /")
        program = f"1 {n} RANGE {{ ->i 1 {n} RANGE {{ ->j {entry} }} MAP }} MAP INVERSE TRACE FLOAT"
        peer_entry = "((i*7919 + j*104729 + i*j)^2 % 1000003 % 199 - 99)" + ("" if is_exact else " / 7.")
        script = f'printf("%.15g\\n", trace(matrix({n}, {n}, i, j, {peer_entry})^-1) * 1.)'
        return gp(program, script, folder, tolerance=1e-10)
    return race


def eigenvalues(scale: int, _: Path) -> Race:
    """The sum of the eigenvalues' magnitudes. PARI/GP has no method in doubles, so NumPy's LAPACK is the peer."""
    n = round(200 * scale ** (1 / 3))
    entry = "i 7919 * j 104729 * + i j * + SQ 1000003 % 199 % 99 - ~7 /"
    script = (
        "import os; os.environ['OPENBLAS_NUM_THREADS'] = '1'; import numpy; "
        f"i, j = numpy.mgrid[1:{n + 1}, 1:{n + 1}]; a = ((i*7919 + j*104729 + i*j)**2 % 1000003 % 199 - 99) / 7; "
        "print(abs(numpy.linalg.eigvals(a)).sum())"
    )
    program = f"1 {n} RANGE {{ ->i 1 {n} RANGE {{ ->j {entry} }} MAP }} MAP EIGVALS ABS SUM"
    return Race(["-e", program], ["/usr/bin/python3", "-c", script], tolerance=1e-10)


def start(_scale: int, _: Path) -> Race:
    return Race(["-e", "1 2 +"], ["dc", "-e", "1 2 + p"])


WORKLOADS: list[Workload] = [
    Workload("loop", "Lua", 0.7, loop),
    Workload("calls", "Lua", 1.0, calls),
    Workload("doubles", "Lua", 1.5, doubles),
    Workload("branches", "Lua", None, branches),
    Workload("variables", "Lua", None, variables),
    Workload("locals", "Lua", None, locals_),
    Workload("lists", "Lua", None, lists),
    Workload("square roots", "Lua", 2.0, exact_loop("SQRT", "math.sqrt(i)")),
    Workload("sines", "Lua", 3.0, exact_loop("1000 / SIN", "math.sin(i / 1000)")),
    Workload("logarithm times root", "Lua", 2.0, exact_loop(": LN \\ SQRT *", "math.log(i) * math.sqrt(i)")),
    Workload("damped wave", "Lua", 2.0, exact_loop("1000000 / : NEG EXP \\ COS *", "math.exp(-i / 1e6) * math.cos(i / 1e6)")),
    Workload("sines of roots", "Lua", 2.0, exact_loop("SQRT SIN SQ", "math.sin(math.sqrt(i)) ^ 2")),
    Workload("powers", "Lua", 3.0, exact_loop("1.5 **", "i ^ 1.5")),
    Workload("reciprocals", "Lua", 3.0, exact_loop("RECIP", "1 / i")),
    Workload("inverse cubes", "Lua", 3.0, exact_loop("3 ** RECIP", "1 / i ^ 3")),
    Workload("rows", "mawk", 0.2, rows),
    Workload("rows in turn", "mawk", None, rows_in_turn),
    Workload("roots of rows", "mawk", 1.5, row_roots),
    Workload("column sum", "mawk", 0.8, column_sum),
    Workload("csv", "Miller", 1.0, csv_sum(["mlr", "--icsv", "--onidx", "stats1", "-a", "sum", "-f", "price"])),
    Workload("csv", "datamash", 1.0, csv_sum(["datamash", "-t", ",", "--header-in", "sum", "price"])),
    Workload("csv with SUM", "datamash", 1.0, csv_sum(["datamash", "-t", ",", "--header-in", "sum", "price"], False)),
    Workload("big integer", "PARI/GP", 1.0, big_integer),
    Workload("digits", "PARI/GP", 3.0, digits),
    Workload("complex loop", "PARI/GP", 0.25, complex_loop),
    Workload("integer inverse", "PARI/GP", 1.0, inverse(100, is_exact=True)),
    Workload("inverse of doubles", "PARI/GP", 0.1, inverse(200, is_exact=False)),
    Workload("eigenvalues", "NumPy, with its start-up", None, eigenvalues),
    Workload("start", "dc", 3.0, start),
]

# Programs whose cost should grow in step with N, and the N that they are first run with.
GROWTH: dict[str, tuple[str, int]] = {
    "pushes": ("1 N { } FOR DEPTH . CLEAR", 1_000_000),
    "ROLL": ("1 N { } FOR N { ROLL } TIMES . CLEAR", 500_000),
    "list building": ("[] 1 N { PUSH } FOR LEN", 500_000),
    "list building at the front": ("[] 1 N { 1 LIST \\ ++ } FOR LEN", 500_000),
    "a list that grows at both ends": ("[] =xs 1 N { ->n [n] xs ++ n PUSH =xs } FOR xs LEN", 200_000),
    "list in a variable": ("[] =xs 1 N { ->n xs n PUSH =xs } FOR xs LEN", 500_000),
    "PUSH under TRY": ("[] 1 N { { PUSH } { } TRY } FOR LEN", 20_000),
    "SKIP to the end": ("1 N RANGE { : LEN 0 > } { 1 SKIP } WHILE LEN", 20_000),
    "a list as a queue": ("1 N RANGE =q N { q 1 SKIP q FIRST PUSH =q } TIMES q LEN", 20_000),
    "characters by position": ('"é" N REPEAT =s 0 0 s LEN 1 - { s !! LEN + } FOR', 20_000),
    "emptying a set": ("1 N RANGE SET 1 N { ->n set[n] DIFF } FOR LEN", 20_000),
    "++ in a loop": ('"" N { "ab" ++ } TIMES LEN', 500_000),
    "++ at the front": ('"" N { "ab" \\ ++ } TIMES LEN', 500_000),
    "set building": ("set[] 1 N { ->n set[n] UNION } FOR LEN", 100_000),
}
