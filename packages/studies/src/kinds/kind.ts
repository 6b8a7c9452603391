import type { JsonSchema, Seed } from "@shadowfield/core";
import type { JsonObject } from "@shadowfield/io";
import type { ChannelModel } from "@shadowfield/model";
import type { Experiment, Questions } from "@shadowfield/numerics/parts";
import type { DeviceOptions } from "@shadowfield/readings";
import type { StudyKind } from "../api.js";

/** All that decides the numbers of one scenario of a study, with the contents of its files in place. It is plain JSON. */
export interface Definition {
  readonly kind: StudyKind;
  readonly scenario: JsonObject;
  readonly options: JsonObject;
  readonly seed: Seed;
  readonly trials: number;
}

/** What a study needs of one kind of simulation. Whatever is left out, a study of that kind refuses. */
export interface Kind {
  readonly scenarioSchema: JsonSchema;
  readonly optionsSchema?: JsonSchema;
  readonly presets?: Readonly<Record<string, object>>;
  /** The names in the table's column `quantity`, with what a plot calls them. */
  readonly quantities: Readonly<Record<string, string>>;
  /** The default questions. */
  readonly questions: Partial<Questions>;
  /** The unit of `thresholds`. */
  readonly thresholdUnit?: string;
  /** How many trials show whether two programs compute alike. Default 8. */
  readonly probeTrials?: number;
  withModel(scenario: JsonObject, model: ChannelModel): JsonObject;
  /** The fields of the scenario that a table of positions sets. */
  readPositions?(
    bytes: Uint8Array,
    options: DeviceOptions,
  ): Promise<{ fields: JsonObject; warnings: readonly string[] }>;
  /** Warnings for the top-level fields that `origin` sets in vain, since the scenario's table replaces them. */
  overriddenWarnings?(scenario: JsonObject, origin: string, fields: readonly string[]): string[];
  experiment(definition: Definition): Experiment;
}
