import { fitSlopes } from "@shadowfield/channel";
import { InputError, listField, numberField, type Point } from "@shadowfield/core";
import { fieldError, objectField } from "@shadowfield/core/parts";
import { sampleMean } from "@shadowfield/numerics";
import { groupedBy } from "@shadowfield/numerics/parts";
import { distanceBetween, pointField } from "../rows.js";

/** Readings between nodes at known places. Links may be missing; the readings of one link, in either direction, are averaged in dB. */
export interface MeasuredNetwork {
  /** Where each node is. */
  readonly nodesM: readonly Point[];
  /** `a` and `b` are places in `nodesM`. */
  readonly links: readonly { readonly a: number; readonly b: number; readonly rssDbm: number }[];
}

const indexField = numberField({ integer: true, min: 0 });
const networksField = listField(
  objectField({
    nodesM: listField(pointField),
    links: listField(objectField({ a: indexField, b: indexField, rssDbm: numberField() })),
  }),
  { min: 1 },
);

/** Each network's links with their residuals about one line through all of them (Agrawal and Patwari 2009, section V-D). */
export function residualNetworks(given: readonly MeasuredNetwork[]) {
  const networks = networksField.read(given, "networks").map(({ nodesM, links }, n) =>
    [...groupedBy(links, ({ a, b }) => Math.min(a, b) * 2 ** 26 + Math.max(a, b))]
      .sort(([first], [second]) => first - second)
      .map(([, readings]) => {
        const [a, b] = [Math.min, Math.max].map((pick) => pick(readings[0].a, readings[0].b));
        if (b >= nodesM.length)
          throw fieldError(`networks[${n}]`, `has a link to node ${b}, but only ${nodesM.length} nodes.`);
        const ends = [nodesM[a], nodesM[b]] as const;
        if (distanceBetween(...ends) === 0)
          throw new InputError(
            `The nodes of a link lie on one spot, ${ends[0].join(", ")}. Leave that link out.`,
          );
        return {
          a,
          b,
          ends,
          distanceM: distanceBetween(...ends),
          rssDbm: sampleMean(readings.map(({ rssDbm }) => rssDbm)),
        };
      }),
  );
  const all = networks.flat();
  const minDistanceM = all.reduce((least, { distanceM }) => Math.min(least, distanceM), 1);
  const {
    exponents: [exponent],
    referenceDbm,
    residualsDb,
  } = fitSlopes({
    distancesM: all.map(({ distanceM }) => distanceM),
    rssDbm: all.map(({ rssDbm }) => rssDbm),
    referenceM: minDistanceM,
  });
  let next = 0;
  return {
    networks: networks.map((links) => links.map((link) => ({ ...link, residualDb: residualsDb[next++] }))),
    line: {
      exponent,
      referenceLossDb: -referenceDbm - 10 * exponent * Math.log10(minDistanceM),
      referenceM: 1,
      minDistanceM,
    },
    totalDb: Math.sqrt(sampleMean(residualsDb.map((residual) => residual ** 2))),
  };
}

export type ResidualLink = ReturnType<typeof residualNetworks>["networks"][number][number];
