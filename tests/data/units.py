"""Prints units.txt: each unit of assets/units.ron in base units, as GNU units has it."""

import re
import subprocess
from pathlib import Path

# The names that GNU units spells otherwise, or gives another meaning.
THEIRS: dict[str, str] = {
    "st": "stone", "point": "postscriptpoint", "pica": "computerpica", "h": "hr", "nmi": "nauticalmile",
    "yr": "julianyear", "mo": "1|12 julianyear", "decade": "10 julianyear", "century": "100 julianyear",
    "deltaC": "degC", "deltaF": "degF", "rad": "radian", "grad": "gon", "sqft": "ft^2", "Å": "angstrom",
    "impgal": "brgallon", "impqt": "brquart", "imppt": "brpint", "impfloz": "brfloz", "kn": "knot",
    "lightspeed": "c", "gn": "gravity", "Torr": "torr", "Btu": "btu_IT", "therm": "1e5 btu_IT",
    "Ah": "A hr", "Wh": "W hr", "cal": "cal_th", "Cal": "1000 cal_th", "ozt": "troyounce", "gr": "grain",
    "VA": "V A", "metrichp": "metrichorsepower",
    # The IAU has defined the parsec so since 2015; GNU units 2.22 has the older definition.
    "pc": "648000 au / pi",
}


def in_base_units(name: str) -> str:
    command = ["units", "--terse", "--digits", "15", THEIRS.get(name, name)]
    definition = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    factor, _, unit = definition.strip().split(" = ")[-1].partition(" ")
    above, _, below = unit.replace("radian", "rad").partition("/")
    unit = "*".join(above.split()) + (f"/({'*'.join(below.split())})" if below else "")
    return f"{factor} {unit or 'm/m'}"


def main() -> None:
    table = (Path(__file__).parents[2] / "assets/units.ron").read_text().partition("groups:")[2]
    for row in re.findall(r"\((?:symbols|words): .*", table):
        name = row.split('"')[1].split()[0].replace(r"\u{C5}", "Å")
        if "zero:" not in row:
            print(name, in_base_units(name))


if __name__ == "__main__":
    main()
