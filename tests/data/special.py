"""Special functions and distributions by mpmath, to 110 digits. See README.md."""

from collections.abc import Callable
from itertools import product
from typing import Any

from mpmath import mp, mpc, mpf
from reference import number

Function = Callable[..., Any]


def case(program: str, result: Any) -> None:
    print(program, "⇒", *(mp.nstr(part, 110) for part in (mpc(result).real, mpc(result).imag)))


def cases(word: str, function: Function, *operands: str) -> None:
    for choice in product(*(texts.split() for texts in operands)):
        case(f"{' '.join(choice)} {word}", function(*map(number, choice)))


def solve(tail: Function, p: Any) -> Any:
    """The positive place where a tail is p, by halving its logarithm and then by secants."""
    low, high = mpf(-1), mpf(1)

    def excess(u: Any) -> Any:
        return mp.log(tail(mp.exp(u)) / p)

    while excess(low) * excess(high) > 0:
        low, high = 2 * low, high + (1 if high < 16 else high)
    for _ in range(30):
        middle = (low + high) / 2
        low, high = (middle, high) if excess(middle) * excess(low) > 0 else (low, middle)
    return mp.exp(mp.findroot(excess, (low, high), tol=mpf(10) ** -240))


def beta_below(a: Any, b: Any, odds: Any) -> Any:
    return mp.betainc(a, b, 0, odds / (1 + odds), regularized=True)


def t_above(t: Any, df: Any) -> Any:
    return beta_below(df / 2, mpf(1) / 2, df / t**2) / 2 if t > 0 else 1 - t_above(-t, df)


def chi2_below(x: Any, df: Any) -> Any:
    return mp.gammainc(df / 2, 0, x / 2, regularized=True)


def chi2_above(x: Any, df: Any) -> Any:
    return mp.gammainc(df / 2, x / 2, regularized=True)


def f_below(x: Any, m: Any, n: Any) -> Any:
    return beta_below(m / 2, n / 2, m * x / n)


def binomial(k: Any, n: Any, p: Any) -> Any:
    return mp.binomial(n, k) * p**k * (1 - p) ** (n - k)


def poisson(k: Any, mean: Any) -> Any:
    return mp.exp(-mean) * mean**k / mp.factorial(k)


def mirrored(above: Function, p: Any) -> Any:
    return -solve(above, p) if p < 0.5 else solve(above, 1 - p)


cases("ERF", mp.erf, "1e-30 -0.3 ~0.7 2 6.5 -12")
cases("ERFC", mp.erfc, "-3 1e-30 0.6 ~4.1 6 8 11 27 1000")
cases("LNGAMMA", mp.loggamma, "1e-20 1/3 1.0000000001 2.5 ~7.3 31 1e9 1e100")
cases("BETA", mp.beta, "1/3 -2.5 7 20000.5", "0.25 ~3.3 40000")
cases("LAMBERTW", mp.lambertw, "-0.36787944117144232 -0.2 -1e-40 1e-400 ~0.5 3 1e5000")
cases("ZETA", mp.zeta, "-1001 -20.5 -7 -1e-20 0.5 1.0000000001 ~2.5 3 10 66 200.5")
for re, im in [("0.5", "14.134725"), ("-3.5", "2"), ("2", "-100"), ("0", "1e-10")]:
    case(f"{re} {im} COMPLEX ZETA", mp.zeta(mpc(number(re), number(im))))

places = "-4000 -38 -1/3 ~2.5 9"
cases("NORMPDF", mp.npdf, places, "1", "2")
cases("NORMCDF", mp.ncdf, places, "1", "2")
cases("NORMSF", lambda x, m, s: mp.ncdf(2 * m - x, m, s), "-3 1.001 30", "1", "2")
probabilities = "1e-60 0.025 0.5000001 ~0.9 0.99999999999999999999"
cases("NORMINV", lambda p, m, s: m + s * mirrored(lambda z: mp.ncdf(-z), p), "1e-5000 " + probabilities, "1", "2")

cases("TPDF", lambda t, n: (1 + t * t / n) ** (-(n + 1) / 2) / mp.sqrt(n) / mp.beta(0.5, n / 2), "0 -2 1e6", "1 4 2.5 1e5")
cases("TCDF", lambda t, n: t_above(-t, n), "-1e20 -30 -2 1e-9 ~3", "1 2 7 0.3 2000")
cases("TSF", t_above, "0.5 4 12", "30 1e9")
cases("TINV", lambda p, n: mirrored(lambda t: t_above(t, n), p), probabilities, "1 4 29.5")

cases("CHI2PDF", lambda x, n: (x / 2) ** (n / 2) * mp.exp(-x / 2) / mp.gamma(n / 2) / x, "1e-9 3 50000", "1 6 50001")
cases("CHI2CDF", chi2_below, "1e-30 0.5 ~11 980", "0.01 1 2 10 1001")
cases("CHI2SF", chi2_above, "0.5 11 130 1e5", "0.01 3 10 1001")
cases("CHI2INV", lambda p, n: solve(lambda x: chi2_above(x, n), 1 - p), probabilities[6:], "1 2 25")
cases("CHI2INV", lambda p, n: solve(lambda x: chi2_below(x, n), p), "1e-300", "0.5 100")

cases("FPDF", lambda x, m, n: (m * x) ** (m / 2) * n ** (n / 2) / (m * x + n) ** ((m + n) / 2) / x / mp.beta(m / 2, n / 2), "0.1 7", "1 6", "3 50000")
cases("FCDF", f_below, "1e-12 0.9 ~4", "1 4 301", "1 10 77")
cases("FSF", lambda x, m, n: f_below(1 / x, n, m), "3 1e9", "5 200", "4 999")
cases("FINV", lambda p, m, n: solve(lambda x: f_below(x, m, n), p), "1e-20 0.95", "1 8", "3 40")

cases("EXPPDF", lambda x, r: r * mp.exp(-r * x), "0.5 1e4", "3")
cases("EXPCDF", lambda x, r: -mp.expm1(-r * x), "1e-50 ~2", "3")
cases("EXPSF", lambda x, r: mp.exp(-r * x), "1e5", "1/3")
cases("EXPINV", lambda p, r: -mp.log1p(-p) / r, probabilities, "3")

cases("BINOMPDF", binomial, "0 3 20", "20 3000 1e7", "1e-6 ~0.3")
cases("BINOMCDF", lambda k, n, p: mp.fsum(binomial(j, n, p) for j in range(int(k) + 1)), "0 7.5 900", "3000 1e7", "1e-6 0.3")
cases("BINOMSF", lambda k, n, p: mp.fsum(binomial(j, n, p) for j in range(int(k) + 1, int(n) + 1)), "3 1100", "1200", "0.001 1/3 0.99")
cases("POISSONPDF", poisson, "0 5 100000", "0.001 7 99000")
cases("POISSONCDF", lambda k, m: mp.fsum(poisson(j, m) for j in range(int(k) + 1)), "0 5 1000", "0.5 ~7.5 1000 1e6")
cases("POISSONSF", lambda k, m: mp.gammainc(k + 1, 0, m, regularized=True), "5 1000", "1e-9 900")
