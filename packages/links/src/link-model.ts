import { booleanField, choiceField, freshSeed, InputError, orNone, withDefault } from "@shadowfield/core";
import { fieldError, hashedNoise, objectField, requireObject } from "@shadowfield/core/parts";
import {
  dimensionsField,
  isSamePoint,
  shadowingFields,
  spreadsOf,
  stationaryModel,
} from "@shadowfield/fields/parts";
import type { WithModel } from "@shadowfield/model";
import type { Link, LinkMethod, LinkModel, LinkOptions } from "./api.js";
import { type Ends, readLink, readLinks, requireLinks } from "./ends.js";
import type { Method } from "./method.js";
import * as catalogue from "./methods/index.js";
import { withLinkModel } from "./model-options.js";

const methods: readonly Method[] = Object.values(catalogue);

/** The names of all the methods. */
export const linkMethods: readonly LinkMethod[] = Object.freeze(methods.map(({ name }) => name).sort());

const nameField = withDefault(choiceField(linkMethods), "sinusoids");
const commonField = objectField({
  ...shadowingFields,
  method: nameField,
  normalize: orNone(booleanField()),
  dimensions: dimensionsField,
});

export const methodNamed = (name: unknown) =>
  methods.find((method) => method.name === nameField.read(name ?? "sinusoids", "method")) as Method;

function readOptions(options: LinkOptions) {
  const given = Object.entries(requireObject("", options)).filter(([, value]) => value !== undefined);
  const method = methodNamed(options.method);
  const isOwn = ([key]: [string, unknown]) => method.optionNames.includes(key);
  const [stray] =
    given.find(
      (entry) => !isOwn(entry) && methods.some(({ optionNames }) => optionNames.includes(entry[0])),
    ) ?? [];
  if (stray) throw fieldError(stray, `does not apply to the method "${method.name}". Leave it out.`);
  const common = commonField.read(Object.fromEntries(given.filter((entry) => !isOwn(entry))), "");
  if (method.isPlanar && common.dimensions === 3)
    throw new InputError(
      `The method "${method.name}" lies in a plane. Drop the heights, or use the method "sinusoids".`,
    );
  return { ...common, method, own: Object.fromEntries(given.filter(isOwn)) };
}

/** Links at a time, which bounds the memory beside the result. */
const BATCH = 4096;

/**
 * Shadowing between any two nodes. The default method is reciprocal, has the variance `sigmaDb`² at every length, and
 * lets each link of a moving node change in its own way.
 * @example
 * const links = linkModel({ correlation: { kind: "exponential", decorrelationM: 20 }, sigmaDb: 8, seed: 1 });
 * links.at([0, 0], [100, 30]) === links.at([100, 30], [0, 0]); // true
 */
export function linkModel(options: LinkOptions | WithModel<LinkOptions>): LinkModel {
  const { correlation, sigmaDb, nuggetDb, dimensions, method, own, repair, ...given } = readOptions(
    withLinkModel(options),
  );
  const seed = given.seed ?? freshSeed();
  const stationary = stationaryModel(correlation, dimensions, repair);
  const { correlatedDb, whiteDb } = spreadsOf(stationary, sigmaDb, nuggetDb);
  const rules = { ...method, dimensions };
  const process = method.build({ stationary, dimensions, seed, rules }, own);
  const white = whiteDb > 0 ? hashedNoise(seed, "link nugget") : undefined;
  const normalizes = given.normalize ?? method.normalizes;
  const scaleOf = (link: Ends) =>
    correlatedDb *
    (normalizes ? 1 / Math.sqrt(process.covariance(link, link)) : (process.publishedScale?.(link) ?? 1));

  function valuesOf(links: readonly Ends[]): Float64Array {
    // Adding 0 turns the −0 of a link of no variance into 0.
    return process
      .sample(links)
      .map(
        (value, i) =>
          scaleOf(links[i]) * value +
          (white ? whiteDb * white.normalAt([...links[i].from, ...links[i].to]) : 0),
      );
  }

  function sample(links: readonly Link[]): Float64Array {
    const values = new Float64Array(requireLinks(links).length);
    for (let first = 0; first < links.length; first += BATCH)
      values.set(
        valuesOf(
          links.slice(first, first + BATCH).map((link, i) => readLink(`links[${first + i}]`, link, rules)),
        ),
        first,
      );
    return values;
  }

  const whiteBetween = (a: Ends, b: Ends) =>
    white && isSamePoint(a.from, b.from) && isSamePoint(a.to, b.to) ? whiteDb ** 2 : 0;

  function covariance(first: Link, second: Link): number {
    const a = readLink("first", first, rules);
    const b = second === first ? a : readLink("second", second, rules);
    return scaleOf(a) * scaleOf(b) * process.covariance(a, b) + whiteBetween(a, b);
  }

  function covarianceMatrix(wanted: readonly Link[]) {
    const links = readLinks(wanted, rules);
    const scales = Float64Array.from(links, scaleOf);
    const among = process.covarianceAmong?.(links) ?? ((i, j) => process.covariance(links[i], links[j]));
    return {
      size: links.length,
      entry: (i: number, j: number) => scales[i] * scales[j] * among(i, j) + whiteBetween(links[i], links[j]),
    };
  }

  return Object.freeze({
    method: method.name,
    seed,
    reciprocal: method.reciprocal,
    at: (from, to) => valuesOf([readLink("The link", [from, to], rules)])[0],
    sample,
    covariance,
    covarianceMatrix,
    reliableLengthM: process.reliableLengthM ?? Infinity,
    warnings: [...stationary.warnings, ...process.warnings],
  } satisfies LinkModel);
}

/** Every pair of the nodes by their indices: once if `reciprocal`, and otherwise in both directions. */
export function* nodePairs(count: number, reciprocal: boolean): Generator<[from: number, to: number]> {
  for (let from = 0; from < count; from++)
    for (let to = reciprocal ? from + 1 : 0; to < count; to++) if (to !== from) yield [from, to];
}
