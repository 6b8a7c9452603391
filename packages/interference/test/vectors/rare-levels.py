#!/usr/bin/env python3
"""Writes rare-levels.json: levels of interference under correlated shadowing, from 1e-4 to 1 - 1e-6.

Every trial has its own layout and the Cholesky factor of its exact covariance. Each level has its own mixture of pushes
on the nearest interferer's distance, the shadowing, and the fading or activity. Standard errors come from independent
scramblings of a Sobol sequence. Plain sampling, which shares only the channel, must agree wherever it reaches.
It takes about seven minutes on one thread.
"""
import json
import numpy as np
from scipy.special import ndtri, softmax
from scipy.stats import qmc

LAMBDA = np.log(10) / 10
P = [1e-4, 0.01, 0.5, 0.99, 0.9999, 0.999999]
SCRAMBLINGS = 32
ring = lambda m: {"kind": "annulus", "minRadiusM": 50, "maxRadiusM": m}
PAPER = dict(layout=ring(500), sigma={"kind": "saturating", "maxDb": 10, "scaleM": 200 / 3},
             pathLoss={"kind": "smooth-dual-slope", "exponent": 2, "extraExponent": 2, "breakpointM": 150},
             correlation={"kind": "angle-ratio-triangular", "widthDeg": 60, "widthDb": 6})
FITTED = dict(layout=ring(500), pathLoss={"kind": "log-distance", "exponent": 3.3}, sigma={"kind": "constant", "db": 7},
              nuggetDb=2.5, correlation={"kind": "exponential", "decorrelationM": 64})
DEVICES = {"kind": "fixed", "powersDbm": [20, 23, 30, 26, 17, 36, 30, 23],
           "positionsM": [[120, 10], [150, 60], [300, -40], [-200, 90], [-80, -75], [40, 520], [-350, 200], [10, -240]]}
# The name, the scenario, the trials of one scrambling of one level, and those of the plain check.
CASES = [
    ("three interferers", {"interferers": 3, **PAPER}, 2**16, 2**23),
    ("Rayleigh fading", {"interferers": 20, **FITTED, "fading": {"kind": "rayleigh"}}, 2**14, 2**21),
    ("wide", {"interferers": 100, **FITTED, "layout": ring(50_000),
              "correlation": {"kind": "exponential", "decorrelationM": 5000}}, 2**12, 2**17),
    ("on-off devices", {"interferers": 8, **FITTED, "layout": DEVICES, "activity": 0.75,
                        "correlation": {"kind": "angle-exponential", "decayPerRad": 1}}, 2**16, 2**22),
]


def channel(s, r, bearing):
    """Median levels in nepers, and Cholesky factors of the shadowing's covariance, for a stack of layouts."""
    loss, g, c = s["pathLoss"], s["sigma"], s["correlation"]
    level = LAMBDA * np.array(s["layout"].get("powersDbm", 0)) - loss["exponent"] * np.log(r)
    level -= loss.get("extraExponent", 0) * np.log1p(r / loss.get("breakpointM", 1))
    sd = LAMBDA * (np.full(r.shape, g["db"]) if "db" in g else g["maxDb"] * -np.expm1(-r / g["scaleM"]))
    gaps = lambda v: v[:, :, None] - v[:, None]
    if c["kind"] == "exponential":
        rho = np.exp(np.sqrt(gaps(r * np.cos(bearing)) ** 2 + gaps(r * np.sin(bearing)) ** 2) / -c["decorrelationM"])
    else:
        angle = np.pi - abs(np.pi - abs(gaps(bearing)))
        triangle = lambda gap, width: np.maximum(0, 1 - abs(gap) / width)
        rho = np.exp(-c["decayPerRad"] * angle) if "decayPerRad" in c else (
            triangle(np.degrees(angle), c["widthDeg"]) * triangle(gaps(10 * np.log10(r)), c["widthDb"]))
    diagonal = np.arange(r.shape[1])
    rho[:, diagonal, diagonal] += (LAMBDA * s.get("nuggetDb", 0) / sd) ** 2 + 1e-12
    return level, np.linalg.cholesky(rho) * sd[:, :, None]


