"""Prints special.json: arguments and scipy's value, for each function."""
import json
import numpy as np
from scipy import special as s

xs = [0, 1e-7, 0.003, 0.7, 2.4, 7.9, 16, 24.9, 25.1, 140, 9000.5]
tails = [-8, -3, -0.4, 0, 1.3, 5, 9]
gamma_at = lambda m, z: s.gammaincinv(m, s.ndtr(z)) if z < 0 else s.gammainccinv(m, s.ndtr(-z))
print(json.dumps({
    "besselJ0": [[x, s.j0(x)] for x in xs],
    "besselJ1": [[x, s.j1(x)] for x in xs],
    "logBesselK": [[nu, x, np.log(s.kve(nu, x)) - x] for nu in [0, 0.05, 0.25, 0.8, 2, 7.3, 30] for x in xs[1:]],
    "erfcx": [[x, s.erfcx(x)] for x in [-3, -0.5, 1.41, 1.42] + xs],
    "digamma": [[x, s.digamma(x)] for x in xs[1:]],
    "trigamma": [[x, float(s.polygamma(1, x))] for x in xs[1:]],
    "logGammaAtNormal": [[m, z, np.log(gamma_at(m, z))] for m in [0.1, 0.5, 1, 4, 30, 2000] for z in tails],
}))
