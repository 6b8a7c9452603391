import { choiceField, type Field, listField, numberField, orNone, withDefault } from "@shadowfield/core";
import { fieldError, isList, longRunFields, objectField, requireNumber } from "@shadowfield/core/parts";
import { type DistanceModel, requireFeasible } from "@shadowfield/correlation";
import { channelModelField, shadowingOf } from "@shadowfield/model/parts";
import { regionField } from "../geometry.js";
import type { FingerprintMethod, FingerprintOptions, KernelSubset } from "./api.js";
import { type Covariance, LEAST_NUGGET } from "./covariance.js";

const OF_MAPS = ["gainSigmaDb", "shadowing", "region"] as const;
const OF_NEIGHBOURS = ["k", "metric", "floorDbm"] as const;
/** The options that only some methods use. */
const USED: Readonly<Record<FingerprintMethod, readonly (keyof FingerprintOptions)[]>> = {
  auto: [...OF_MAPS, ...OF_NEIGHBOURS],
  kriged: OF_MAPS,
  nearest: OF_NEIGHBOURS,
  landmarc: ["k", "floorDbm"],
  gaussian: ["widthDb", "subset", "floorDbm"],
  rbf: ["widthDb", "floorDbm"],
  "sdm-log": ["region", "floorDbm"],
  "sdm-linear": ["region", "floorDbm"],
  "log-distance": ["region"],
};
const METHODS = Object.keys(USED) as FingerprintMethod[];

const subsetField: Field<KernelSubset> = {
  read: (value, path) =>
    isList(value)
      ? listField(numberField({ min: 0, integer: true }), { min: 1 }).read(value, path)
      : objectField({
          size: numberField({ min: 2, integer: true }),
          divergence: choiceField(["least", "greatest"]),
        }).read(value, path),
  schema: {},
};

const shadowingField: Field<Covariance> = {
  read(value, path) {
    const model = channelModelField.read(value, path);
    for (const key of ["sigmaDb", "nuggetDb"] as const)
      requireNumber(`${path}.${key}`, model[key] ?? (key === "nuggetDb" ? 0 : undefined), { max: 100 });
    const { sigmaDb, nuggetDb, correlation } = shadowingOf(model, true);
    if (!("at" in correlation))
      throw fieldError(
        path,
        `has the correlation "${correlation.kind}", but a map with no transmitter's position needs one of distance alone. Leave it out to have one fitted.`,
      );
    requireFeasible(correlation, { dimensions: 2 });
    const varianceDb2 = Math.max(1e-4, sigmaDb ** 2);
    return {
      correlationAt: (distanceM) => (correlation as DistanceModel).at(distanceM),
      siteNugget: LEAST_NUGGET,
      readingNugget: nuggetDb ** 2 / varianceDb2,
      varianceDb2,
    };
  },
  schema: {},
};

const level = numberField({ min: -1000, max: 1000 });
const optionsField = objectField({
  method: withDefault(choiceField(METHODS), "auto"),
  k: orNone(numberField({ min: 1, integer: true })),
  metric: orNone(choiceField(["sorensen", "euclidean", "manhattan"])),
  widthDb: orNone(numberField({ min: 0.001 })),
  subset: orNone(subsetField),
  floorDbm: orNone(level),
  selfDbm: withDefault(level, -33),
  gainSigmaDb: orNone(numberField({ min: 0, max: 100 })),
  shadowing: orNone(shadowingField),
  region: orNone(regionField),
  ...longRunFields,
});

export function readOptions(given: FingerprintOptions) {
  const options = optionsField.read(given, "");
  const idle = Object.values(USED)
    .flat()
    .find((key) => options[key] !== null && !USED[options.method].includes(key));
  if (idle)
    throw fieldError(
      idle,
      `does not apply to the method "${options.method}". Leave it out, or use ${METHODS.filter((method) => USED[method].includes(idle)).join(" or ")}.`,
    );
  return options;
}

export type Options = ReturnType<typeof readOptions>;
