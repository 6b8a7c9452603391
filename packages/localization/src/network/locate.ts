import { listField, numberField, orNone, type Point } from "@shadowfield/core";
import { fieldError, objectField } from "@shadowfield/core/parts";
import type { Fix } from "../api.js";
import { fixOf } from "../ellipse.js";
import { flagsWhere } from "../flags.js";
import { positionField } from "../geometry.js";
import { componentsOf } from "../graphs/paths.js";
import type { NetworkCalibration, NetworkFix, NetworkOptions } from "./api.js";
import { hinges, rangesDisagree } from "./diagnosis.js";
import type { Estimate } from "./estimate.js";
import { GRAPH_METHODS } from "./graph-methods.js";
import { isLeastSquares, leastSquaresEstimate } from "./least-squares.js";
import { coordinatesOf, type Network, networkOf, optionsField } from "./network.js";
import { posteriorEstimate } from "./posterior/estimate.js";

const UNCALIBRATED: NetworkCalibration = {
  powerDbm: null,
  exponent: null,
  sigmaDb: null,
  nuggetDb: null,
  correlation: null,
  gainSigmaDb: null,
  rangeSigmaM: null,
  bearingSigmaDeg: null,
};

function estimateOf(network: Network): Estimate {
  const { method, linkCovariance } = network.options;
  if (linkCovariance && method !== "rss-correlated")
    throw fieldError(
      "linkCovariance",
      'is for the method "rss-correlated". Choose that, or give the channel a correlation.',
    );
  if (network.unknown === 0) return { placement: [], links: [] };
  if (method === "auto") return posteriorEstimate(network);
  return isLeastSquares(method) ? leastSquaresEstimate(network, method) : GRAPH_METHODS[method](network);
}

/** The nodes that the method's own links do not join to an anchor. It may use fewer than all the readings. */
function adrift({ size, unknown }: Network, { links }: Estimate): Set<number> {
  return new Set(
    links.length === 0
      ? []
      : componentsOf(size, links)
          .filter((part) => part.every((node) => node < unknown))
          .flat(),
  );
}

/**
 * Locates the nodes of a network from readings among them and a few anchors, in a plane or in space. The default
 * method needs nothing else: it takes signal strengths, ranges, bearings or bare connectivity, and calibrates itself.
 * Sources of the named methods: Patwari et al. (2001, 2003, 2005) and Agrawal (2012).
 * @example
 * const anchors = [[0, 0], [10, 0], [0, 10]].map((positionM, id) => ({ id, positionM }));
 * const readings = [5, 8.06226, 6.7082].map((rangeM, b) => ({ a: "tag", b, rangeM }));
 * locateNetwork({ anchors, readings }).nodes[0].positionM; // [3, 4]
 */
export function locateNetwork(options: NetworkOptions): NetworkFix {
  const network = networkOf(optionsField.read(options, ""));
  const estimate = estimateOf(network);
  const { placement, outliers = [], converged = true } = estimate;
  const coordinates = coordinatesOf(
    network,
    placement.map((point) => point ?? []),
  );
  const hinged = hinges(network, coordinates, estimate.links, estimate.bearings ?? []);
  const disagree = estimate.fitted ? rangesDisagree(network, estimate.fitted, new Set(outliers)) : [];
  const lost = adrift(network, estimate);
  return {
    nodes: network.wanted.map(({ id, node }) => {
      const point = lost.has(node) ? null : placement[node];
      if (!point) return { id, ...fixOf(null, null, ["disconnected"]), gainDb: null };
      const flags = flagsWhere({
        ...estimate.conditions?.[node],
        ...hinged[node],
        inconsistent: disagree[node],
        "not-converged": !converged,
      });
      const positionM = point.map((value, k) => value + network.originM[k]);
      return {
        id,
        ...fixOf(positionM, estimate.covariances?.[node] ?? null, flags),
        gainDb: estimate.gainsDb?.[node] ?? null,
      };
    }),
    calibration: { ...UNCALIBRATED, ...estimate.calibration },
    outliers,
    cost: estimate.cost ?? null,
    converged,
    warnings: [...network.warnings, ...(estimate.warnings ?? [])],
  };
}

/** Ranges from known positions to one unknown. */
export interface TrilaterationOptions {
  /** In a plane or in space. */
  readonly anchorsM: readonly Point[];
  /** One for each anchor. */
  readonly rangesM: readonly number[];
  /** The spread of a range. Default: estimated from what the fit leaves. */
  readonly rangeSigmaM?: number | null;
}

/**
 * The position whose distances to the anchors best match the ranges, by least squares. Circles that do not meet are
 * flagged `inconsistent`, and anchors on one line `mirror-ambiguity`. Source: Patwari et al. (2003), equation 14.
 * @example
 * trilaterate({ anchorsM: [[0, 0], [10, 0], [0, 10]], rangesM: [5, 8.06226, 6.7082] }).positionM; // [3, 4]
 */
export function trilaterate(options: TrilaterationOptions): Fix {
  const { anchorsM, rangesM, rangeSigmaM } = objectField({
    anchorsM: listField(positionField, { min: 1 }),
    rangesM: listField(numberField({ min: -1e9, max: 1e9 })),
    rangeSigmaM: orNone(numberField({ above: 0 })),
  }).read(options, "");
  if (rangesM.length !== anchorsM.length)
    throw fieldError("rangesM", `holds ${rangesM.length} values, but there are ${anchorsM.length} anchors.`);
  const [{ positionM, covarianceM2, ellipse, flags }] = locateNetwork({
    method: "toa",
    anchors: anchorsM.map((positionM, id) => ({ id, positionM })),
    readings: rangesM.map((rangeM, b) => ({ a: "node", b, rangeM })),
    rangeSigmaM,
  }).nodes;
  return { positionM, covarianceM2, ellipse, flags };
}
