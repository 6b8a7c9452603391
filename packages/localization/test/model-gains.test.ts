import { expect, it } from "vitest";
import { locateEmitter } from "../src/index.js";

const sensorsM = [[0, 0], [200, 0], [200, 200], [0, 200], [100, 60], [60, 140]]; // prettier-ignore
const gainsDb = [0, 12, -10, 8, -6, 3];
const sensorIds = sensorsM.map((_, k) => `s${k}`);
const rssDbm = sensorsM.map(([x, y], k) => gainsDb[k] - 30 * Math.log10(Math.hypot(x - 70, y - 80)));
const modelWith = (placed) => ({
  pathLoss: { kind: "log-distance", exponent: 3 },
  sigmaDb: 0.5,
  transmitters: sensorIds
    .map((id, k) => ({ id, positionM: placed ? sensorsM[k] : null, powerDbm: gainsDb[k] }))
    .reverse(),
});

it.each([
  ["id", { sensorIds, channel: modelWith(false) }],
  ["position", { channel: modelWith(true) }],
])("takes the sensors' gains from the model, by %s", (_, setup) => {
  const [xM, yM] = locateEmitter({ sensorsM, rssDbm, ...setup }).positionM;
  expect(Math.hypot(xM - 70, yM - 80)).toBeLessThan(1);
});
