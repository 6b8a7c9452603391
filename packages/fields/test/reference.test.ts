import { correlationModel } from "@shadowfield/correlation";
import { expect, it } from "vitest";
import { realDft } from "../src/filtered/dft.js";
import { embed } from "../src/grid/embedding.js";
import { torusEigenvalues } from "../src/grid/torus.js";
import { kriging, mapField, mapSampler, mendoKernel, shadowField } from "../src/index.js";
import { latticeFilter, stationaryModel } from "../src/parts.js";
import { exponentialQuantile, radialSpectrum } from "../src/sinusoids/radial-spectrum.js";
import { expectNear, exponential, range, reference } from "./helpers.js";

const each = (section, check) =>
  it.each(reference[section].cases)(`${section} %#`, (given) =>
    check(given, (got, want) => expectNear(got, want, reference[section].tolerance)),
  );

each("mendoKernel", ({ L, r, h }, near) => near(mendoKernel({ distanceM: r, decorrelationM: L }), h));

each("firFilter", ({ stepOverL: stepM, taps, spectrum, ...want }, near) => {
  const filter = latticeFilter(stationaryModel(correlationModel(exponential(1)), 2, null), 2, {
    stepM,
    taps,
    spectrum,
  });
  const centre = (taps * taps - 1) / 2;
  near(filter.weights[centre], want.h00);
  near(filter.weights[centre + 1], want.h01);
  near(filter.weights[centre + taps + 1], want.h11);
  want.covAlongAxis.forEach((covariance, lag) => near(filter.covarianceAt(lag, 0, 0), covariance));
  const errors = range(taps).flatMap((i) =>
    range(taps).map((j) => Math.abs(filter.covarianceAt(i, j, 0) - Math.exp(-stepM * Math.hypot(i, j)))),
  );
  near(Math.max(...errors), want.maxCovError);
  const method = { method: "filtered", stepM, taps, spectrum, interpolation: "sinc", keepVariance: false };
  const middle = [stepM / 2, stepM / 2];
  near(
    shadowField({ correlation: exponential(1), sigmaDb: 1, ...method }).covariance(middle, middle),
    want.sincVarianceAtCellCentre,
  );
});

each("circulantEmbedding", ({ n, stepOverL, ...want }, near) => {
  const covariance = (i, j) => Math.exp(-stepOverL * Math.hypot(i, j));
  const directly = (side) => {
    const lag = (k) => Math.min(k, side - k);
    return realDft(
      new Float64Array(side * side).map((_, k) => covariance(lag(k % side), lag(Math.floor(k / side)))),
      side,
      2,
    ).sort();
  };
  const eigenvalues = directly(2 * (n - 1));
  near(eigenvalues[0], want.minEigenvalue);
  near(eigenvalues.at(-1), want.maxEigenvalue);
  near(
    eigenvalues.reduce((sum, value) => sum + Math.max(0, value), 0) / eigenvalues.length,
    want.varianceIfClipped,
  );
  // The product's torus is a power of two, so its transform is held to the one just checked.
  const [fast, slow] = [torusEigenvalues([64, 64], covariance, true).sort(), directly(64)];
  near(fast[0], slow[0]);
  near(fast.at(-1), slow.at(-1));
  expect(embed([n, n], covariance, true, 2 ** 26)).toMatchObject({
    torus: [want.firstValidPowerOfTwo, want.firstValidPowerOfTwo],
    excess: 0,
  });
});

each("bilinearVariance", ({ stepOverL: stepM, fx, fy, variance }, near) => {
  const map = mapSampler({ correlation: exponential(1), sigmaDb: 1, size: [4, 4], stepM }).draw(0);
  const point = [(1 + fx) * stepM, (1 + fy) * stepM];
  near(mapField(map, { keepVariance: false }).covariance(point, point), variance);
  near(mapField(map).covariance(point, point), 1);
});

each("spectralQuantiles", ({ u, ...want }, near) => {
  // A user's own exponential has no closed form here, and goes through the numerical spectrum.
  const own = correlationModel({ at: (distanceM) => Math.exp(-distanceM) });
  for (const dimensions of [1, 2, 3]) {
    near(exponentialQuantile(u, dimensions), want[`d${dimensions}`]);
    const tabulated = radialSpectrum(stationaryModel(own, dimensions, null), dimensions).quantile(u);
    expectNear(tabulated, want[`d${dimensions}`], { rel: 1e-3, abs: 0 });
  }
});

each("kriging", ({ sigma, L, noiseStd, points, values, query, mean, cov }, near) => {
  const known = kriging({
    correlation: exponential(L),
    sigmaDb: sigma,
    nuggetDb: noiseStd,
    pointsM: points,
    valuesDb: values,
  });
  const { meanDb, sdDb } = known.predict(query);
  query.forEach((a, i) => {
    near(meanDb[i], mean[i]);
    near(sdDb[i] ** 2, cov[i][i]);
    query.forEach((b, j) => near(known.covariance(a, b), cov[i][j]));
  });
});
