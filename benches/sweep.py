#!/usr/bin/env python3
"""Looks for cliffs: words and pairs of words that cost more than their job, and lines that stall.

usage: benches/sweep.py [collections] [functions] [pairs] [limits] [stalls] [WORD...]

It prints what stands out, and exits with 1 if there is a cliff. Times are CPU times.
"""

import itertools
import os
import re
import resource
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

sys.dont_write_bytecode = True
from compare import ROOT, WALC, heading, row  # noqa: E402

SIZE = 2_500
MAX_SECONDS = 5
# Operands of about N items, each kept in the variable that names it.
LARGE = {
    "list_": "1 {n} RANGE {{ 7919 * {n} % 1 + }} MAP",
    "ascii_": '"ab c," {n} 5 // REPEAT',
    "accented_": '"éb ç," {n} 5 // REPEAT',
    "set_": "1 {n} RANGE SET",
    "pairs_": "1 {n} RANGE {{ : SQ 1009 % 2 LIST }} MAP",
    "matrix_": "{n} SQRT FLOOR =side 1 side RANGE {{ $ 1 side RANGE {{ $ RAND }} MAP }} MAP",
}
SMALL = ["2", '"b"', "[3]", "set[3]", "{ $ true }", "{ + }"]
# Topics whose words have effects, or take no collection.
SKIPPED_TOPICS = {"deque", "rotation", "storage", "control", "modes", "display", "io", "pictures", "solving", "commands", "settings"}
# How many times longer a job may take at ten times the size.
CONSTANT, LINEAR, CUBIC, QUADRATIC = 3.0, 25.0, 70.0, 250.0
# With one large operand, these should not depend on its size.
CONSTANT_WORDS = {"LEN", "!!", "FIRST", "LAST", "TAKE", "SKIP", "TOLIST", "TYPE", "STARTSWITH", "ENDSWITH", "INTERSECT", "DISJOINT"}
CONSTANT_ON_SETS = {"SET", "IN", "CONTAINS", "PUSH", "UNION", "SYMDIFF", "SUBSET", "SUPERSET", "DIFF"}
# Their results have N squared items, or digits in proportion to N.
QUADRATIC_WORDS = {"CARTESIAN", "PRODUCT", "LCM", "!", "FIB", "**", "CHOOSE", "PERM", "SHL", "<<", "POLYVAL", "NPV", "ALOG", "HARMEAN"}

# Programs that make the n-th argument, of each kind of number.
NUMBERS = {
    "integer": "",
    "decimal": "100000 /",
    "fraction": ": 7 + /",
    "double": "~100000 /",
    "exact real": "SQRT 1000 /",
    "complex": "100000 / 0.5i +",
    "complex double": "~100000 / 0.5i +",
    "quaternion": "100000 / 0.5j +",
    "uncertain": "100000 / 0.5±0.1 *",
    "angle": "1_deg *",
}
FUNCTION_TOPICS = {"powers", "trigonometry", "complex", "rounding"}

