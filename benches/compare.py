#!/usr/bin/env python3
"""Times walc beside its peers, checks that their answers agree, and prints the figures.

usage: benches/compare.py [--quick] [WORKLOAD...]

It needs Debian's lua5.4, gforth, mawk, miller, datamash, pari-gp, dc, hyperfine and time. --quick
leaves out the runs at ten times the size, and the sections on growth, memory and the screen.
"""

import json
import math
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

sys.dont_write_bytecode = True
from workloads import GROWTH, WORKLOADS, Race, Workload  # noqa: E402

ROOT = Path(__file__).resolve().parent.parent
WALC = os.environ.get("WALC", str(ROOT / "target/release/walc"))
TURNS = 3
TOOLS = ["lua5.4", "gforth-fast", "mawk", "mlr", "datamash", "gp", "dc", "hyperfine", "/usr/bin/time"]


def run(command: list[str], stdin: Path | None = None) -> tuple[bytes, float]:
    """What the command prints, and its peak memory in MB."""
    with open(stdin or os.devnull, "rb") as source:
        done = subprocess.run(["/usr/bin/time", "-f", "%M", *command], stdin=source, capture_output=True)
    if done.returncode != 0:
        sys.exit(f"{shlex.join(command)} failed: {done.stderr.decode()}")
    return done.stdout, int(done.stderr.split()[-1]) * 1024 / 1e6


def seconds(command: list[str], stdin: Path | None, runs: int, folder: Path) -> float:
    """The median time of the whole process."""
    results = folder / "times.json"
    options = ["--runs", str(runs), "--output", "pipe", "--export-json", str(results)]
    line = shlex.join(command)
    # Only input from a file needs a shell, whose own time hyperfine takes off.
    timed = [f"{line} < {shlex.quote(str(stdin))}"] if stdin else ["--shell", "none", line]
    subprocess.run(["hyperfine", *options, *timed], check=True, capture_output=True)
    return float(json.loads(results.read_text())["results"][0]["median"])


def agree(ours: bytes, theirs: bytes, tolerance: float) -> bool:
    def same(a: bytes, b: bytes) -> bool:
        if b"." in b and a == b.rstrip(b"0"):
            return True
        return a == b or (tolerance > 0 and math.isclose(float(a), float(b), rel_tol=tolerance))

    a, b = ours.split(), theirs.split()
    return len(a) == len(b) and all(map(same, a, b))


def measure(name: str, race: Race, runs: int, folder: Path) -> tuple[float, float, float]:
    """walc's time, the peer's time, and walc's peak memory."""
    walc, peer_stdin = [WALC, *race.walc], race.peer_stdin or race.stdin
    ours, memory = run(walc, race.stdin)
    if not agree(ours, run(race.peer, peer_stdin)[0], race.tolerance):
        sys.exit(f"{name}: walc and its peer give different answers")
    # They take turns, so that a slow spell of the machine falls on both.
    turns = [(seconds(walc, race.stdin, runs, folder), seconds(race.peer, peer_stdin, runs, folder)) for _ in range(TURNS)]
    return median(ours for ours, _ in turns), median(theirs for _, theirs in turns), memory


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def milliseconds(time: float) -> str:
    return f"{time * 1000:.2f}" if time < 0.01 else f"{time * 1000:.0f}"


def compare(workload: Workload, quick: bool, folder: Path) -> None:
    is_start = workload.name == "start"
    race = workload.race(1, folder)
    ours, theirs, memory = measure(workload.name, race, 300 if is_start else 3, folder)
    peer = workload.peer
    if race.forth:
        peer += f" (gforth-fast: {seconds(['gforth-fast', '-e', race.forth], None, 5, folder) / theirs:.2f})"
    larger = "| "
    if not (quick or is_start):
        ours_ten, theirs_ten, memory_ten = measure(workload.name, workload.race(10, folder), 1, folder)
        larger = f"{ours_ten / ours:.1f}x, ratio {ours_ten / theirs_ten:.2f} | {memory_ten:.0f}"
    ratio = f"**{ours / theirs:.2f}**"
    row(workload.name, peer, milliseconds(ours), milliseconds(theirs), ratio, workload.at_most or "", f"{memory:.0f}", larger)


