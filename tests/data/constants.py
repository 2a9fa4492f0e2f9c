"""Prints constants.txt: each constant of assets/constants.ron, as SciPy has it."""

import re
from pathlib import Path

from scipy import constants


def main() -> None:
    assert constants._codata._current_codata == "CODATA 2022"
    table = (Path(__file__).parents[2] / "assets/constants.ron").read_text()
    for name, theirs in re.findall(r'"(\w+)": \(codata: "([^"]+)"', table):
        print(f"{name} {constants.value(theirs)} {constants.unit(theirs)}".strip())
    print("COULOMB_CONSTANT", 1 / (4 * constants.pi * constants.epsilon_0), "m F^-1")


if __name__ == "__main__":
    main()