REFUSALS: dict[str, list[str]] = {
    "a growing string": ["-e", '"" { true } { "ab" ++ } WHILE'],
    "a doubling string": ["-e", '"ab" { true } { : ++ } WHILE'],
    "a growing list": ["-e", "[] { true } { 1 PUSH } WHILE"],
    "a growing deque": ["-e", "{ true } { 1 } WHILE"],
    "the tape": ["-e", "{ true } { 1 RIGHT } WHILE"],
    "endless calls": ["-e", "{ f 1 + } =f f"],
    "a file that runs itself": ["self.walc"],
    "strings of a huge list": ["-e", "1 19000000 RANGE \\STR MAP"],
    "a huge session": ["--load", "huge.ron", "-e", "DEPTH"],
    "a huge power": ["-e", "9 9 9 ** **"],
    "a tower of exponentials": ["-e", "1 9 \\EXP TIMES"],
}
# Short lines that ask for much. Each must answer or refuse in good time.
DEFECTIVE = "[[-9 11 -21 63 -252] [70 -69 141 -421 1684] [-575 575 -1149 3451 -13801] [3891 -3891 7782 -23345 93365] [1024 -1024 2048 -6144 24572]]"
STALLS: dict[str, str] = {
    "a sum of quantiles that cancels": "1 99 RANGE 100 / 0 1 NORMINV MEAN",
    "the same with no proof": "1 99 RANGE 100 / : 0 1 NORMINV 0 1 NORMCDF SUM \\ SUM -",
    "99 zeros with no proof": "1 99 RANGE 100 / : 0 1 NORMINV 0 1 NORMCDF -",
    "an identity of gamma": "1/4 GAMMA 3/4 GAMMA * PI 2 SQRT * =",
    "an identity of zeta": "3 ZETA -2.5 ZETA + PI 1 ATAN 4 * / 3 * 1 2 ATAN2 1 3 ATAN2 + PI / 4 * * ZETA - -2.5 ZETA -",
    "the integral of sin(1/x)": "{ RECIP SIN } 0 1 INTEGRATE",
    "a perfect fit": "1 10000 RANGE : SQ POWERFIT",
    "zeta near zero": "1e-2000 ZETA",
    "zeta near its pole": "1 1e-2000 + ZETA",
    "zeta high on the critical line": "0.5+99999i ZETA",
    "lngamma near its zero": "1 1e-2000 + LNGAMMA",
    "a density with vast freedom": "1/3 1e5000 15% FPDF",
    "a tail with vast freedom": "7.5 1e5000 TCDF",
    "a far quantile of a count": "1 1e-2000 - 1e9 POISSONINV",
    "the middle of a wide count": "0.4 1e9 POISSONINV",
    "a quantile with vast freedom": "0.3 1e9 CHI2INV",
    "a series past its limit": "1e15 1e15 CHI2CDF",
    "the inverse of 20 rows of roots": "1 400 RANGE SQRT 20 RESHAPE INVERSE",
    "the determinant of 30 rows of roots": "1 900 RANGE SQRT 30 RESHAPE DET",
    "a defective matrix of doubles": f"{DEFECTIVE} FLOAT EIGVALS",
    "its eigenvectors": f"{DEFECTIVE} FLOAT EIGVECS",
    "a defective matrix of 30 rows": "1 30 RANGE { ->i 1 30 RANGE { ->j j i - 1 = i j = 2 * + } MAP } MAP =j 30 IDENTITY 1 + =p p j MATMUL p INVERSE MATMUL EIGVALS",
    "the roots of sin over a long range": "\\SIN 0 1e6 ROOTS",
    "STDEV of uncertain values": "1 20000 RANGE 0.1 ± STDEV",
    "MEDIAN of them": "1 20001 RANGE 0.1 ± MEDIAN",
    "PRODUCT of them": "1 5000 RANGE FLOAT 0.1 ± PRODUCT",
    "LINREG of them": "1 5000 RANGE 0.1 ± : SQ LINREG",
    "POLYFIT of them": "1 2000 RANGE : SQ 0.1 ± 2 POLYFIT",
    "NORMALIZE of them": "1 5000 RANGE 0.1 ± NORMALIZE",
}
# Steps that a function of one number is followed by, beside the words of its topics.
NUMERIC_STEPS = ["RECIP", "NEG", "ABS", "1.5 **", "3 **", "7 /", "PI *"]
# A pair of functions is a cliff if a step takes so many times as long as that of the median pair.
MAX_PAIR_RATIO = 12.0
# Steps that leave a collection on top and should not depend on its size.
CHEAP_STEPS = {
    "list_": ["1 PUSH", "[1] ++", "[1] \\ ++", "1 SKIP", ": LEN 1 - TAKE", ": FIRST $", ": LAST $", ": 7 \\ !! $", "=v v", "{ 1 PUSH } { } TRY"],
    "ascii_": ['"a" ++', '"a" \\ ++', "1 SKIP", ": LEN 1 - TAKE", ": FIRST $", ": LAST $", ": 7 \\ !! $", "=v v", ': "ab" STARTSWITH $'],
    "accented_": ['"é" ++', '"é" \\ ++', "1 SKIP", ": LEN 1 - TAKE", ": FIRST $", ": LAST $", ": 7 \\ !! $", "=v v"],
    "set_": ["RAND PUSH", "set[0] UNION", "set[0] DIFF", "set[0] SYMDIFF", ": 3 CONTAINS $", ": LEN $", "=v v"],
}
MEMORY_CAP = 1 << 30
MAX_REFUSAL_SECONDS = 2.0


@dataclass(frozen=True)
class Word:
    name: str
    topic: str
    operands: int


def words() -> Iterator[Word]:
    """Every word that takes from one to three operands, from the generated reference."""
    topic = ""
    for line in (ROOT / "docs/words.md").read_text().splitlines():
        topic = line[3:] if line.startswith("## ") else topic
        entry = re.match(r"\| `([^`]+)`.*? \| `([^`]*)--", line)
        if entry and topic not in SKIPPED_TOPICS and "…" not in entry[2] and 1 <= len(entry[2].split()) <= 3:
            yield Word(entry[1].replace("\\|", "|"), topic, len(entry[2].split()))


