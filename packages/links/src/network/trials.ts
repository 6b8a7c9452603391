import { childSeed, randomStreams, type Seed } from "@shadowfield/core";
import { fieldError, requireNumber } from "@shadowfield/core/parts";
import { readPoint } from "@shadowfield/fields/parts";
import { gaussianSampler, type GaussianSampler, MAX_CHOLESKY_SIZE } from "@shadowfield/linalg";
import type { Link, LinkEnd, LinkModel, LinkOptions } from "../api.js";
import { lengthOf, positionOf } from "../ends.js";
import { linkModel, methodNamed, nodePairs } from "../link-model.js";
import { type Edge, type Graph, type Outcome, outcomeFinder } from "./tally.js";

/** A checked request, less the number of trials. */
export interface Network extends Pick<Graph, "routes" | "forwardOnly"> {
  readonly nodes: readonly LinkEnd[];
  readonly shadowing: LinkOptions;
  readonly marginDb: (distanceM: number, from: number, to: number) => number;
  readonly seed: Seed;
}

/** A margin of this many deviations decides a link: it goes the other way in one trial of 10¹². */
const DECISIVE = 7;
/** Up to this many links, a draw from their factored covariance is the faster. */
const FACTORED_LINKS = 2000;
const MAX_UNCERTAIN_LINKS = 2e6;

/** One direction of a link that may fail. */
interface Gamble {
  readonly link: Link;
  readonly marginDb: number;
  readonly sdDb: number;
}

/** Sorts the links into those that always work, those that never do, and the rest, which alone are simulated. */
function survey(nodes: readonly LinkEnd[], model: LinkModel, marginOf: Network["marginDb"]) {
  const positions = nodes.map((node, i) => readPoint(`nodes[${i}]`, positionOf(node), 3));
  const ends = nodes.map((node, i) => ({ id: "id" in node ? node.id : i, positionM: positionOf(node) }));
  const [certain, uncertain, gambles]: [Edge[], Edge[], Gamble[]] = [[], [], []];
  let longestM = 0;
  for (const edge of nodePairs(nodes.length, true)) {
    const distanceM = lengthOf({ from: positions[edge[0]], to: positions[edge[1]] });
    const margins = [edge, edge.toReversed()].map(([from, to]) => marginOf(distanceM, from, to));
    if (margins.some((margin) => typeof margin !== "number" || Number.isNaN(margin)))
      throw fieldError(
        "marginDb",
        `gives ${margins.join(" and ")} between nodes ${edge.join(" and ")}. It must give a number.`,
      );
    const ways = (model.reciprocal ? [edge] : [edge, edge.toReversed()]).map(([from, to], way): Gamble => {
      const link: Link = [ends[from], ends[to]];
      return {
        link,
        marginDb: model.reciprocal ? Math.min(...margins) : margins[way],
        sdDb: Math.sqrt(model.covariance(link, link)),
      };
    });
    if (ways.some(({ marginDb, sdDb }) => marginDb <= -DECISIVE * sdDb)) continue;
    if (ways.every(({ marginDb, sdDb }) => marginDb > DECISIVE * sdDb)) certain.push(edge);
    else {
      uncertain.push(edge);
      requireNumber("The number of links that may or may not work", gambles.push(...ways), {
        max: MAX_UNCERTAIN_LINKS,
        remedy: "Use fewer nodes.",
      });
      longestM = Math.max(longestM, distanceM);
    }
  }
  return { certain, uncertain, gambles, longestM };
}

const tooLongWarning = ({ reliableLengthM }: LinkModel, longestM: number) =>
  `Links reach ${longestM.toFixed(0)} m, and beyond ${reliableLengthM.toFixed(0)} m their shadowing is not close to Gaussian. Use more sinusoids.`;

export function modelOf({ shadowing }: Network, seed: Seed, links: readonly Link[] = []): LinkModel {
  const takesLinks = methodNamed(shadowing.method).optionNames.includes("links");
  return linkModel({ ...shadowing, seed, ...(takesLinks && { links }) });
}

/** The trials of a network. Each depends on the seed and its number alone. */
export function networkTrials(network: Network) {
  const { nodes, shadowing, marginDb, routes, forwardOnly, seed } = network;
  const model = modelOf(network, seed);
  const { certain, uncertain, gambles, longestM } = survey(nodes, model, marginDb);
  const links = gambles.map(({ link }) => link);
  const isFactored =
    links.length <= (methodNamed(shadowing.method).isSlow ? MAX_CHOLESKY_SIZE : FACTORED_LINKS);
  let sampler: GaussianSampler | undefined;
  const draw = (trial: number) =>
    isFactored
      ? (sampler ??= gaussianSampler({ covariance: model.covarianceMatrix(links), seed })).draw(trial)
      : modelOf(network, childSeed(seed, `trial ${trial}`), links).sample(links);
  const streams = randomStreams(seed, "independent links");
  const outcomeOf = outcomeFinder({ nodes: nodes.length, certain, uncertain, routes, forwardOnly });
  const ways = model.reciprocal ? 1 : 2;
  const worksUnder = (shadowingDb: ArrayLike<number>) => (edge: number) =>
    gambles[ways * edge].marginDb + shadowingDb[ways * edge] > 0 &&
    (ways === 1 || gambles[2 * edge + 1].marginDb + shadowingDb[2 * edge + 1] > 0);
  const isTooLong = !isFactored && longestM > model.reliableLengthM;
  return {
    isRandom: links.length > 0,
    warnings: [...model.warnings, ...(isTooLong ? [tooLongWarning(model, longestM)] : [])],
    run(trial: number): [correlated: Outcome, independent: Outcome] {
      const random = streams.at(trial);
      const independentDb = gambles.map(({ sdDb }) => sdDb * random.normal());
      return [outcomeOf(worksUnder(draw(trial))), outcomeOf(worksUnder(independentDb))];
    },
  };
}
