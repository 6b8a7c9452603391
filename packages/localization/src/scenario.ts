// What a Monte Carlo run of an estimator simulates.
import {
  booleanField,
  choiceField,
  type Field,
  listField,
  numberField,
  orNone,
  type Point,
  withDefault,
} from "@shadowfield/core";
import { isList, objectField, requireObject } from "@shadowfield/core/parts";
import type { Region } from "./api.js";
import { channelField, type RssChannel } from "./channel.js";
import type { EmitterMethod } from "./emitter/api.js";
import { emitterMethodField } from "./emitter/locate.js";
import { regionField } from "./geometry.js";
import type { NetworkMethod } from "./network/api.js";
import { networkMethodField } from "./network/network.js";

/** Positions `[x, y]`, or how many to scatter evenly over the region, anew in each trial. */
export type Scatter = number | readonly Point[];

/** An emitter of unknown power among sensors. */
export interface EmitterScenario {
  readonly kind: "emitter";
  /** Where things are scattered, and the emitter is searched for. */
  readonly region: Region;
  /** Their number or their positions. */
  readonly sensors: Scatter;
  /** Default: anywhere in the region. */
  readonly emitterM?: Point | null;
  /** The true channel. With a `powerDbm`, the power is known. */
  readonly channel: RssChannel;
  /** Default `"auto"`. */
  readonly method?: EmitterMethod;
  /** Whether the estimator is told the channel. Default true. */
  readonly calibrated?: boolean;
}

/** A network, with one reading of each given kind on each link. */
export interface NetworkScenario {
  readonly kind: "network";
  /** Where things are scattered. */
  readonly region: Region;
  /** Their number or their positions. */
  readonly nodes: Scatter;
  /** Default: the region's corners. */
  readonly anchors?: Scatter | null;
  /** The longest link. Default: all pairs are linked. */
  readonly maxLengthM?: number | null;
  /** For signal strength: the true channel. */
  readonly channel?: RssChannel | null;
  /** For ranges: their spread. */
  readonly rangeSigmaM?: number | null;
  /** For bearings: their spread. */
  readonly bearingSigmaDeg?: number | null;
  /** Default `"auto"`. */
  readonly method?: NetworkMethod;
  /** Whether the estimator is told the channel and the spreads. Default true. */
  readonly calibrated?: boolean;
}

/** What {@link localizationTrials} simulates. */
export type LocalizationScenario = EmitterScenario | NetworkScenario;

const point = listField(numberField({ min: -1e9, max: 1e9 }), { min: 2, max: 2 });
const [points, count] = [listField(point, { min: 1 }), numberField({ integer: true, min: 1, max: 2000 })];
const scatter: Field<Scatter> = {
  schema: { anyOf: [count.schema, points.schema] },
  read: (value, path) => (isList(value) ? points : count).read(value, path),
};
/** Checked, and kept as it was written. */
const channel: Field<RssChannel> = {
  schema: channelField.schema,
  read: (value, path) => (channelField.read(value, path), value as RssChannel),
};
const positive = orNone(numberField({ above: 0 }));
const shared = { region: regionField, calibrated: withDefault(booleanField(), true) };

const FIELDS = {
  emitter: objectField<EmitterScenario>({
    kind: choiceField(["emitter"]),
    ...shared,
    sensors: scatter,
    emitterM: orNone(point),
    channel,
    method: emitterMethodField,
  }),
  network: objectField<NetworkScenario>({
    kind: choiceField(["network"]),
    ...shared,
    nodes: scatter,
    anchors: orNone(scatter),
    maxLengthM: positive,
    channel: orNone(channel),
    rangeSigmaM: positive,
    bearingSigmaDeg: positive,
    method: networkMethodField,
  }),
};

/** Checks a scenario and fills in its defaults, and holds the schema of its JSON. */
export const localizationScenarioField: Field<Required<EmitterScenario> | Required<NetworkScenario>> = {
  schema: { anyOf: [FIELDS.emitter.schema, FIELDS.network.schema] },
  read: (value, path) =>
    FIELDS[
      choiceField(["emitter", "network"]).read(
        requireObject(path, value).kind,
        path ? `${path}.kind` : "kind",
      )
    ].read(value, path),
};
