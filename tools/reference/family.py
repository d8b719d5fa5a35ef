"""The family from its definitions, in arbitrary precision. It shares nothing with src/.

mpmath's exponents have no bound, so everything is on the plain scale. Cancellation is met with
more digits, not with algebra: log_law() doubles them until the answer stops changing.
"""

from collections import namedtuple

from mpmath import erfc, exp, expm1, gamma, gammainc, inf, log, log1p, mp, mpf, npdf, sqrt, workdps

Member = namedtuple(
    "Member",
    "series system generator beta lam m alpha delta gamma kappa baseline clock",
    defaults=("lindley", "power"),
)
Law = namedtuple("Law", "pdf cdf survival")

# Each series C(z, m) and its derivative in z.
SERIES = {
    "poisson": (lambda z, m: expm1(z), lambda z, m: exp(z)),
    "geometric": (lambda z, m: z / (1 - z), lambda z, m: (1 - z) ** -2),
    "logarithmic": (lambda z, m: -log1p(-z), lambda z, m: 1 / (1 - z)),
    "binomial": (lambda z, m: expm1(m * log1p(z)), lambda z, m: m * (1 + z) ** (m - 1)),
    "negbinomial": (lambda z, m: expm1(-m * log1p(-z)), lambda z, m: m * (1 - z) ** (-m - 1)),
    "pascal": (
        lambda z, m: (z / (1 - z)) ** int(m),
        lambda z, m: m * z ** int(m - 1) / (1 - z) ** int(m + 1),
    ),
}


def mirror(law):
    return Law(law.pdf, law.survival, law.cdf)


def log_cdf(law):
    return log(law.cdf) if law.cdf < 0.5 else log1p(-law.survival)


# Each clock H(x, alpha), and the size of its derivative.
CLOCKS = {
    "power": lambda x, a: (x**a, a * x ** (a - 1)),
    "gompertz": lambda x, a: (expm1(a * x) / a if a else x, exp(a * x)),
    "inverse": lambda x, a: (x**-a, a * x ** (-a - 1)),
}


def lognormal(t, beta, delta):
    z = log(t)
    return Law(npdf(z) / t, erfc(-z / sqrt(2)) / 2, erfc(z / sqrt(2)) / 2)


def loglogistic(t, beta, delta):
    return Law((1 + t) ** -2, t / (1 + t), 1 / (1 + t))


def lindley(t, beta, delta):
    """A mixture of an exponential and a gamma of shape 2."""
    w, rest = delta / (beta + delta), beta / (beta + delta)
    pdf = (rest + w * t) * exp(-t)
    survival = (1 + w * t) * exp(-t)
    if t > 1:
        return Law(pdf, 1 - survival, survival)
    return Law(pdf, rest * -expm1(-t) + w * gammainc(2, 0, t), survival)


BASELINES = {"lindley": lindley, "lognormal": lognormal, "loglogistic": loglogistic}


def start(member, x):
    reading, slope = CLOCKS[member.clock](mpf(x), mpf(member.alpha))
    beta = mpf(member.beta)
    law = BASELINES[member.baseline](beta * reading, beta, mpf(member.delta))
    law = law._replace(pdf=law.pdf * beta * slope)
    return mirror(law) if member.clock == "inverse" else law


def map_cdf(law, g, slope):
    """F becomes g(F). Where S is too small to subtract, the tangent at 1 is exact to a third of
    the digits."""
    cdf = g(law.cdf)
    negligible = law.survival < mpf(10) ** (-mp.dps // 3)
    survival = law.survival * slope(mpf(1)) if negligible else 1 - cdf
    return Law(law.pdf * slope(law.cdf), cdf, survival)


def power(law, exponent):
    return map_cdf(law, lambda u: u**exponent, lambda u: exponent * u ** (exponent - 1))


def maximum(law, series, lam, m):
    if lam == 0:
        return power(law, m) if series == "pascal" else law
    c, derivative = SERIES[series]
    return map_cdf(
        law, lambda u: c(lam * u, m) / c(lam, m), lambda u: lam * derivative(lam * u, m) / c(lam, m)
    )


def ristic_balakrishnan(law, kappa):
    y = -log_cdf(law)
    pdf = law.pdf * y ** (kappa - 1) / gamma(kappa)
    if y < kappa:
        survival = gammainc(kappa, 0, y, regularized=True)
        return Law(pdf, 1 - survival, survival)
    cdf = gammainc(kappa, y, inf, regularized=True)
    return Law(pdf, cdf, 1 - cdf)


def chain(member, x):
    lam, m, exponent, kappa = map(mpf, (member.lam, member.m, member.gamma, member.kappa))
    law = power(start(member, x), exponent)
    if member.system == "max":
        law = maximum(law, member.series, lam, m)
    else:
        law = mirror(maximum(mirror(law), member.series, lam, m))
    if kappa == 1:
        return law
    if member.generator == "rb":
        return ristic_balakrishnan(law, kappa)
    return mirror(ristic_balakrishnan(mirror(law), kappa))


def log_law(member, x):
    """The logarithms of the density, cdf, survival and hazard, each right to 25 digits."""
    previous = None
    # log S is near -t, and what is added to it must not be rounded away at two precisions alike.
    digits_of_t = max(0, int(log(member.beta * CLOCKS[member.clock](mpf(x), member.alpha)[0], 10)))
    if member.baseline != "lindley":
        digits_of_t = 0
    for digits in (digits_of_t + 90 * 2**k for k in range(8)):
        with workdps(digits):
            try:
                law = chain(member, x)
            except (ValueError, ZeroDivisionError):  # a tail cancelled to 0
                continue
            if not all(isinstance(value, mpf) and 0 < value < inf for value in law):
                continue
            hazard = law.pdf / law.survival
            logs = (log(law.pdf), log_cdf(law), log_cdf(mirror(law)), log(hazard))
            floors = (1, 0, 0, 1)  # a tail's logarithm must keep its digits near 0 too
            if previous and all(
                abs(new - old) <= 1e-25 * max(floor, abs(new))
                for new, old, floor in zip(logs, previous, floors)
            ):
                return logs
            previous = logs
    raise ArithmeticError(f"No stable value for {member} at {x}")
