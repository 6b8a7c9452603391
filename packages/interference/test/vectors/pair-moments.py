#!/usr/bin/env python3
"""Writes pair-moments.json: C - A^2, the covariance of two interferers' powers, by scrambled Sobol points.

The second of a pair is drawn at a log-uniform offset from the first, since near pairs hold most of the covariance.
"""
import json
import numpy as np
from scipy.stats import qmc

VARIANCE = (np.log(10) / 10 * 7) ** 2
EXPONENTIAL = {"kind": "exponential", "decorrelationM": 64}
STRETCHED = {"kind": "anisotropic", "model": EXPONENTIAL, "bearingDeg": 30, "acrossRatio": 0.4}
ring = lambda near, far: {"kind": "annulus", "minRadiusM": near, "maxRadiusM": far}
box = {"kind": "rectangle", "minXM": 50, "maxXM": 400, "minYM": -100, "maxYM": 300}
beam = {"kind": "parabolic", "beamwidthDeg": 65, "boresightDeg": 160, "frontToBackDb": 25}
clusters = lambda count: {"kind": "clustered", "centers": ring(200, 5000), "clusters": count, "sdM": 40, "radiusM": 120}
BASE = dict(interferers=1000, layout=ring(50, 500), pathLoss={"kind": "log-distance", "exponent": 3.3},
            sigma={"kind": "constant", "db": 7}, correlation=EXPONENTIAL)
CASES = {
    "a wide annulus": dict(layout=ring(50, 50_000)),
    "an antenna": dict(antenna=beam),
    "anisotropy": dict(correlation=STRETCHED),
    "anisotropy and an antenna": dict(correlation=STRETCHED, antenna=beam),
    "anisotropy in a rectangle": dict(correlation=STRETCHED, layout=box),
    "one cluster": dict(layout=clusters(1)),
    "many clusters": dict(layout=clusters(200)),
}


def log_uniform(near, far, u, turn):
    """Points as complex numbers, and the area that each stands for."""
    r = near * (far / near) ** u
    return r * np.exp(2j * np.pi * turn), 2 * np.pi * r * r * np.log(far / near)


def density(layout, z):
    if layout["kind"] == "rectangle":
        x0, x1, y0, y1 = (layout[key] for key in ("minXM", "maxXM", "minYM", "maxYM"))
        return ((z.real > x0) & (z.real < x1) & (z.imag > y0) & (z.imag < y1)) / ((x1 - x0) * (y1 - y0))
    near, far = layout["minRadiusM"], layout["maxRadiusM"]
    return ((abs(z) > near) & (abs(z) < far)) / (np.pi * (far**2 - near**2))


def estimate(s, u):
    layout, model, antenna = s["layout"], s["correlation"], s.get("antenna")

    def mean(z):
        off = antenna and np.angle(z * np.exp(-1j * np.radians(antenna["boresightDeg"])), deg=True)
        loss = np.minimum(12 * (off / antenna["beamwidthDeg"]) ** 2, antenna["frontToBackDb"]) if antenna else 0
        return abs(z) ** -3.3 * np.exp(VARIANCE / 2) * 10 ** (-loss / 10)

    def excess(a, b):
        gap = (a - b) * np.exp(-1j * np.radians(model.get("bearingDeg", 0)))
        rho = np.exp(-np.hypot(gap.real, gap.imag / model.get("acrossRatio", 1)) / 64)
        return mean(a) * mean(b) * np.expm1(VARIANCE * rho)

    region = layout.get("centers", layout)
    first, area = log_uniform(region.get("minRadiusM", 50), region.get("maxRadiusM", 500), u[0], u[1])
    offset, offset_area = log_uniform(0.01, 1500, u[2], u[3])
    weight = area * density(region, first)
    pair_weight = weight * offset_area * density(region, first + offset)
    if region is layout:
        return np.mean(pair_weight * excess(first, first + offset))
    kept = -np.expm1(-0.5 * (layout["radiusM"] / layout["sdM"]) ** 2)
    a, b = (first + layout["sdM"] * np.sqrt(-2 * np.log1p(-kept * u[k])) * np.exp(2j * np.pi * u[k + 1]) for k in (4, 6))
    together = np.mean(weight * (excess(a, b) + mean(a) * mean(b))) - np.mean(weight * mean(a)) ** 2
    return (together + (layout["clusters"] - 1) * np.mean(pair_weight * excess(a, b + offset))) / layout["clusters"]


if __name__ == "__main__":
    rng, cases = np.random.default_rng(20261224), []
    for name, changes in CASES.items():
        scenario = {**BASE, **changes}
        values = [estimate(scenario, qmc.Sobol(8, rng=rng).random(2**18).T) for _ in range(16)]
        cases.append({"name": name, "scenario": scenario, "covarianceMw2": np.mean(values), "standardError": np.std(values, ddof=1) / 4})
    with open(__file__.replace(".py", ".json"), "w") as file:
        file.write("[\n%s\n]\n" % ",\n".join(map(json.dumps, cases)))
