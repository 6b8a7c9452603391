"""Writes extensions.json: quantiles of scenarios beyond the papers', by plain Cholesky Monte Carlo in numpy.

It shares no code or method with the package: layouts are drawn by rejection, and fading by numpy's own samplers.
"""
import json
from pathlib import Path

import numpy as np

TRIALS, BATCH = 400_000, 2000
PROBABILITIES = [0.02, 0.1, 0.5, 0.9, 0.99]
BASE = {
    "interferers": 24,
    "layout": {"kind": "annulus", "minRadiusM": 50, "maxRadiusM": 500},
    "pathLoss": {"kind": "log-distance", "exponent": 3.5, "referenceLossDb": 60, "referenceM": 10},
    "sigma": {"kind": "constant", "db": 5},
    "correlation": {"kind": "angle-ratio-triangular", "widthDeg": 47, "widthDb": 4.3},
}
CASES = {
    "widths that do not divide the circle": {},
    "concave polygon around the receiver": {"layout": {
        "kind": "polygon", "exclusionRadiusM": 60,
        "verticesM": [[-100, -80], [400, -150], [150, 60], [420, 380], [-120, 200]]}},
    "rectangle that holds the receiver": {
        "layout": {"kind": "rectangle", "minXM": -50, "maxXM": 150, "minYM": -40, "maxYM": 90},
        "pathLoss": {"kind": "log-distance", "exponent": 3, "minDistanceM": 25}},
    "cluster across the seam, with an exclusion zone": {"layout": {
        "kind": "gaussian-cluster", "centerXM": -150, "centerYM": 10, "sdM": 70, "radiusM": 300, "exclusionRadiusM": 80}},
    "clustered": {"layout": {
        "kind": "clustered", "clusters": 3, "sdM": 30, "radiusM": 70,
        "centers": {"kind": "rectangle", "minXM": 150, "maxXM": 400, "minYM": -300, "maxYM": 200}}},
    "fixed positions with their own powers": {"interferers": 5, "layout": {
        "kind": "fixed", "positionsM": [[100, 0], [100, 0], [120, -30], [-200, 5], [90, 60]], "powersDbm": [0, 3, 10, 20, -5]}},
    "Poisson count with activity": {"count": "poisson", "activity": 0.8, "power": {"kind": "on-off", "dbm": 13, "probability": 0.5}},
    "Rician fading and a nugget": {"nuggetDb": 3, "fading": {"kind": "rician", "kFactor": 4}},
    "Nakagami fading and lognormal power": {
        "interferers": 3, "fading": {"kind": "nakagami", "m": 0.7}, "power": {"kind": "lognormal", "medianDbm": 10, "sigmaDb": 2}},
    "Rayleigh fading and exponential power": {
        "interferers": 2, "fading": {"kind": "rayleigh"}, "power": {"kind": "exponential", "meanDbm": -7}},
    "sector antenna": {"antenna": {"kind": "sector", "beamwidthDeg": 50, "boresightDeg": 350, "peakGainDb": 12, "frontToBackDb": 20}},
    "parabolic antenna on a rectangle": {
        "layout": {"kind": "rectangle", "minXM": -300, "maxXM": 200, "minYM": 100, "maxYM": 400},
        "antenna": {"kind": "parabolic", "beamwidthDeg": 25, "boresightDeg": 70, "peakGainDb": 0, "frontToBackDb": 25}},
    "antenna pattern": {"antenna": {"kind": "pattern", "anglesDeg": [-90, 0, 40, 180], "gainsDb": [-10, 6, -3, -20], "boresightDeg": 30}},
    "power control": {"power": {
        "kind": "power-control", "dbm": -10, "referenceM": 20, "exponent": 2.5, "minDbm": 0, "maxDbm": 23, "stationXM": 200, "stationYM": -100}},
    "exponential correlation": {"correlation": {"kind": "exponential", "decorrelationM": 120}},
    "triangle with a floor": {"correlation": {"kind": "angle-triangular", "widthDeg": 60, "peak": 0.8, "floor": 0.4}},
}
rng = np.random.default_rng(2026)


def rejecting(shape, propose, accept):
    points = propose(shape)
    while (bad := ~accept(points)).any():
        points[bad] = propose((bad.sum(),))
    return points


def in_box(left, right, bottom, top):
    return lambda shape: rng.uniform(left, right, shape) + 1j * rng.uniform(bottom, top, shape)


def scatter(layout, center=0):
    return (lambda shape: center + layout["sdM"] * (rng.standard_normal(shape) + 1j * rng.standard_normal(shape)),
            lambda z: abs(z - center) < layout["radiusM"])