def channel_at(s, area, turn):
    """The same from uniforms: the share of the annulus that lies nearer, and of a turn."""
    layout = s["layout"]
    if layout["kind"] == "fixed":
        x, y = np.array(layout["positionsM"], float).T[:, None]
        return [np.repeat(part, len(area), 0) for part in channel(s, np.hypot(x, y), np.arctan2(y, x))]
    near, far = layout["minRadiusM"], layout["maxRadiusM"]
    return channel(s, np.sqrt(near**2 + area * (far**2 - near**2)), 2 * np.pi * turn)


times = lambda matrices, vectors: (matrices @ vectors[:, :, None])[:, :, 0]
chunk_of = lambda s: 2 ** int(np.log2(min(4096, 2e5 / s["interferers"] ** 2)))


def to_dbm(terms):
    return np.log(np.maximum(terms.sum(1), 1e-300)) / LAMBDA


def plain_trials(s, rng):
    shape = chunk_of(s), s["interferers"]
    level, factor = channel_at(s, rng.random(shape), rng.random(shape))
    gain = rng.exponential(size=shape) if "fading" in s else rng.random(shape) < s.get("activity", 1)
    return to_dbm(gain * np.exp(level + times(factor, rng.standard_normal(shape))))


def pushes_of(s, upper):
    """Scales of the nearest interferer's gap, shifts of the shadowing, and means of the fading or the activity."""
    scales = [1] if s["layout"]["kind"] == "fixed" else 4.0 ** -np.arange(8) if upper else [1, 2, 4, 8]
    if "fading" in s:
        gains = [1, 2.5, 5] if upper else [1, 0.8, 0.6]
    else:
        gains = [s.get("activity", 1)] + ([0.5, 0.25] if "activity" in s and not upper else [])
    return np.array(scales, float), np.arange(6.0) if upper else -np.arange(5.0), np.array(gains, float)


def pushed_trials(s, upper, mixture, u):
    """Levels, and each push's density over the plain one. A high sum is pushed on one path, and a low one on all."""
    n, rows = s["interferers"], np.arange(len(u))
    scales, shifts, gains = pushes_of(s, upper)
    chosen = np.searchsorted(np.cumsum(mixture)[:-1], u[:, 0])
    scale_of, shift_of, gain_of = np.unravel_index(chosen, mixture.shape)
    u_gap, u_shadow, u_gain, u_turn = u[:, 2:].reshape(-1, n, 4).transpose(2, 0, 1)

    # Sorted uniforms from exponential gaps, so that the nearest interferers get the best of Sobol's dimensions.
    gap = -np.log(u_gap)
    gap[:, 0] *= scales[scale_of]
    by_scale = np.exp(gap[:, :1] * (1 - 1 / scales)) / scales
    level, factor = channel_at(s, -np.expm1(-np.cumsum(gap / np.arange(n, 0, -1), 1)), u_turn)

    z, shift = ndtri(u_shadow), shift_of[:, None] * np.sign(shifts[1])
    gain_mean = np.repeat(gains[gain_of, None], n, 1)
    if upper:
        sd = np.sqrt(np.einsum("tij,tij->ti", factor, factor))
        odds = softmax(np.minimum(1.5, (0.5 + shifts[:, None, None]) / sd) * (level + shifts[:, None, None] * sd), 2)
        path = (np.cumsum(odds[shift_of, rows], 1)[:, :-1] < u[:, 1:2]).sum(1)
        x = times(factor, z + shift * factor[rows, path] / sd[rows, path, None])
        gain_mean[np.arange(n) != path[:, None]] = gains[0]
    else:
        direction = times(factor.transpose(0, 2, 1), softmax(0.6 * level, 1))
        direction /= np.linalg.norm(direction, axis=1, keepdims=True)
        z += shift * direction
        x = times(factor, z)

    means = gains[:, None, None]
    if "fading" in s:
        gain = -np.log(u_gain) * gain_mean
        by_gain = np.exp(gain * (1 - 1 / means)) / means
    else:
        gain = u_gain < gain_mean
        by_gain = np.where(gain, means / gains[0], (1 - means) / ((1 - gains[0]) or 1))
    if upper:
        t = shifts[:, None, None]
        by_rest = np.einsum("sti,gti->tsg", odds * np.exp(t * x / sd - t * t / 2), by_gain)
    else:
        along = (z * direction).sum(1, keepdims=True)
        by_rest = np.exp(shifts * along - shifts**2 / 2)[:, :, None] * by_gain.prod(2).T[:, None]
    return to_dbm(gain * np.exp(level + x)), (by_scale[:, :, None, None] * by_rest[:, None]).reshape(len(u), -1)


