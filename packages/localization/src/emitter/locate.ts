import { choiceField, listField, numberField, orNone, withDefault } from "@shadowfield/core";
import { fieldError, longRunFields, objectField, textField } from "@shadowfield/core/parts";
import { gainsOf } from "@shadowfield/model/parts";
import { channelField, UNKNOWN_CHANNEL } from "../channel.js";
import { boxOf, regionField } from "../geometry.js";
import type { EmitterFix, EmitterFixes, EmitterMethod, EmitterOptions, EmittersOptions } from "./api.js";
import { calibrate, type Calibration, type Emission, MIN_EMISSIONS } from "./calibration.js";
import { closedEstimate, type ClosedMethod } from "./closed-forms.js";
import { searchFix, type SearchMethod } from "./least-squares.js";
import { posteriorFix } from "./posterior.js";
import { bareFix } from "./scene.js";
import { sensorFields, Sensors } from "./sensors.js";

const SEARCHES: readonly SearchMethod[] = ["nlsr", "nlsd", "nlswd", "nlsad", "mler", "range-ls"];
const CLOSED: readonly ClosedMethod[] = ["min-max", "centroid", "threshold-centroid", "range-centroid"];

export const emitterMethodField = withDefault(
  choiceField<EmitterMethod>(["auto", ...SEARCHES, ...CLOSED]),
  "auto",
);

const level = numberField({ min: -300, max: 300 });
const readings = listField(orNone(level));

const setupFields = {
  ...sensorFields,
  sensorIds: orNone(listField(textField())),
  gainsDb: orNone(listField(level)),
  channel: withDefault(channelField, UNKNOWN_CHANNEL),
  region: orNone(regionField),
  method: emitterMethodField,
  thresholdDbm: orNone(level),
};
const oneField = objectField({ ...setupFields, rssDbm: readings });
const manyField = objectField({ ...setupFields, ...longRunFields, rssDbm: listField(readings) });

type Setup = Omit<ReturnType<typeof oneField.read>, "rssDbm">;

const withGains = (setup: Setup): Setup => ({
  ...setup,
  gainsDb: setup.gainsDb ?? gainsOf(setup.channel, setup.sensorsM, setup.sensorIds),
});

function prepared(setup: Setup) {
  const { sensorsM, heightM, sigmasDb, method, thresholdDbm } = setup;
  const all = new Sensors(sensorsM, heightM);
  all.each("sensorIds", setup.sensorIds);
  all.each("gainsDb", setup.gainsDb);
  all.each("sigmasDb", sigmasDb);
  if (thresholdDbm !== null && method !== "threshold-centroid")
    throw fieldError("thresholdDbm", 'is for the method "threshold-centroid". Leave it out.');
  const region = setup.region ?? boxOf(sensorsM, all.sizeM);
  return {
    emissionOf(name: string, rssDbm: readonly (number | null)[]): Emission {
      const heard = all.each(name, rssDbm).flatMap((dbm, sensor) => (dbm === null ? [] : [sensor]));
      const ofHeard = <T>(values: readonly T[]) => heard.map((sensor) => values[sensor]);
      return ({ channel, gainsDb }) =>
        heard.length === 0
          ? null
          : {
              heard,
              scene: {
                sensors:
                  heard.length === all.count ? all : new Sensors(ofHeard(sensorsM), heightM, all.sizeM),
                rssDbm: Float64Array.from(
                  heard,
                  (sensor) => Number(rssDbm[sensor]) - (gainsDb?.[sensor] ?? 0),
                ),
                sigmasDb: sigmasDb && ofHeard(sigmasDb),
                channel,
                region,
                isRegionGiven: setup.region !== null,
              },
            };
    },
    fixOf(emission: Emission, calibration: Calibration): EmitterFix {
      const under = emission(calibration);
      if (!under) return bareFix(null, ["weak-data"]);
      const { scene, heard } = under;
      const isFew = heard.length < 3;
      if (CLOSED.includes(method as ClosedMethod))
        return bareFix(
          closedEstimate(scene, method as ClosedMethod, thresholdDbm),
          isFew ? ["weak-data"] : [],
        );
      if (method !== "auto")
        return heard.length > 1 ? searchFix(scene, method as SearchMethod) : bareFix(null, ["weak-data"]);
      const fix = posteriorFix(scene);
      return { ...fix, outliers: fix.outliers.map((i) => heard[i]) };
    },
  };
}

/**
 * Locates one emitter of unknown power from the signal strength at known sensors. The search is global, and needs no
 * starting point. Source of the named methods: Taylor (2013).
 * @example
 * const sensorsM = [[0, 0], [100, 0], [100, 80], [0, 100], [40, 50], [70, 20]];
 * const rssDbm = sensorsM.map(([x, y]) => -30 * Math.log10(Math.hypot(x - 30, y - 20)));
 * locateEmitter({ sensorsM, rssDbm }).positionM; // [30, 20]
 */
export function locateEmitter(options: EmitterOptions): EmitterFix {
  const { rssDbm, ...given } = oneField.read(options, "");
  const setup = withGains(given);
  const { emissionOf, fixOf } = prepared(setup);
  return fixOf(emissionOf("rssDbm", rssDbm), setup);
}

/**
 * Locates many emissions that the same sensors read. From eight on, the default method first learns from all of them
 * what is not given: the sensors' gains, the exponent and the spread. That needs emissions from many places.
 * @example
 * const sensorsM = [[0, 0], [100, 0], [100, 80], [0, 100], [40, 50]];
 * locateEmitters({ sensorsM, rssDbm: [[-47, -56, -59, -58, -45], [-60, -52, -44, null, -51]] }).fixes.length; // 2
 */
export function locateEmitters(options: EmittersOptions): EmitterFixes {
  const { rssDbm, onProgress, signal, ...given } = manyField.read(options, "");
  const setup = withGains(given);
  const { emissionOf, fixOf } = prepared(setup);
  const emissions = rssDbm.map((row, i) => emissionOf(`rssDbm[${i}]`, row));
  const isOpen = !setup.gainsDb || !setup.channel.loss || setup.channel.sigmaDb === null;
  const calibration =
    setup.method === "auto" && isOpen && emissions.length >= MIN_EMISSIONS
      ? calibrate(emissions, setup.sensorsM.length, setup, { onProgress, signal })
      : setup;
  const fixes = emissions.map((emission, done) => {
    signal?.throwIfAborted();
    onProgress?.({ stage: "locating", done, total: emissions.length });
    return fixOf(emission, calibration);
  });
  return { fixes, gainsDb: calibration.gainsDb };
}
