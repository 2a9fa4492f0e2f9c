"""Eigenvalues, factorisations and fits by mpmath. See README.md."""

import random
from typing import Any

from mpmath import mp, mpc
from reference import case, listed, number

Rows = list[list[str]]
chance = random.Random(1)


def entry(text: str) -> Any:
    return mpc(*map(number, text[:-1].split("+"))) if text.endswith("i") else number(text)


def table(height: int, width: int, kind: str) -> Rows:
    def one() -> str:
        if kind == "double":
            return f"~{chance.uniform(-1, 1)!r}"
        return f"{chance.randint(-9, 9)}" + (f"+{chance.randint(1, 9)}i" if kind == "complex" else "")

    return [[one() for _ in range(width)] for _ in range(height)]


def symmetric(rows: Rows) -> Rows:
    return [[rows[max(i, j)][min(i, j)] for j in range(len(rows))] for i in range(len(rows))]


def flat(matrix: Any) -> list[Any]:
    return [x for row in matrix.tolist() for x in row]


def phase(vector: Any) -> Any:
    first = next(x for x in vector if abs(x) > 1e-170)
    return abs(first) / first


def eigen(rows: Rows, has_vectors: bool = True) -> None:
    text, a = listed(map(listed, rows)), mp.matrix([[entry(x) for x in row] for row in rows])
    values, vectors = mp.eig(a)
    order = sorted(range(a.rows), key=lambda k: (mp.nint(values[k].real * 10**150), values[k].imag))
    case(f"{text} EIGVALS", (values[k] for k in order))
    if has_vectors:
        columns = [vectors[:, k] * phase(vectors[:, k]) / mp.norm(vectors[:, k]) for k in order]
        case(f"{text} EIGVECS", (column[i] for i in range(a.rows) for column in columns))


def factors(rows: Rows, has_factors: bool = True) -> None:
    text, a = listed(map(listed, rows)), mp.matrix([[entry(x) for x in row] for row in rows])
    u, s, v = mp.svd(a, full_matrices=False)
    case(f"{text} SINGVALS", s)
    if not has_factors:
        return
    turn = mp.diag([phase(v[k, :]) for k in range(v.rows)])
    case(f"{text} SVD", flat(u * turn.H) + flat(mp.diag(s)) + flat(turn * v))
    q, r = mp.qr(a, mode="skinny")
    turn = mp.diag([abs(r[k, k]) / r[k, k] for k in range(r.rows)])
    case(f"{text} QR", flat(q * turn.H) + flat(turn * r))
    b = [str(chance.randint(-9, 9)) for _ in rows]
    case(f"{text} {listed(b)} LSTSQ", mp.lu_solve(a.H * a, a.H * mp.matrix([number(x) for x in b])))


def hilbert(size: int) -> Rows:
    return [[f"1/{i + j + 1}" for j in range(size)] for i in range(size)]


def polynomial(xs: list[Any], ys: list[Any], degree: int) -> tuple[list[Any], Any]:
    """The coefficients, highest first, and R²."""
    a, y = mp.matrix([[x**k for k in range(degree, -1, -1)] for x in xs]), mp.matrix(ys)
    c, mean = mp.lu_solve(a.T * a, a.T * y), sum(ys) / len(ys)
    return list(c), 1 - mp.norm(a * c - y) ** 2 / sum((value - mean) ** 2 for value in ys)


def fits(xs: list[str], ys: list[str], degrees: list[int], has_curves: bool) -> None:
    data, x, y = f"{listed(xs)} {listed(ys)}", list(map(number, xs)), list(map(number, ys))
    for degree in degrees:
        coefficients, r_squared = polynomial(x, y, degree)
        case(f"{data} {degree} POLYFIT", coefficients)
        case(f"{data} {degree} RSQUARED", [r_squared])
    for name, log_x, log_y in [("exp", False, True), ("log", True, False), ("power", True, True)] * has_curves:
        (b, a), r_squared = polynomial([mp.log(t) if log_x else t for t in x], [mp.log(t) if log_y else t for t in y], 1)
        case(f"{data} {name.upper()}FIT", [mp.exp(a) if log_y else a, b])
        case(f'{data} "{name}" RSQUARED', [r_squared])


for kind in ["integer", "double", "complex"]:
    for size in [2, 3, 5]:
        eigen(table(size, size, kind))
        factors(table(size + size % 2, size, kind))
    eigen(table(14, 14, kind), has_vectors=False)
    factors(table(13, 15, kind), has_factors=False)
for kind in ["integer", "double"]:
    eigen(symmetric(table(5, 5, kind)))
eigen(hilbert(5))
eigen(hilbert(24), has_vectors=False)
factors(hilbert(24), has_factors=False)
# Wilkinson's matrix has pairs of eigenvalues that agree to 14 digits.
eigen([[str(abs(10 - i) if i == j else int(abs(i - j) == 1)) for j in range(21)] for i in range(21)], False)
# True zeros: in the vectors of a second difference, and in the real parts for a skew matrix.
eigen([[f"~{2 if i == j else -int(abs(i - j) == 1)}" for j in range(5)] for i in range(5)])
eigen([[f"~{(i - j) * (i + j + 1) ** 2}" for j in range(5)] for i in range(5)])
eigen([["~1", "~1e-30", "~0"], ["~1e-30", "~1e20", "~3"], ["~0", "~3", "~1e-20"]])
for rows in [hilbert(4), [[f"~{1 / (i + j + 1)!r}" for j in range(7)] for i in range(7)]]:
    case(f"{listed(map(listed, rows))} CHOLESKY", flat(mp.cholesky(mp.matrix([list(map(number, row)) for row in rows]))))
for mark in ["", "~"]:
    xs = [f"{mark}{k + chance.random():.3f}" for k in range(1, 13)]
    fits(xs, [f"{mark}{k * k + chance.random():.2f}" for k in range(1, 13)], [0, 1, 3], True)
    # As ill-conditioned as NIST's Filip: degree 10, far from zero.
    xs = [f"{mark}{chance.uniform(-8.8, -3.1):.9f}" for _ in range(30)]
    fits(xs, [f"{mark}{chance.uniform(0.76, 0.93):.4f}" for _ in xs], [10], False)
