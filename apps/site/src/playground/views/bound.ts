import { InputError } from "@shadowfield/core";
import { emitterBound } from "@shadowfield/localization";
import { sampleQuantile } from "@shadowfield/numerics";
import { heatMap } from "@shadowfield/plot";
import { type Form, pairsIn } from "../form.js";
import { cellCenters, fixed, inRows, literal, METRES } from "../format.js";
import type { Request, Result } from "../messages.js";

export const SIDE_M = 1000;
export const MOST_SENSORS = 16;
const CELLS = 100;

export const boundSettings = (form: Form) => ({
  exponent: form.range("exponent", "Path loss exponent", { initial: 3.5, min: 2, max: 6, step: 0.1 }),
  sigmaDb: form.range("sigmaDb", "Spread (dB)", { initial: 6, min: 1, max: 14, step: 0.5 }),
  decorrelationM: form.range("decorrelationM", "Decorrelation (m)", {
    initial: 200,
    min: 0,
    max: 2000,
    step: 20,
  }),
  powerKnown: form.check("powerKnown", "The emitter's power is known", false),
  emitter: pairsIn(form.text("emitter", "Emitter, x,y in metres", "430,560")),
  sensors: pairsIn(form.text("sensors", "Sensors", "150,150 850,200 880,820 200,850 520,400 600,700")),
});

const isOnMap = (point: readonly number[]) => point.every((x) => x >= 0 && x <= SIDE_M);

export function* runBound(form: Form, { widths }: Request): Generator<Result> {
  const { exponent, sigmaDb, decorrelationM, powerKnown, emitter, sensors } = boundSettings(form);
  if (emitter?.length !== 1 || !isOnMap(emitter[0]))
    throw new InputError(`Give the emitter as one pair x,y, each from 0 to ${SIDE_M}.`);
  if (!sensors?.length || sensors.length > MOST_SENSORS || !sensors.every(isOnMap))
    throw new InputError(`Give 1 to ${MOST_SENSORS} sensors as pairs x,y, each from 0 to ${SIDE_M}.`);
  if (new Set(sensors.map(String)).size < sensors.length)
    throw new InputError("Two sensors are on one spot. Move either.");
  const correlation = decorrelationM > 0 && { correlation: { kind: "exponential", decorrelationM } };
  const channel = { exponent, sigmaDb, ...correlation };
  const bound = emitterBound({ sensorsM: sensors, channel, powerKnown });
  const { rmsM, ellipse, singular } = bound.at(emitter[0]);
  const independentM = emitterBound({ sensorsM: sensors, channel: { exponent, sigmaDb }, powerKnown }).at(
    emitter[0],
  ).rmsM;

  const edges = [0, SIDE_M] as const;
  const mapM = cellCenters(edges, CELLS).map((point) => bound.at(point).rmsM);
  const finiteM = mapM.filter((value) => value !== null);
  // The bound soars outside the sensors, so its largest value would leave the rest one colour.
  const topM = finiteM.length > 0 ? Number((2 * sampleQuantile(finiteM, 0.4)).toPrecision(1)) : 1;
  const svg = heatMap({
    title: "The least RMS error at each spot",
    subtitle: `The brightest is ${topM} m or more.`,
    ...METRES,
    valueLabel: "Bound (m)",
    rows: inRows(mapM, CELLS),
    xEdges: edges,
    yEdges: edges,
    range: [0, topM],
    width: widths.whole,
  });
  const metres = (label: string, value?: number | null) =>
    value ? [[label, `${fixed(value)} m`] as const] : [];
  yield {
    headline:
      rmsM === null ? "No bound is finite here" : `No unbiased estimate beats ${fixed(rmsM, 0)} m RMS`,
    tone: singular ? "bad" : undefined,
    text:
      singular === "geometry"
        ? "The sensors leave a direction unmeasured. Add one, or take them out of line."
        : singular
          ? "A sensor is on the emitter. Move either."
          : `For the emitter at (${emitter[0].join(", ")}), heard by ${sensors.length} sensors. The ellipse holds 95 % of the best estimates.`,
    figures: [{ svg, description: "A map of the bound over a square kilometre." }],
    ellipse,
    facts: [
      ...metres("Bound", rmsM),
      ...metres("If independent", independentM),
      ...metres("Ellipse, long half-axis", ellipse?.semiMajorM),
      ...metres("Ellipse, short half-axis", ellipse?.semiMinorM),
    ],
    code: `import { emitterBound } from "@shadowfield/localization";

const sensorsM = ${literal(sensors)};
const given = ${literal(channel)};
for (const channel of [given, { ...given, correlation: null }]) {
  const { rmsM, ellipse } = emitterBound({ sensorsM, channel, powerKnown: ${powerKnown} }).at(${literal(emitter[0])});
  console.log(rmsM, ellipse);
}`,
  };
}
