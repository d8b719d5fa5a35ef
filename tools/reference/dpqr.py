"""Writes the reference values of the distribution functions. It needs mpmath. From the root:

    python3 tools/reference/dpqr.py > tests/testthat/fixtures/dpqr.csv
"""

import csv
import itertools
import math
import sys

from family import BASELINES, CLOCKS, Member, log_law

# For each series, (lambda, m): negative, near 0, ordinary, and near each end of its range.
NEAR_1 = 1 - 2.0**-40
COUNTS = {
    "poisson": [(-3.5, 1), (1e-11, 1), (2.5, 1), (900, 1), (-250, 1)],
    "geometric": [(-4, 1), (-1e-9, 1), (0.6, 1), (NEAR_1, 1), (-1e9, 1)],
    "logarithmic": [(-2.5, 1), (1e-13, 1), (0.9932, 1), (NEAR_1, 1), (-1e11, 1)],
    "binomial": [(-0.4, 3), (1e-10, 40), (0.8, 5), (5000, 60), (-NEAR_1, 4)],
    "negbinomial": [(-1.5, 2.5), (1e-12, 0.3), (0.7, 4), (NEAR_1, 0.05), (-3000, 25.5)],
    "pascal": [(-3, 2), (1e-10, 4), (0.45, 3), (NEAR_1, 7), (0, 12)],
}

# (generator, beta, alpha, delta, gamma, kappa): each stage alone, then together. Their number is
# odd, so the two systems of a count meet different ones.
STAGES = [
    ("rb", 0.7, 1, 1, 1, 1),
    ("rb", 3e-5, 2.5, 1, 1, 1),
    ("rb", 1.8, 1, 1, 6.5, 1),
    ("rb", 0.09, 1, 1, 1, 7.8),
    ("zb", 850, 1, 0, 1, 0.4),
    ("rb", 0.02, 0.35, 400, 0.2, 1),
    ("zb", 4, 1.6, 0.3, 45, 3),
    ("rb", 1e-7, 1, 1, 1, 1),
    ("rb", 12, 7, 0, 0.6, 0.15),
]

# (system, generator, beta, alpha, gamma, kappa) on the other baselines; no system means no series.
LATER_STAGES = [
    (None, "rb", 0.02, 1.7, 1, 1),
    ("min", "zb", 3, 0.4, 2.5, 0.6),
    ("max", "rb", 1e-4, 2.2, 0.7, 3),
]

# The points lie where the lower and the upper tail have these logarithms, and at fixed extremes.
LOWER = (-1200, -300, -25, -3, -0.8)
UPPER = (-2.5, -20, -300, -2000)
EXTREMES = (1e-300, 1e15, 1e100, 1e300)


def members():
    stages = itertools.cycle(STAGES)
    for series, counts in COUNTS.items():
        for system in ("min", "max"):
            for lam, m in counts:
                generator, beta, *shapes = next(stages)
                yield Member(series, system, generator, beta, lam, m, *shapes)
            yield Member(series, system, "rb", 0.3, *counts[2], 1, 1, 1, 1)
    for generator, beta, *shapes in STAGES:
        yield Member("logarithmic", "min", generator, beta, 0, 1, *shapes)


def other_members():
    """Each other pair of a baseline and a clock: alone, and under the later stages."""
    counts = itertools.cycle((series, *rows[k]) for k in (2, 0) for series, rows in COUNTS.items())
    for baseline, clock in list(itertools.product(BASELINES, CLOCKS))[1:]:
        for system, generator, beta, alpha, exponent, kappa in LATER_STAGES:
            series, lam, m = next(counts) if system else ("logarithmic", 0, 1)
            yield Member(series, system or "min", generator, beta, lam, m, alpha, 1, exponent, kappa,
                         baseline, clock)
    # Generalized gamma laws on both branches, and Gompertz's law at a rate of 0.
    for beta, alpha, kappa in ((3, 1, 25.5), (900, 0.05, 1200), (0.4, 60, 0.02)):
        for generator, clock in (("zb", "power"), ("rb", "inverse")):
            yield Member("logarithmic", "min", generator, beta, 0, 1, alpha, 0, 1, kappa, "lindley", clock)
    yield Member("poisson", "min", "rb", 0.3, 1.5, 1, 0, 0, 1, 1, "lindley", "gompertz")


def solve(is_below, reach):
    """Four digits of the x at which is_below() turns false; None outside the doubles."""
    low, high = reach
    for _ in range(20):
        middle = (low + high) / 2
        low, high = (middle, high) if is_below(math.exp(middle)) else (low, middle)
    return float(f"{math.exp(low):.4g}") if reach[0] < low and high < reach[1] else None


def points(member):
    # Beyond these, a steep clock's t has too many digits to carry.
    reach = (-690.0, 690.0)
    if member.clock == "gompertz" and member.alpha > 0:
        reach = (-690.0, math.log(3000 / member.alpha))
    elif member.clock == "inverse" or member.alpha > 50:
        reach = (max(-690.0, -300 / member.alpha), 690.0 if member.alpha < 50 else 5.0)
    found = [solve(lambda x: log_law(member, x)[1] < level, reach) for level in LOWER]
    found += [solve(lambda x: log_law(member, x)[2] > level, reach) for level in UPPER]
    extremes = [x for x in EXTREMES if math.exp(reach[0] - 1) < x < math.exp(reach[1] + 1)]
    return sorted({*found, *extremes} - {None})


def as_text(value):
    """Near 1 the last bit of lambda matters, and only hexadecimal carries it to every reader."""
    if isinstance(value, str):
        return value
    value = float(value)
    return value.hex() if abs(value) == NEAR_1 else repr(value).replace("inf", "Inf")


if __name__ == "__main__":
    out = csv.writer(sys.stdout, lineterminator="\n")
    names = ["lambda" if name == "lam" else name for name in Member._fields]
    out.writerow([*names, "x", "log_pdf", "log_cdf", "log_surv", "log_hazard"])
    for member in itertools.chain(members(), other_members()):
        for x in points(member):
            out.writerow(as_text(value) for value in (*member, x, *log_law(member, x)))
