"""Annuities and dated cash flows by mpmath. See README.md."""

import random
from collections.abc import Callable
from datetime import date, timedelta
from typing import Any

from mpmath import mp, mpf
from reference import case, listed, number


def root(function: Callable[[Any], Any]) -> Any:
    """The change of sign from -0.999 to 1000, by halving."""
    low, high = mpf("-0.999"), mpf(1000)
    is_negative = function(low) < 0
    for _ in range(320):
        middle = (low + high) / 2
        low, high = (middle, high) if (function(middle) < 0) == is_negative else (low, middle)
    return low


for rate in ["0.005", "1e-25", "~1e-12", "-0.02", "~0.07"]:
    for periods in ["360", "2.5"]:
        r, n = number(rate), number(periods)
        case(f"{rate} {periods} 1000 PV", [1000 * (1 - (1 + r) ** -n) / r])
        case(f"{rate} {periods} 1000 FV", [1000 * ((1 + r) ** n - 1) / r])
    case(f"{rate} 100 1234.5 NPER", [-mp.log(1 - r * mpf("12.345")) / mp.log(1 + r)])
for loan in ["360 1199.1 200000", "12 100 1300", "1/2 100 10", "10 100.00000000000000000001 1000", "~60 ~19.33 ~1000", "100000 1 37"]:
    n, payment, principal = map(number, loan.split())
    case(f"{loan} RATE", [root(lambda r: payment * (1 - (1 + r) ** -n) / r - principal)])

chance = random.Random(1)
for count, last in [(3, "2500"), (8, "900.25"), (40, "~60000.1")]:
    days = [0] + [chance.randrange(1, 100 * count) for _ in range(count - 2)] + [100 * count]
    flows = ["-2000"] + [str(chance.randint(-300, 100)) for _ in range(count - 2)] + [last]
    data = f"{listed(date(2020, 2, 28) + timedelta(day) for day in days)} {listed(flows)}"

    def worth(r: Any) -> Any:
        return sum(number(flow) * (1 + r) ** (mpf(-day) / 365) for day, flow in zip(days, flows))

    case(f"0.09 {data} XNPV", [worth(mpf("0.09"))])
    case(f"{data} XIRR", [root(worth)])
