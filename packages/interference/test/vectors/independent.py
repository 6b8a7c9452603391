#!/usr/bin/env python3
"""Writes independent.json: quantiles of a sum of independent interferers, far into both tails.

One term's law is put on an even grid of power that keeps its mean, and raised to the Nth power by a Fourier transform
in extended precision. Each quantile gets a grid of its own. It takes about a minute.
"""
import json
import numpy as np
from scipy import fft, special
from scipy.interpolate import CubicSpline

LAMBDA, SIZE = np.log(10) / 10, 2**18
P = [1e-8, 1e-4, 0.01, 0.5, 0.99, 1 - 1e-4, 1 - 1e-6, 1 - 1e-8]
ring = lambda m: {"kind": "annulus", "minRadiusM": 50, "maxRadiusM": m}
constant = lambda db: {"kind": "constant", "db": db}
PAPER = dict(layout=ring(500), sigma={"kind": "saturating", "maxDb": 10, "scaleM": 200 / 3},
             pathLoss={"kind": "smooth-dual-slope", "exponent": 2, "extraExponent": 2, "breakpointM": 150})
WIDE = dict(layout=ring(50_000), sigma=constant(7), nuggetDb=2.5, pathLoss={"kind": "log-distance", "exponent": 3.3})
COUNTS = [1, 3, 1000, 10**5, 10**9]
CASES = [
    ("annulus", PAPER, COUNTS),
    ("Rayleigh fading", {**PAPER, "fading": {"kind": "rayleigh"}}, COUNTS),
    ("wide", WIDE, COUNTS),
    ("wide, Poisson", {**WIDE, "count": "poisson"}, [1000, 10**9]),
    ("wide, no shadowing", {**WIDE, "sigma": constant(0), "nuggetDb": 0}, [1000, 10**5]),
]


def gauss(edges, order):
    x, w = np.polynomial.legendre.leggauss(order)
    half = np.diff(edges)[:, None] / 2
    return edges[:-1, None] + half * (1 + x), half * w


def survival_of(s):
    """P(X > x) for one term."""
    near, far, loss, g = s["layout"]["minRadiusM"], s["layout"]["maxRadiusM"], s["pathLoss"], s["sigma"]
    if g.get("db") == 0:
        return lambda x: np.clip((x ** (-2 / loss["exponent"]) - near**2) / (far**2 - near**2), 0, 1)
    u, w = (a.ravel() for a in gauss(np.linspace(np.log(near), np.log(far), 60), 10))
    r = np.exp(u)
    w = w * 2 * r * r / (far**2 - near**2)
    level = -loss["exponent"] * u - loss.get("extraExponent", 0) * np.log1p(r / loss.get("breakpointM", 1))
    sd = LAMBDA * np.hypot(g["db"] if "db" in g else g["maxDb"] * -np.expm1(-r / g["scaleM"]), s.get("nuggetDb", 0))
    t = np.arange(-130, 30, 0.05)
    z = (t[:, None] - level) / sd
    if "fading" in s:
        masses, gain = 0.05 * (np.exp(-z * z / 2) / sd) @ w / np.sqrt(2 * np.pi), np.exp(t[:, None] - t)
        below, above = -np.expm1(-gain) @ masses, np.exp(-gain) @ masses
    else:
        below, above = special.ndtr(z) @ w, special.ndtr(-z) @ w
    kept = (below > 1e-40) & (above > 1e-40)
    t, below, above = t[kept], below[kept], above[kept]
    spline = CubicSpline(t, np.log(np.where(below < 0.5, -np.log1p(-np.minimum(below, 0.5)), -np.log(above))))
    return lambda x: np.exp(-np.exp(spline(np.clip(np.log(x), t[0], t[-1])).astype(np.longdouble)))


def cdf_on_window(survival, n, poisson, start, step):
    """The sum's cdf at start + (k + 1/2) step, over an eighth of the transform. Larger terms cannot count there."""
    kept = SIZE // 8
    x, w = gauss(np.arange(kept + 1.0), 4)
    inside = survival(step * x) * w
    above = inside.sum(1) / w[0].astype(np.longdouble).sum()
    added = (inside * (1 - 2 * (x % 1)))[1:].sum()
    x, w = gauss(np.exp(np.linspace(-60, 0, 3000)), 4)
    inside = survival(step * x)
    if survival(step) > 0.5:
        above[0], added = 1 - ((1 - inside) * w).sum(), 0
    else:
        # Where most terms lie within one step, the variance that the grid adds matters, and is taken out again.
        above[0], added = (inside * w).sum(), added + (inside * w * (1 - 2 * x)).sum()
    # Damping keeps the sums beyond the transform's length from wrapping round.
    damping, k = np.longdouble(24) / SIZE, np.arange(SIZE // 2 + 1)
    turn = 8 * np.arctan(np.longdouble(1)) / SIZE
    log_z = -damping - 1j * turn * k
    z_less_1 = 2 * np.exp(log_z / 2) * np.sinh(log_z / 2)
    less_1 = z_less_1 * fft.rfft((above - above[-1]) * np.exp(-damping * np.arange(kept)), SIZE) - above[-1]
    less_1 -= added * z_less_1**2 / 2
    a, b = less_1.real, less_1.imag
    with np.errstate(divide="ignore"):
        size = np.where(abs(less_1) < 0.1, np.log1p(np.maximum(-1, 2 * a + a * a + b * b)) / 2, np.log(abs(1 + less_1)))
    size, phase = (a, b) if poisson else (size, np.arctan2(b, 1 + a))
    first = int(start / step)
    transform = np.exp(n * size + damping * first) * np.exp(1j * (n * phase + turn * (k * first % SIZE)))
    masses = fft.irfft(transform)[:kept] * np.exp(damping * np.arange(kept))
    return step * (first + 0.5 + np.arange(kept)), np.cumsum(masses)


def quantile_db(survival, n, poisson, p):
    x = np.exp(np.arange(-90, 30, 0.001))
    above = survival(x).astype(float)
    mean, square = np.cumsum(above * x) * 0.001, np.cumsum(2 * above * x * x) * 0.001
    cap = np.argmax(n * above < (1 - p) / 2)
    top = n * mean[cap] + 3 * np.sqrt(n * square[cap]) + x[cap]
    start = max(0, np.max(n * mean - 12 * np.sqrt(n * square)))
    span = 1.5 * (top - start)
    while True:
        step = span * 8 / SIZE
        # The sum all but never falls below this, even with the variance that the grid adds.
        start = max(0, np.max(n * mean * 0.999999 - 12 * np.sqrt(n * (square + step * mean))))
        levels, cdf = cdf_on_window(survival, n, poisson, start, step)
        i = np.argmax(cdf >= p)
        if cdf[i] < p:
            span *= 2
        elif i < len(cdf) / 8:
            span *= 2 * (i + 2) / len(cdf)
        else:
            return round(float(10 * np.log10(levels[i] - step * (cdf[i] - p) / (cdf[i] - cdf[i - 1]))), 5)


if __name__ == "__main__":
    cases = []
    for name, scenario, counts in CASES:
        survival = survival_of(scenario)
        for n in counts:
            dbm = [quantile_db(survival, n, "count" in scenario, p) for p in P]
            cases.append({"name": name, "scenario": {**scenario, "interferers": n}, "dbm": dbm})
    with open(__file__.replace(".py", ".json"), "w") as file:
        file.write('{"p": %s, "cases": [\n%s\n]}\n' % (json.dumps(P), ",\n".join(map(json.dumps, cases))))