def cpu_seconds(arguments: list[str], folder: str | None = None) -> tuple[float, str]:
    """The time that a run takes under the caps, and the first line of its error."""
    def cap() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (MAX_SECONDS, MAX_SECONDS))
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))

    with tempfile.TemporaryFile() as errors:
        streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL, "stderr": errors}
        child = subprocess.Popen([WALC, *arguments], cwd=folder, preexec_fn=cap, **streams)
        _, status, usage = os.wait4(child.pid, 0)
        errors.seek(0)
        lines = [line for line in errors.read().decode().splitlines() if "error" in line]
    error = f"signal {os.WTERMSIG(status)}" if os.WIFSIGNALED(status) else "".join(lines[:1])
    return usage.ru_utime + usage.ru_stime, error


def setup(operands: tuple[str, ...], size: int) -> str:
    return " ".join(f"{make.format(n=size)} ={name}" for name, make in LARGE.items() if name in operands)


def accepted(word: Word) -> list[tuple[str, ...]]:
    """For each way of placing large operands, the first small ones with which the word works."""
    choices = [
        choice
        for choice in itertools.product([*LARGE, *SMALL], repeat=word.operands)
        if len(set(choice) & set(LARGE)) == 1
    ]
    probes = [f"{{ {' '.join(choice)} {word.name} CLEAR 1 }} {{ CLEAR 0 }} TRY ." for choice in choices]
    program = "\n".join([setup(tuple(LARGE), 16), *probes])
    printed = subprocess.run([WALC, "-e", program], capture_output=True, text=True).stdout.split()
    shapes: dict[tuple[str, ...], tuple[str, ...]] = {}
    for choice, answer in zip(choices, printed):
        if answer == "1":
            shapes.setdefault(tuple(operand if operand in LARGE else "" for operand in choice), choice)
    # A word that only spreads over lists is the same on every list.
    spreads = all(any(name in choice for choice in shapes.values()) for name in ("list_", "pairs_", "matrix_"))
    return [choice for choice in shapes.values() if not (spreads and {"pairs_", "matrix_"} & set(choice))]


def seconds_a_call(word: Word, operands: tuple[str, ...], size: int) -> float | None:
    """None if the word refuses operands of this size."""
    call = f"{' '.join(operands)} {word.name} CLEAR"

    def timed(count: int) -> tuple[float, str]:
        return cpu_seconds(["-e", f"{setup(operands, size)} {call} {count} {{ {call} }} TIMES"])

    (base, error), count = timed(0), 1
    if error:
        return base if error.startswith("signal") else None
    while (extra := timed(count)[0] - base) < max(0.02, base / 3):
        count *= 8
    return extra / count


def allowed_growth(word: Word, operands: tuple[str, ...]) -> float:
    large = [operand for operand in operands if operand in LARGE]
    if word.name in QUADRATIC_WORDS:
        return QUADRATIC
    if large == ["set_"] and word.name in CONSTANT_ON_SETS | CONSTANT_WORDS:
        return CONSTANT
    if len(large) == 1 and word.name in CONSTANT_WORDS and word.topic != "sets":
        return CONSTANT
    return CUBIC if "matrix_" in large else LINEAR


def sweep_collections(chosen: list[Word]) -> int:
    heading("Word that grows too fast", "Operands", "µs", "µs at 10 N", "Growth")
    cases = cliffs = 0
    for word in chosen:
        for operands in accepted(word):
            cases += 1
            # What stands out is timed again, since a busy machine can double a short time.
            for _ in range(2):
                small, large = (seconds_a_call(word, operands, size) for size in (SIZE, 10 * SIZE))
                if not (small and large) or large / small <= allowed_growth(word, operands):
                    break
            else:
                cliffs += 1
                row(word.name, " ".join(operands), f"{small * 1e6:.1f}", f"{large * 1e6:.1f}", f"{large / small:.0f}x")
    print(f"\n{cliffs} of {cases} pairings of a word and its operands grow too fast.")
    return cliffs


def sweep_functions(chosen: list[Word]) -> int:
    heading("Kind of number", "Median µs a step", "Slowest function", "Its µs a step", "Growing too fast")
    cliffs = 0
    for kind, make in NUMBERS.items():
        costs, growing = {}, []
        # An uncertain operand takes several evaluations, and more steps would run into the cap on time.
        steps = SIZE // 2 if kind == "uncertain" else SIZE * 2
        for word in (word for word in chosen if word.topic in FUNCTION_TOPICS and word.operands == 1):
            loops = (f"0 1 {size} {{ {make} {word.name} + }} FOR" for size in (steps, steps * 10))
            (small, _), (large, error) = (cpu_seconds(["-e", loop]) for loop in loops)
            if not error or error.startswith("signal"):
                costs[word.name] = large / (steps * 10) * 1e6
                growing += [word.name] if error or large / small > LINEAR else []
        if costs:
            slowest = max(costs, key=lambda name: costs[name])
            row(kind, f"{sorted(costs.values())[len(costs) // 2]:.2f}", slowest, f"{costs[slowest]:.1f}", " ".join(growing))
        cliffs += len(growing)
    return cliffs


