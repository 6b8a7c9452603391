import { expect, it } from "vitest";
import * as channel from "../src/index.js";
import reference from "./vectors/reference.json";

const squares = (values) => values.reduce((sum, value) => sum + value * value, 0);

/** For each section, our results under the reference's names. */
const SECTIONS = {
  closeInFit({ distanceM, pathLossDb, frequencyHz, d0M }) {
    const { floating, ...fit } = channel.fitCloseIn({
      distancesM: distanceM,
      lossesDb: pathLossDb,
      frequencyHz,
      referenceM: d0M,
    });
    return {
      ...fit,
      sse: squares(fit.residualsDb),
      floatingLossAt1mDb: floating.referenceLossDb,
      floatingExponent: floating.exponent,
      floatingSigmaDb: floating.sigmaDb,
      bestD0M: fit.bestReferenceM,
    };
  },
  delayRegression({ meanDelayNs, rmsDelayNs }) {
    const line = channel.fitDelaySpread({ meanDelaysNs: meanDelayNs, rmsDelaysNs: rmsDelayNs });
    return { ...line, interceptNs: line.intercept, rmsResidualNs: line.rmsResidual };
  },
  delayProfile({ delayNs, powerDb, windowDb }) {
    const found = channel.delayStatistics({ delaysNs: delayNs, profilesDb: powerDb, windowDb });
    return { ...found, rmsMinNs: found.minRmsDelayNs, rmsMaxNs: found.maxRmsDelayNs };
  },
  sounder: ({ length, chipNs, paths, delayNs }) => ({
    power: channel.sounder({ length, chipNs }).profile(
      paths.map(([amplitude, phaseRad, delayNs]) => ({ amplitude, phaseRad, delayNs })),
      delayNs,
    ),
  }),
  raySpread({ angleRad, power }) {
    const { spreadSquared, fadingRates } = channel.raySpread({ anglesRad: angleRad, powers: power });
    return { spreadSq: spreadSquared, rateX: fadingRates[0], rateY: fadingRates[1] };
  },
  ellipticalModel({ rayCount, ...options }) {
    const model = channel.ellipticalModel(options);
    return {
      r: model.lengthRatio,
      pdfAt1Rad: model.density(1),
      maxSpreadSq: model.spreadSquared,
      meanSpreadSq: model.spreadSquaredOf(rayCount),
    };
  },
  aoaModels({ spreadSq, theta0Rad, lagWavelengths }) {
    const models = ["two-ray", "sector", "rice"].map((shape) =>
      channel.angleModel({ shape, spreadSquared: spreadSq, orientationRad: theta0Rad }),
    );
    const [acfTwoRay, acfSector, acfRice] = models.map((model) => model.autocorrelation(lagWavelengths));
    return {
      twoRayAngleRad: models[0].rays[1].angleRad - theta0Rad,
      sectorWidthRad: models[1].diffuse.widthRad,
      riceK: models[2].rays[0].share / models[2].diffuse.share,
      acfTwoRay,
      acfSector,
      acfRice,
    };
  },
  trackRate({ power, ...options }) {
    const by = (method) => channel.fadingRate({ powers: power, method, ...options });
    return {
      fftAsPrinted: by("fft-as-printed"),
      fftDemeaned: by("fft"),
      sincDemeaned: by("sinc"),
      firstDifference: by("difference"),
    };
  },
  transientBias: ({ sigmaDb, stepWavelengths }) => ({
    spreadSqBias: channel.noiseSpreadBias({ noiseDb: sigmaDb, stepWavelengths }),
  }),
  fadingAverage({ model, shape, samples }) {
    const law = channel.fadingStatistics(
      model === "rice" ? { kind: "rician", kFactor: shape } : { kind: model, m: shape },
    );
    const [inDb, inPower] = [law.averagedInDb(samples), law.averagedInPower(samples)];
    return {
      ...law,
      probBelowMinus10Db: law.cdf(-10),
      dbAverageMeanDb: inDb.biasDb,
      dbAverageSdDb: inDb.sdDb,
      linearAverageMeanDb: inPower.biasDb,
      linearAverageSdDb: inPower.sdDb,
    };
  },
  weibull({ beta: shape }) {
    const [inDb, law] = [
      channel.weibullInDb({ shape }),
      channel.fadingStatistics({ kind: "weibull", shape }),
    ];
    return {
      ...inDb,
      ...law.averagedInDb(1),
      scale: 10 ** (inDb.locationDb / 10),
      meanDb: law.averagedInDb(1).biasDb,
      pdfAt0Db: law.pdf(0),
    };
  },
  ranging({ kDbm, d0M, eta, sigmaDb, rssDbm }) {
    const { relativeError, relativeMse, ...range } = channel.estimateRange({
      rssDbm,
      sigmaDb,
      powerDbm: kDbm,
      pathLoss: { kind: "log-distance", exponent: eta, referenceM: d0M },
    });
    return {
      ...range,
      mleM: range.likeliestM,
      minMseM: range.leastErrorM,
      interval95M: [range.lowM, range.highM],
      meanRelError: relativeError.mean,
      sdRelError: relativeError.sd,
      relMseMle: relativeMse.likeliest,
      relMseUnbiased: relativeMse.unbiased,
      relMseMin: relativeMse.leastError,
    };
  },
  rssiInverse({ reading, ...options }) {
    const { levelsDbm, meanDbm } = channel.invertResponse({ ...options, readingDbm: reading });
    return { preimagesDbm: levelsDbm, min: levelsDbm[0], mean: meanDbm, max: levelsDbm.at(-1) };
  },
  nodeOffsets: ({ pairs }) => ({
    offsetDb: channel
      .nodeOffsets(
        pairs.flatMap(([a, b, atB, atA]) => [
          { from: `${a}`, to: `${b}`, rssDbm: atB },
          { from: `${b}`, to: `${a}`, rssDbm: atA },
        ]),
      )
      .map(({ offsetDb }) => offsetDb),
  }),
  multiSlope({ distanceM, rssDbm, breaksM: [referenceM, ...breaksM], invertDbm }) {
    const fit = channel.fitSlopes({ distancesM: distanceM, rssDbm, referenceM, breaksM });
    return {
      ...fit,
      kDbm: fit.referenceDbm,
      eta: fit.exponents,
      sigmaEq23Db: fit.printedSigmaDb,
      rangeM: channel.estimateRange({ rssDbm: invertDbm, pathLoss: fit.pathLoss(), sigmaDb: 1 }).likeliestM,
    };
  },
  sensitivity({ distanceM, rssDbm, d0M: referenceM, thresholdDbm, epsilon }) {
    const fits = ["critical", "truncated", "censored"].map((method) =>
      channel.fitWithSensitivity({
        distancesM: distanceM,
        rssDbm,
        referenceM,
        sensitivityDbm: thresholdDbm,
        lossShare: epsilon,
        method,
      }),
    );
    const naive = channel.fitSlopes({
      distancesM: distanceM.filter((_, i) => rssDbm[i] !== null),
      rssDbm: rssDbm.filter((level) => level !== null),
      referenceM,
    });
    return {
      naive: [naive.referenceDbm, fits[0].naiveExponent, naive.sigmaDb],
      ...Object.fromEntries(fits.map((fit) => [fit.method, [fit.referenceDbm, fit.exponent, fit.sigmaDb]])),
      criticalDistanceM: fits[0].criticalDistanceM,
      criticalKept: fits[0].rows,
    };
  },
  channelAverageVariance({ power, delayNs, offsetMHz }) {
    const over = (offsets) =>
      channel.channelAverageVariance({
        powers: power,
        delaysNs: delayNs,
        offsetsHz: offsets.map((mhz) => 1e6 * mhz),
      });
    return { singleVariance: over([0]), averagedVariance: over(offsetMHz) };
  },
  multiCluster: ({ count, riceK, sigmaDb, delaySpanNs, channelSets }) => ({
    sdDb: channelSets.map(
      (set) =>
        channel.simulateChannelAverage({
          clusters: count,
          kFactor: riceK,
          sigmaDb,
          delaySpanNs,
          offsetsHz: set.map((c) => 5e6 * c),
          seed: 1,
        }).sdDb,
    ),
  }),
};

it.each(
  Object.entries(reference).flatMap(([name, { cases, tolerance }]) =>
    cases.map((given, k) => [name, k, given, tolerance]),
  ),
)("%s %i", (name, _, { input, expected }, { rel, abs }) => {
  const found = SECTIONS[name](input);
  for (const [key, wanted] of Object.entries(expected)) {
    expect([found[key]].flat(), key).toHaveLength([wanted].flat().length);
    [wanted]
      .flat()
      .forEach((want, k) =>
        expect(
          Math.abs([found[key]].flat()[k] - want),
          `${key}: ${found[key]} against ${wanted}`,
        ).toBeLessThanOrEqual(abs + rel * Math.abs(want)),
      );
  }
});
