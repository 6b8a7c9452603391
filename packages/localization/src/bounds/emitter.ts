import { booleanField, withDefault } from "@shadowfield/core";
import { objectField } from "@shadowfield/core/parts";
import { inverseOf, isFlattened, leadingBlock, traceOf } from "../algebra/small.js";
import { channelField, needed, totalSpreadDb } from "../channel.js";
import { errorEllipse } from "../ellipse.js";
import {
  precisionOf,
  sensorCovariance,
  sensorFields,
  Sensors,
  weightedProducts,
} from "../emitter/sensors.js";
import { positionField } from "../geometry.js";
import type { EmitterBound, EmitterBoundOptions } from "./api.js";

const optionsField = objectField({
  ...sensorFields,
  channel: channelField,
  powerKnown: withDefault(booleanField(), false),
});

const NO_BOUND = { rmsM: null, covarianceM2: null, ellipse: null, powerSdDb: null, gdopM: null };

/**
 * The Cramér-Rao bound on the position of an emitter from the signal strength at fixed sensors. Correlation between
 * them can raise it or lower it. Source: Taylor (2013), equations 5.37 to 5.39.
 * @example
 * const sensorsM = [[0, 0], [1000, 0], [1000, 1000], [0, 1000]];
 * emitterBound({ sensorsM, channel: { exponent: 4, sigmaDb: 8 } }).at([500, 500]).rmsM; // 325.6
 */
export function emitterBound(options: EmitterBoundOptions): EmitterBound {
  const { sensorsM, heightM, sigmasDb, channel, powerKnown } = optionsField.read(options, "");
  const sensors = new Sensors(sensorsM, heightM);
  const loss = needed(channel.loss, "exponent", "the bound");
  const spreadDb = sigmasDb ? null : needed(totalSpreadDb(channel), "sigmaDb", "the bound");
  const { weights } = precisionOf(sensorCovariance(sensors, channel, sigmasDb));
  const byPower = powerKnown ? [] : [new Float64Array(sensors.count).fill(1)];
  return {
    at(given) {
      const positionM = positionField.read(given, "positionM");
      if (sensors.isOnOne(positionM)) return { singular: "sensor-on-emitter", ...NO_BOUND, fisher: null };
      const fisher = weightedProducts(weights, [...sensors.gradients(loss, positionM), ...byPower]);
      const inverse = isFlattened(leadingBlock(fisher, 2)) ? null : inverseOf(fisher);
      if (!inverse) return { singular: "geometry", ...NO_BOUND, fisher };
      const covarianceM2 = leadingBlock(inverse, 2);
      const rmsM = Math.sqrt(traceOf(covarianceM2));
      return {
        singular: null,
        rmsM,
        covarianceM2,
        ellipse: errorEllipse(covarianceM2),
        powerSdDb: powerKnown ? null : Math.sqrt(inverse[2][2]),
        gdopM: spreadDb && channel.exponent && (rmsM * channel.exponent) / spreadDb,
        fisher,
      };
    },
  };
}