def growth(folder: Path) -> None:
    def text_file(name: str, text: str) -> str:
        (folder / name).write_text(text)
        return str(folder / name)

    def session(n: int) -> str:
        values = ", ".join(f'"{index}.5"' for index in range(n))
        return text_file(f"s{n}.ron", f"(version: 1, deque: [{values}])")

    heading("Work", "N", "ms", "ms at 10 N", "Growth", "MB at 10 N")
    sizes = {name: (n, lambda n, text=text: ["-e", text.replace(" N ", f" {n} ")]) for name, (text, n) in GROWTH.items()}
    sizes["parsing"] = (100_000, lambda n: [text_file("long.walc", "0\n" + "1.5 +\n" * n)])
    budget = "cost{0} = {0} * 1.5\nitem: cost{0} + 15%\n2 /\nfuel: 420 km / 100 km\ntotal\n"
    sizes["printing a sheet"] = (10_000, lambda n: [text_file("long.sheet", "".join(map(budget.format, range(n // 5))))])
    sizes["loading a session"] = (100_000, lambda n: ["--load", session(n), "-e", "CLEAR"])
    saving = "1 {} {{ }} FOR\n:save! " + str(folder / "saved.ron") + "\nCLEAR"
    sizes["saving a session"] = (100_000, lambda n: ["-e", f"0 $\n{saving.format(n)}"])
    for name, (n, arguments) in sizes.items():
        times = []
        for size in (n, 10 * n):
            (folder / "saved.ron").unlink(missing_ok=True)
            times.append(seconds([WALC, *arguments(size)], None, 1 if "saving" in name else 3, folder))
        memory = run([WALC, *arguments(10 * n)])[1]
        row(name, f"{n:,}", *map(milliseconds, times), f"{times[1] / times[0]:.1f}x", f"{memory:.0f}")

    # A program on stdin keeps a step of undo for each line.
    fill = "1 1000000 { } FOR\n"
    plain, undoable = (Path(text_file(f"undo{n}.walc", fill + "ROLL 1 +\n" * n + "CLEAR\n")) for n in (1, 1001))
    shared = run([WALC], plain)[1]
    added = max(0.0, run([WALC], undoable)[1] - shared)
    print(f"\nA thousand undo steps over a million values add {added:.0f} MB to the peak.")


def timed_test(name: str) -> dict[str, float]:
    """The microseconds that a benchmark among the tests prints for each of its cases."""
    test = ["cargo", "test", "--release", "--lib", name, "--", "--ignored", "--nocapture"]
    printed = subprocess.run(test, cwd=ROOT, check=True, capture_output=True, text=True).stdout
    lines = [line[line.rindex(f"{name} ") :].split() for line in printed.splitlines() if f"{name} " in line]
    return {" ".join(words[1:-1]): float(words[-1]) for words in lines if words[-1].replace(".", "").isdigit()}


def key_to_frame() -> None:
    times = timed_test("key_to_frame")
    heading("Key to frame, with", "µs", "Ratio to the first", "Target")
    for name, time in times.items():
        row(name, f"{time:.0f}", f"{time / next(iter(times.values())):.2f}", "" if "paste" in name else 3.0 if "edit" in name else 2.0)


def sheet_edits() -> None:
    times = timed_test("sheet_edits")
    heading("Key to all answers, on", "µs", "Ratio to the first", "Target")
    for name, time in times.items():
        row(name, f"{time:.0f}", f"{time / next(iter(times.values())):.2f}", 10.0 if "first" in name else "")


def main() -> None:
    if missing := [tool for tool in TOOLS if not shutil.which(tool)]:
        sys.exit(f"missing: {', '.join(missing)}\n{__doc__}")
    quick = "--quick" in sys.argv
    names = [name for name in sys.argv[1:] if name != "--quick"]
    if "WALC" not in os.environ:
        subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    with tempfile.TemporaryDirectory() as scratch:
        chosen = [workload for workload in WORKLOADS if not names or workload.name in names]
        if chosen:
            heading("Workload", "Peer", "walc, ms", "Peer, ms", "Ratio", "Target", "MB", "At ten times the size", "MB")
        for workload in chosen:
            compare(workload, quick, Path(scratch))
        if "growth" in names or not (quick or names):
            growth(Path(scratch))
    if "screen" in names or not (quick or names):
        key_to_frame()
        sheet_edits()


if __name__ == "__main__":
    main()
