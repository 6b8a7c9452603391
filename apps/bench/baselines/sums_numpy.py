"""Log-domain convolution of the terms on stdin, on splines. Prints its time and the quantiles at 0.001, 0.5 and 0.999."""
import json
import sys
import time

import numpy as np
from scipy.interpolate import make_interp_spline

NEPERS = np.log(10) / 10
POINTS, DEPTH = 220, 60


class Law:
    def __init__(self, levels, log_density, head_sigma):
        self.low, self.high, self.head_sigma = levels[0], levels[-1], head_sigma
        self.spline = make_interp_spline(levels, log_density, k=5)

    def at(self, z):
        return np.where((z < self.low) | (z > self.high), -np.inf, self.spline(np.clip(z, self.low, self.high)))


def term(mean, sigma):
    scores = np.linspace(-13, 13, 30)
    return Law(mean + sigma * scores, -(scores**2) / 2 - np.log(sigma * np.sqrt(2 * np.pi)), sigma)


def add(f, g):
    step = min(0.2, 0.6 * min(f.head_sigma, g.head_sigma))
    gaps = np.arange(g.low - f.high, g.high - f.low, step)

    def density(levels):
        first = levels[:, None] - np.logaddexp(0, gaps)
        return np.log(step * np.exp(f.at(first) + g.at(first + gaps)).sum(axis=1) + 1e-300)

    rough = np.linspace(np.logaddexp(f.low, g.low), max(f.high, g.high), 80)
    values = density(rough)
    kept = rough[values > values.max() - DEPTH]
    levels = kept[0] + (kept[-1] - kept[0]) * np.linspace(0, 1, POINTS) ** 1.5
    return Law(levels, density(levels), (f.head_sigma**-2 + g.head_sigma**-2) ** -0.5)


def quantiles(terms):
    laws = [term(mean * NEPERS, sigma * NEPERS) for mean, sigma in terms]
    while len(laws) > 1:
        laws = laws[2:] + [add(*laws[:2])]
    levels = np.linspace(laws[0].low, laws[0].high, 20001)
    masses = np.exp(laws[0].at(levels))
    return np.interp([0.001, 0.5, 0.999], (np.cumsum(masses) - masses / 2) / masses.sum(), levels) / NEPERS


terms = json.load(sys.stdin)
times = []
for _ in range(3):
    begin = time.perf_counter()
    result = quantiles(terms)
    times.append(1000 * (time.perf_counter() - begin))
print(json.dumps({"ms": sorted(times)[1], "result": result.tolist()}))
