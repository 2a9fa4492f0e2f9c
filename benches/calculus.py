#!/usr/bin/env python3
"""Times walc's antiderivatives beside Maxima's, on a file of problems.

usage: benches/calculus.py FILE [STRIDE]

Each line of FILE is an integrand and its variable, with a tab between. Further fields, and lines that
start with `#`, are passed over. With STRIDE, only one problem in so many is timed. A time is the CPU
time of one problem beyond start-up: as the first work of a process, and when it is done over again.
"""

import re
import resource
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from statistics import median

sys.dont_write_bytecode = True
from compare import WALC  # noqa: E402

REPEATS = 100

# The command that integrates a function by a variable so many times.
Command = Callable[[str, str, int], list[str]]


def walc(integrand: str, variable: str, times: int) -> list[str]:
    return [WALC, "-e", f"{times} {{ integrate({integrand}, {variable}) DROP }} TIMES"]


def maxima(integrand: str, variable: str, times: int) -> list[str]:
    """It is told that the letters are positive, or it would ask."""
    spelled = re.sub(r"\b(e|pi)\b", r"%\1", integrand).replace("ln(", "log(")
    work = f"for turn thru {times} do errcatch(integrate({spelled}, {variable}))"
    return ["maxima", "--very-quiet", f"--batch-string=assume(a > 0, b > 0, c > 0, n > 0)$ {work}$"]


def cpu_seconds(command: list[str], runs: int) -> float:
    def spent() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    times = []
    for _ in range(runs):
        before = spent()
        subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
        times.append(spent() - before)
    return median(times)


def report(name: str, command: Command, problems: list[list[str]]) -> None:
    first, again = [], []
    for integrand, variable in problems:
        start, once = (cpu_seconds(command(integrand, variable, times), 3) for times in (0, 1))
        first.append(once - start)
        again.append((cpu_seconds(command(integrand, variable, 1 + REPEATS), 1) - once) / REPEATS)
    print(f"{name}: median {1000 * median(first):.2f} ms at first, and {1000 * median(again):.2f} ms again")


def main() -> None:
    lines = Path(sys.argv[1]).read_text(encoding="utf-8").splitlines()
    problems = [line.split("\t")[:2] for line in lines if line and not line.startswith("#")]
    problems = problems[:: int(sys.argv[2]) if len(sys.argv) > 2 else 1]
    print(f"{len(problems)} problems")
    report("walc", walc, problems)
    report("Maxima", maxima, problems)


if __name__ == "__main__":
    main()