def scrambling(s, upper, mixture, trials, rng):
    u = qmc.Sobol(2 + 4 * s["interferers"], rng=rng).random(trials) + 2.0**-31
    parts = [pushed_trials(s, upper, mixture, part) for part in np.split(u, trials // chunk_of(s))]
    dbm, ratios = map(np.concatenate, zip(*parts))
    return dbm, 1 / (ratios @ mixture.ravel()), ratios


def level_at(p, dbm, weight):
    order = np.argsort(-dbm if p > 0.5 else dbm)
    return np.interp(min(p, 1 - p), (np.cumsum(weight[order]) - weight[order] / 2) / len(dbm), dbm[order])


def tuned(p, pilot, shape):
    """The mixture that is likeliest for the pilot's trials beyond the level. No push is left out altogether."""
    dbm, weight, ratios = pilot
    beyond = (dbm > level_at(p, dbm, weight)) == (p > 0.5)
    weight, ratios, mixture = weight[beyond], ratios[beyond], np.ones(ratios.shape[1])
    for _ in range(30):
        mixture *= weight / (ratios @ mixture) @ ratios / weight.sum()
        mixture /= mixture.sum()
    return (0.9 * mixture + 0.1 / mixture.size).reshape(shape)


def levels(s, trials, rng):
    for upper in (False, True):
        shape = tuple(map(len, pushes_of(s, upper)))
        pilot = scrambling(s, upper, np.full(shape, 1 / np.prod(shape)), 2**14, rng)
        for p in (p for p in P if (p > 0.5) == upper):
            mixture = np.eye(1, np.prod(shape)).reshape(shape) if p == 0.5 else tuned(p, pilot, shape)
            runs = [scrambling(s, upper, mixture, trials, rng)[:2] for _ in range(SCRAMBLINGS)]
            spread = np.std([level_at(p, *run) for run in runs], ddof=1)
            yield level_at(p, *map(np.concatenate, zip(*runs))), spread / np.sqrt(SCRAMBLINGS)


def check(s, trials, found, rng):
    """Plain sampling's level less ours, in standard errors, wherever it has 100 trials beyond the level."""
    dbm = np.concatenate([plain_trials(s, rng) for _ in range(trials // chunk_of(s))])
    for p, (level, error) in zip(P, found):
        if min(p, 1 - p) * trials < 100:
            yield None
            continue
        low, plain, high = np.quantile(dbm, p + np.sqrt(p * (1 - p) / trials) * np.array([-2, 0, 2]))
        score = (plain - level) / np.hypot((high - low) / 4, error)
        assert abs(score) < 4, (p, plain, level)
        yield round(float(score), 1)


if __name__ == "__main__":
    cases = []
    for index, (name, scenario, trials, plain) in enumerate(CASES):
        rng = np.random.default_rng([20261224, index])
        found = list(levels(scenario, trials, rng))
        dbm, errors = np.round(found, 4).T.tolist()
        cases.append({"name": name, "scenario": {"formatVersion": 1, **scenario}, "dbm": dbm, "standardErrorDb": errors})
        print(name, dbm, errors, "plain sampling:", *check(scenario, plain, found, rng), flush=True)
    with open(__file__.replace(".py", ".json"), "w") as file:
        file.write('{"p": %s, "cases": [\n%s\n]}\n' % (json.dumps(P), ",\n".join(map(json.dumps, cases))))
