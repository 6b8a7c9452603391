import type { PathLossJson } from "@shadowfield/channel";
import { pathLossField } from "@shadowfield/channel/parts";
import {
  booleanField,
  type Field,
  InputError,
  listField,
  numberField,
  orNone,
  withDefault,
} from "@shadowfield/core";
import {
  describeValue,
  fieldError,
  isObject,
  objectField,
  requireObject,
  suggestName,
  textField,
} from "@shadowfield/core/parts";
import { correlationField } from "@shadowfield/correlation/parts";
import { linkMethods, type LinkOptions } from "@shadowfield/links";
import { connectivityExperiment } from "@shadowfield/links/parts";
import { knownParts, linkLossOf } from "@shadowfield/model/parts";
import { readTracks } from "@shadowfield/readings";
import type { Kind } from "./kind.js";

const idField: Field<string> = {
  read: (value, path) => (typeof value === "number" ? String(value) : textField().read(value, path)),
  schema: { type: ["string", "number"] },
};
const pointField = listField(numberField(), { min: 2, max: 3 });
const namedField = objectField({ id: orNone(idField), positionM: pointField });
const nodeField: Field<ReturnType<typeof namedField.read>> = {
  read: (value, path) =>
    Array.isArray(value)
      ? { id: null, positionM: pointField.read(value, path) }
      : namedField.read(value, path),
  schema: { anyOf: [pointField.schema, namedField.schema] },
};

/** The link model checks these itself, since each method has options of its own. */
const shadowingField: Field<Omit<LinkOptions, "seed">> = {
  read(value, path) {
    const given = requireObject(path, value);
    const own = ["seed", "links"].find((key) => key in given);
    if (own) throw new InputError(`${path}.${own} is set by the study. Leave it out.`);
    return given as unknown as LinkOptions;
  },
  schema: {
    type: "object",
    properties: {
      correlation: correlationField.schema,
      sigmaDb: { type: "number" },
      nuggetDb: { type: "number" },
      method: { enum: linkMethods },
    },
  },
};

const scenarioField = objectField({
  nodes: listField(nodeField, { min: 2, max: 5000 }),
  scale: withDefault(numberField({ above: 0 }), 1),
  shadowing: shadowingField,
  pathLoss: {
    read: (value: unknown, path: string) =>
      linkLossOf({ pathLoss: requireObject(path, value) as unknown as PathLossJson }),
    schema: pathLossField.schema,
  },
  powerDbm: withDefault(numberField(), 0),
  sensitivityDbm: numberField(),
  routes: orNone(listField(listField(idField, { min: 2, max: 2 }))),
  forwardOnly: withDefault(booleanField(), false),
});

export const kind: Kind = {
  scenarioSchema: scenarioField.schema,
  quantities: {
    route_failure: "No route from",
    connected: "All nodes connected",
    largest_part: "Share in the largest part",
    isolated: "Share of isolated nodes",
    mean_degree: "Neighbours of a node",
  },
  questions: {},
  withModel(scenario, model) {
    const { pathLoss = scenario.pathLoss, ...shadowing } = knownParts(model);
    const method = model.linkMethod && { method: model.linkMethod, normalize: true };
    return {
      ...scenario,
      pathLoss,
      shadowing: { ...(isObject(scenario.shadowing) && scenario.shadowing), ...shadowing, ...method },
    };
  },
  async readPositions(bytes, { receiverM, receiverDeg, ...options }) {
    if (receiverM ?? receiverDeg)
      throw fieldError(
        `positions.${receiverM ? "receiverM" : "receiverDeg"}`,
        "does not apply: a network has no one receiver. Leave it out.",
      );
    const { source, tracks, warnings } = await readTracks(bytes, options);
    if (tracks[0].timesS)
      throw new InputError(
        `${source} has times, and a study takes nodes that stand still. Keep one instant.`,
      );
    return { fields: { nodes: tracks.map(({ id, pointsM }) => ({ id, positionM: pointsM[0] })) }, warnings };
  },
  experiment({ scenario, seed }) {
    const { nodes, scale, shadowing, pathLoss, powerDbm, sensitivityDbm, routes, forwardOnly } =
      scenarioField.read(scenario, "");
    const ids = nodes.map(({ id }, i) => id ?? String(i + 1));
    const repeated = ids.find((id, i) => ids.indexOf(id) < i);
    if (repeated !== undefined)
      throw new InputError(`nodes holds the id ${describeValue(repeated)} twice. Rename one.`);
    function indexOf(id: string): number {
      if (ids.includes(id)) return ids.indexOf(id);
      throw new InputError(
        `routes names ${describeValue(id)}, which is no node. ${suggestName(id, ids.slice(0, 30))}`,
      );
    }
    const dimensions = new Set(nodes.map(({ positionM }) => positionM[2] ?? 0)).size === 1 ? 2 : 3;
    return connectivityExperiment({
      nodes: nodes.map(({ positionM: [x, y, z = 0] }, i) => ({
        id: ids[i],
        positionM: [scale * x, scale * y, z].slice(0, dimensions),
      })),
      shadowing: { dimensions, ...shadowing },
      marginDb: (distanceM) => powerDbm - pathLoss.lossDb(distanceM) - sensitivityDbm,
      routes: routes?.map(([from, to]) => [indexOf(from), indexOf(to)]),
      forwardOnly,
      seed,
    });
  },
};
