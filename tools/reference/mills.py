"""Prints the polynomial of src/math/normal.h. It needs mpmath.

It is the Chebyshev interpolant of (z + 4) exp(z^2 / 2) Phi(-z) in u = (z - 4) / (z + 4).
"""

from mpmath import chebyfit, erfc, exp, mp, nstr, pi, sqrt

mp.dps = 60


def scaled_tail(u):
    if 1 - u < 1e-20:
        return 1 / sqrt(2 * pi)
    z = 4 * (1 + u) / (1 - u)
    return (z + 4) * exp(z * z / 2) * erfc(z / sqrt(2)) / 2


coefficients, error = chebyfit(scaled_tail, [-1, 1], 25, error=True)
print("// error", nstr(error, 2))
print(", ".join(repr(float(c)) for c in reversed(coefficients)))