def place(layout, shape):
    kind, outside = layout["kind"], lambda z: abs(z) >= layout.get("exclusionRadiusM", layout.get("minRadiusM", 0))
    if kind == "fixed":
        return np.broadcast_to(np.array(layout["positionsM"]) @ [1, 1j], shape)
    if kind == "clustered":
        centers = place(layout["centers"], (shape[0], layout["clusters"]))
        return np.take_along_axis(centers, rng.integers(layout["clusters"], size=shape), 1) + rejecting(shape, *scatter(layout))
    if kind == "annulus":
        r = layout["maxRadiusM"]
        propose, inside = in_box(-r, r, -r, r), lambda z: abs(z) < r
    elif kind == "rectangle":
        propose, inside = in_box(*(layout[key] for key in ("minXM", "maxXM", "minYM", "maxYM"))), np.isfinite
    elif kind == "polygon":
        corners = np.array(layout["verticesM"]) @ [1, 1j]
        propose = in_box(corners.real.min(), corners.real.max(), corners.imag.min(), corners.imag.max())
        inside = lambda z: abs(np.angle((np.roll(corners, -1) - z[..., None]) / (corners - z[..., None])).sum(-1)) > 3
    else:
        propose, inside = scatter(layout, layout["centerXM"] + 1j * layout["centerYM"])
    return rejecting(shape, propose, lambda z: inside(z) & outside(z))


def correlation(model, z):
    a, b = z[:, :, None], z[:, None, :]
    if model["kind"] == "exponential":
        return np.exp(-abs(a - b) / model["decorrelationM"])
    h = np.maximum(0, 1 - abs(np.angle(a / b, deg=True)) / model["widthDeg"])
    h = model.get("floor", 0) + (model.get("peak", 1) - model.get("floor", 0)) * h
    if "widthDb" in model:
        h *= np.maximum(0, 1 - abs(10 * np.log10(abs(a / b))) / model["widthDb"])
    return np.where(np.eye(z.shape[1], dtype=bool), 1 + 1e-12, h)


def antenna_db(antenna, z):
    off = (np.angle(z, deg=True) - antenna["boresightDeg"] + 180) % 360 - 180
    if antenna["kind"] == "pattern":
        return np.interp(off, antenna["anglesDeg"], antenna["gainsDb"], period=360)
    ratio, drop = off / antenna["beamwidthDeg"], antenna["frontToBackDb"]
    return antenna["peakGainDb"] - (drop * (abs(ratio) > 0.5) if antenna["kind"] == "sector" else np.minimum(12 * ratio**2, drop))


def transmitted_mw(s, z):
    power, fading = s.get("power", {"kind": "constant", "dbm": 0}), s.get("fading", {"kind": None})
    dbm = np.array(s["layout"].get("powersDbm", power.get("dbm", power.get("meanDbm", power.get("medianDbm")))))
    if power["kind"] == "power-control":
        distance = abs(z - power["stationXM"] - 1j * power["stationYM"])
        dbm = np.clip(dbm + 10 * power["exponent"] * np.log10(distance / power["referenceM"]), power["minDbm"], power["maxDbm"])
    mw = 10 ** ((dbm + rng.normal(0, power.get("sigmaDb", 0), z.shape) + rng.normal(0, s.get("nuggetDb", 0), z.shape)) / 10)
    if power["kind"] == "exponential":
        mw *= rng.exponential(size=z.shape)
    if fading["kind"] == "rician":
        mw *= rng.noncentral_chisquare(2, 2 * fading["kFactor"], z.shape) / (2 * fading["kFactor"] + 2)
    elif fading["kind"]:
        mw *= rng.gamma(fading.get("m", 1), 1 / fading.get("m", 1), z.shape)
    return mw * (rng.random(z.shape) < power.get("probability", 1)) * (rng.random(z.shape) < s.get("activity", 1))


def batch(s):
    counts = rng.poisson(s["interferers"], BATCH) if s.get("count") else np.full(BATCH, s["interferers"])
    z = place(s["layout"], (BATCH, counts.max()))
    loss = s["pathLoss"]
    db = -loss.get("referenceLossDb", 0) - 10 * loss["exponent"] * np.log10(np.maximum(abs(z), loss.get("minDistanceM", 0)) / loss.get("referenceM", 1))
    if "antenna" in s:
        db += antenna_db(s["antenna"], z)
    mw = transmitted_mw(s, z) * (np.arange(z.shape[1]) < counts[:, None])
    noise = rng.standard_normal(z.shape)
    units = (np.linalg.cholesky(correlation(s["correlation"], z)) @ noise[..., None])[..., 0], noise
    return [(mw * 10 ** ((db + s["sigma"]["db"] * unit) / 10)).sum(1) for unit in units]


def summary(samples):
    p = np.array(PROBABILITIES)
    step = 2 * np.sqrt(p * (1 - p) / TRIALS)
    low, middle, high = (10 * np.log10(np.quantile(samples, at)) for at in (p - step, p, p + step))
    squares = (samples - samples.mean()) ** 2
    return {"quantilesDb": middle.round(4).tolist(), "standardErrorDb": ((high - low) / 4).round(4).tolist(),
            "meanMw": samples.mean(), "meanErrorMw": samples.std() / TRIALS**0.5,
            "varianceMw2": squares.mean(), "varianceErrorMw2": squares.std() / TRIALS**0.5}


cases = []
for name, changes in CASES.items():
    scenario = BASE | changes
    correlated, independent = np.concatenate([batch(scenario) for _ in range(TRIALS // BATCH)], axis=1)
    cases.append({"name": name, "scenario": scenario, "correlated": summary(correlated), "independent": summary(independent)})
lines = ",\n".join(map(json.dumps, cases))
Path(__file__).with_suffix(".json").write_text(f'{{"probabilities": {PROBABILITIES}, "cases": [\n{lines}\n]}}\n')
