import { fadingField } from "@shadowfield/channel/parts";
import { booleanField, choiceField, listField, numberField, orNone, withDefault } from "@shadowfield/core";
import {
  fieldError,
  type JsonRecord,
  objectField,
  requireNumber,
  requireObject,
  withoutUndefined,
} from "@shadowfield/core/parts";
import { correlationField } from "@shadowfield/correlation/parts";
import { channelModelField, exponentOf, knownParts } from "@shadowfield/model/parts";
import type { CellularScenario, ModelCellularScenario } from "./api.js";
import {
  type Cell,
  cellsWithin,
  type Place,
  reuseStep,
  sharesChannel,
  siteOf,
  squareBetween,
} from "./hexagons.js";

const MAX_RINGS = 12;
const pairField = (range = {}) => listField(numberField(range), { min: 2, max: 2 });

/** Reads a cellular scenario, and holds the schema of its JSON. */
export const scenarioField = objectField({
  link: withDefault(choiceField(["downlink", "uplink"]), "downlink"),
  rings: orNone(numberField({ integer: true, min: 1, max: MAX_RINGS })),
  reuse: orNone(numberField({ integer: true, min: 1, max: 100 })),
  cells: orNone(listField(pairField({ integer: true, min: -1000, max: 1000 }), { min: 1, max: 500 })),
  exponent: numberField({ above: 0, max: 10, remedy: "It is 2 in free space, and 3 to 5 in towns." }),
  sigmaDb: numberField({ min: 0, max: 30 }),
  activity: withDefault(numberField({ above: 0, max: 1 }), 1),
  fading: orNone(fadingField),
  powerControl: withDefault(booleanField(), false),
  controlErrorDb: withDefault(numberField({ min: 0, max: 30 }), 1),
  cellRadiusM: withDefault(numberField({ above: 0 }), 500),
  userM: orNone(pairField()),
  correlation: orNone(correlationField),
  association: withDefault(choiceField(["nearest", "best"]), "nearest"),
});

function coChannelCells(rings: number, reuse: number): Cell[] {
  const step = reuseStep(reuse);
  if (!step)
    throw fieldError(
      "reuse",
      `cannot be ${reuse}: hexagons form clusters of 1, 3, 4, 7, 9, 12, 13, 16, 19, … cells.`,
    );
  const cells = cellsWithin(rings).filter((cell, k) => k > 0 && sharesChannel(cell, step));
  if (cells.length > 0) return cells;
  throw fieldError(
    "rings",
    `must be at least ${step[0] + step[1]} to reach a cell on the same channel at a reuse of ${reuse}, but is ${rings}.`,
  );
}

/** The scenario with the parts that its `model` knows, if it has one. The nugget becomes a part of the correlation. */
export function withCellularModel(input: unknown): JsonRecord {
  const { model: given, ...scenario } = requireObject("", input);
  if (given === undefined) return scenario;
  const model = channelModelField.read(given, "model");
  const { correlation, nuggetDb = 0, sigmaDb: correlatedDb } = { ...scenario, ...knownParts(model) };
  const sigmaDb = Math.hypot(requireNumber("sigmaDb", correlatedDb), nuggetDb);
  return {
    ...scenario,
    ...withoutUndefined({ exponent: exponentOf(model) }),
    sigmaDb,
    correlation:
      correlation && nuggetDb > 0
        ? { kind: "nugget", model: correlation, share: (nuggetDb / sigmaDb) ** 2 }
        : correlation,
  };
}

/** A checked scenario, in units of the cell radius. */
export function readNetwork(scenario: CellularScenario | ModelCellularScenario) {
  const {
    rings,
    reuse,
    cells: listed,
    userM,
    ...given
  } = scenarioField.read(withCellularModel(scenario), "");
  if (listed && (rings ?? reuse))
    throw fieldError("cells", "names the interferers itself. Leave out rings and reuse.");
  const cells = (listed as Cell[] | null) ?? coChannelCells(rings ?? 3, reuse ?? 1);
  if (new Set(["0,0", ...cells.map(String)]).size <= cells.length)
    throw fieldError("cells", "must be distinct, and leave out [0, 0], which is the cell studied.");
  const user = userM && (userM.map((x) => x / given.cellRadiusM) as unknown as Place);
  if (user) {
    const own = squareBetween(user, [0, 0]);
    if (own === 0 || cellsWithin(1).some((cell) => squareBetween(user, siteOf(cell)) < own - 1e-3))
      throw fieldError(
        "userM",
        `must lie in the cell, whose radius is ${given.cellRadiusM} m, and not on its site.`,
      );
  }
  const anyActive = -Math.expm1(cells.length * Math.log1p(-given.activity));
  return { ...given, cells, user, anyActive };
}

export type Network = ReturnType<typeof readNetwork>;
