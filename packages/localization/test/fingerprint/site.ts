import { randomStreams } from "@shadowfield/core";
import { shadowField } from "@shadowfield/fields";

/** A 40 m square with transmitters under correlated shadowing. */
export function simulatedSite(
  seed,
  { transmitters = 8, sigmaDb = 5, noiseDb = 2, decorrelationM = 8, sensitivityDbm = -Infinity } = {},
) {
  const random = randomStreams(seed, "site").at(0);
  const anywhere = () => [40 * random.uniform(), 40 * random.uniform()];
  const sources = Array.from({ length: transmitters }, (_, k) => ({
    at: anywhere(),
    field: shadowField({
      correlation: { kind: "exponential", decorrelationM },
      sigmaDb,
      sinusoids: 128,
      seed: `${seed} ${k}`,
    }),
  }));
  function scansAt(pointsM) {
    const shadows = sources.map(({ field }) => field.sample(pointsM));
    const rssDbm = pointsM.map(([x, y], i) =>
      sources.map(({ at }, k) => {
        const level =
          -40 -
          30 * Math.log10(Math.hypot(x - at[0], y - at[1], 2)) +
          shadows[k][i] +
          noiseDb * random.normal();
        return level < sensitivityDbm ? null : level;
      }),
    );
    return { pointsM, rssDbm };
  }
  return {
    scansAt,
    scattered: (count) => scansAt(Array.from({ length: count }, anywhere)),
    gridded: (side, repeats = 1) =>
      scansAt(
        Array.from({ length: repeats * side * side }, (_, k) =>
          [k % side, Math.floor(k / side) % side].map((i) => (40 * i) / (side - 1)),
        ),
      ),
  };
}
