#!/usr/bin/env python3
"""Times walc's antiderivatives beside Maxima's, on a file of problems.

usage: benches/calculus.py FILE

Each line of FILE is an integrand and its variable, with a tab between. Further fields, and lines that
start with `#`, are passed over. A time is the CPU time of one problem, beyond start-up.
"""

import re
import resource
import statistics
import subprocess
import sys
from pathlib import Path

sys.dont_write_bytecode = True
from compare import WALC  # noqa: E402

# Maxima's clock is coarse, so it does each problem so many times.
REPEATS = 10


def cpu_seconds(program: str) -> float:
    def spent() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    times = []
    for _ in range(3):
        before = spent()
        subprocess.run([WALC, "-e", program], stdin=subprocess.DEVNULL, capture_output=True, check=False)
        times.append(spent() - before)
    return min(times)


def maxima_seconds(problems: list[list[str]]) -> list[float]:
    """One process does them all. It is told that the letters are positive, or it would ask."""
    lines = ["assume(a > 0, b > 0, c > 0, n > 0)$"]
    for integrand, variable in problems:
        spelled = re.sub(r"\b(e|pi)\b", r"%\1", integrand).replace("ln(", "log(")
        work = f"for turn thru {REPEATS} do errcatch(integrate({spelled}, {variable}))"
        lines.append(f'block([began: elapsed_run_time()], {work}, print("took", elapsed_run_time() - began))$')
    run = subprocess.run(["maxima", "--very-quiet"], input="\n".join(lines), capture_output=True, text=True, check=True)
    return [float(seconds) / REPEATS for seconds in re.findall(r"took\s+(\S+)", run.stdout)]


def main() -> None:
    lines = Path(sys.argv[1]).read_text(encoding="utf-8").splitlines()
    problems = [line.split("\t")[:2] for line in lines if line and not line.startswith("#")]
    start = statistics.median(cpu_seconds("1") for _ in range(9))
    ours = [cpu_seconds(f"integrate({integrand}, {variable})") - start for integrand, variable in problems]
    for name, times in [("walc", ours), ("Maxima", maxima_seconds(problems))]:
        print(f"{name}: {len(times)} problems, median {1000 * statistics.median(times):.2f} ms, worst {1000 * max(times):.0f} ms")


if __name__ == "__main__":
    main()