def sweep_limits() -> int:
    heading("Refusal", "Seconds", "Message")
    late = 0
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "self.walc").write_text('1 2 + $\n"self.walc" FILE\n')
        Path(folder, "huge.ron").write_text("(version: 1, deque: [" + '"1.5",' * 25_000_000 + "])")
        for name, arguments in REFUSALS.items():
            time, error = cpu_seconds(arguments, folder)
            late += time > MAX_REFUSAL_SECONDS or "error" not in error
            row(name, f"{time:.2f}", error.removeprefix("error: ")[:90])
    return late


def sweep_function_pairs(chosen: list[Word]) -> int:
    """Each function of each other one, in a sum that has turned approximate."""
    steps = [word.name for word in chosen if word.topic in {"powers", "trigonometry"} and word.operands == 1]
    steps, count, costs = steps + NUMERIC_STEPS, 2 * SIZE, {}

    def seconds(words: str, count: int) -> float | None:
        time, error = cpu_seconds(["-e", f"~0 1 {count} {{ 1000.5 + 10000 / {words} + }} FOR"])
        return None if error and not error.startswith("signal") else time

    def is_real(pair: str) -> bool:
        """A complex result costs what a complex function does, and those have their own table."""
        first = pair.removesuffix(next(step for step in steps if pair.endswith(f" {step}")))
        probes = [f"{x} {words} IM" for x in (0.1, 0.6) for words in (first, pair)]
        return subprocess.run([WALC, "-e", " ".join(probes)], capture_output=True).stdout.split() == [b"0"] * len(probes)

    start = min(seconds("", 1) or 0 for _ in range(5))
    for pair in map(" ".join, itertools.product(steps, repeat=2)):
        if time := seconds(pair, count):
            costs[pair] = (time - start) / count
    median = sorted(costs.values())[len(costs) // 2]
    heading("Pair of functions", "µs a step", "Times the median")
    cliffs = 0
    for pair in sorted(costs, key=lambda pair: -costs[pair]):
        if costs[pair] > MAX_PAIR_RATIO * median and is_real(pair):
            cost = min(costs[pair], ((seconds(pair, count) or 0) - start) / count)
            if cost > MAX_PAIR_RATIO * median:
                cliffs += 1
                row(pair, f"{cost * 1e6:.1f}", f"{cost / median:.0f}x")
    print(f"\n{cliffs} of {len(costs)} pairs stand out. The median takes {median * 1e6:.2f} µs a step.")
    return cliffs


def sweep_step_pairs() -> int:
    """Two cheap steps in turn, since one may undo what keeps the other cheap."""
    heading("Pair of steps that grows too fast", "Operand", "Growth of N rounds on 4 N items")
    cases = cliffs = 0
    for name, steps in CHEAP_STEPS.items():
        for pair in map(" ".join, itertools.combinations_with_replacement(steps, 2)):
            cases += 1
            for _ in range(2):
                runs = (f"{LARGE[name].format(n=4 * n)} {n} {{ {pair} }} TIMES LEN" for n in (SIZE, 10 * SIZE))
                (small, _), (large, error) = (cpu_seconds(["-e", run]) for run in runs)
                if not error and large / small <= LINEAR:
                    break
            else:
                cliffs += 1
                row(pair, name, error or f"{large / small:.0f}x")
    print(f"\n{cliffs} of {cases} pairs of steps grow too fast.")
    return cliffs


def sweep_stalls() -> int:
    heading("Line", "Seconds", "Outcome")
    late = 0
    for name, program in STALLS.items():
        time, error = cpu_seconds(["-e", program])
        late += time > MAX_REFUSAL_SECONDS or error.startswith("signal")
        row(name, f"{time:.2f}", error.removeprefix("error: ")[:70] or "an answer")
    return late


def main() -> None:
    parts = {"collections", "functions", "pairs", "limits", "stalls"}
    asked, names = set(sys.argv[1:]) & parts or parts, set(sys.argv[1:]) - parts
    if "WALC" not in os.environ:
        subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    chosen = [word for word in words() if not names or word.name in names]
    faults = sweep_collections(chosen) if "collections" in asked else 0
    faults += sweep_functions(chosen) if "functions" in asked else 0
    faults += sweep_limits() if "limits" in asked else 0
    faults += sweep_function_pairs(chosen) + sweep_step_pairs() if "pairs" in asked else 0
    faults += sweep_stalls() if "stalls" in asked else 0
    sys.exit(1 if faults else 0)


if __name__ == "__main__":
    main()
