import { isInputError } from "@shadowfield/core";
import { describeValue, grouped, ListedError } from "@shadowfield/core/parts";
import { digestOf } from "./digest.js";
import { decodeShard, type ShardHeader, type ShardLoader } from "./shard-file.js";
import { runsText, type Stretch, stretchesOf, WHOLE } from "./stretches.js";
import { type Case, caseId, type CheckedStudy } from "./study.js";

/** A shard file that has been verified. Its summary stays where it is. */
export interface Shard extends ShardHeader {
  readonly path: string;
}

/** A shard keeps its name as it grows, so that one rename replaces it. */
export const shardName = ({ of, first }: Stretch) => `${of.id}-${String(first).padStart(12, "0")}.json`;

const rangeText = (first: number, end: number) => `trials ${grouped(first + 1)} to ${grouped(end)}`;

function whyForeign({ scenario, seed, trials, label }: Shard, { scenarios: cases }: CheckedStudy): string {
  const alike = cases.filter(({ digest }) => digest === scenario);
  if (alike.length === 0)
    return cases.some((one) => one.label === label)
      ? `is from another scenario: the study or one of its files has changed since it ran ${label}.`
      : `is from another scenario (${label}).`;
  const seeded = alike.find((one) => one.seed === seed);
  return seeded
    ? `is from a run of ${grouped(trials)} trials, not ${grouped(seeded.trials)}.`
    : `is from another seed: ${describeValue(seed)}, not ${describeValue(alike[0].seed)}.`;
}

/** Why a shard cannot join those kept so far, which start no later. */
function clashOf(shard: Shard, kept: readonly Shard[]): string | undefined {
  const last = kept.at(-1);
  if (!last) return undefined;
  const [end, lastEnd] = [shard.first + shard.count, last.first + last.count];
  if (shard.first < lastEnd)
    return `is a duplicate: ${last.path} also holds ${rangeText(shard.first, Math.min(end, lastEnd))} of ${shard.label}. Remove one of the two.`;
  if (digestOf(shard.plan) !== digestOf(last.plan))
    return `ran on another method or grid than ${last.path}, as releases ${shard.release} and ${last.release} may choose, or other quantiles and thresholds. Delete one, and run its trials again.`;
  return undefined;
}

/** Which of a study's trials some files hold, and what is wrong with the files. */
export class Inventory {
  /** A sentence for each file that is truncated, damaged or duplicated. */
  readonly refused: string[] = [];
  /** The same for each that is whole, but not of this study. */
  readonly foreign: string[] = [];
  private readonly shards: Map<string, Shard[]>;

  private constructor(private readonly study: CheckedStudy) {
    this.shards = new Map(study.scenarios.map(({ id }) => [id, []]));
  }

  /** Reads one file at a time, so that memory does not grow with their size. */
  static async of(study: CheckedStudy, paths: readonly string[], load: ShardLoader): Promise<Inventory> {
    const inventory = new Inventory(study);
    const whole: Shard[] = [];
    for (const path of paths) {
      try {
        const { header } = decodeShard(await load(path));
        whole.push({ ...header, path });
      } catch (error) {
        if (!isInputError(error)) throw error;
        inventory.refused.push(error.message);
      }
    }
    // Of two that hold the same trials, the longer is kept, and then the one that was not renamed by a copy.
    whole.sort((a, b) => a.first - b.first || b.count - a.count || a.path.length - b.path.length);
    for (const shard of whole) {
      const kept = inventory.shards.get(caseId(shard.scenario, shard.seed, shard.trials));
      const clash = kept && clashOf(shard, kept);
      if (!kept) inventory.foreign.push(`${shard.path} ${whyForeign(shard, study)}`);
      else if (clash) inventory.refused.push(`${shard.path} ${clash}`);
      else kept.push(shard);
    }
    return inventory;
  }

  /** In the order of their trials. */
  shardsOf({ id }: Case): readonly Shard[] {
    return this.shards.get(id) ?? [];
  }

  /** The trials of a share that no shard holds. */
  missing(share = WHOLE): Stretch[] {
    return stretchesOf(this.study.scenarios, share).flatMap(({ of, first, end }) => {
      const shards = this.shardsOf(of);
      const starts = [0, ...shards.map((shard) => shard.first + shard.count)];
      return starts
        .map((start, k) => ({
          of,
          first: Math.max(first, start),
          end: Math.min(end, shards[k]?.first ?? end),
        }))
        .filter((gap) => gap.first < gap.end);
    });
  }

  /** The numbers of the shards that are not finished, if the study is cut into `count`. */
  unfinished(count: number): number[] {
    return Array.from({ length: count }, (_, k) => k + 1).filter(
      (index) => this.missing({ index, count }).length > 0,
    );
  }

  /** The n of `--shard i/n`, if all the files that have one agree on it. */
  get shardCount(): number | undefined {
    const counts = new Set(
      [...this.shards.values()].flat().flatMap(({ shard }) => (shard ? [Number(shard.split("/")[1])] : [])),
    );
    return counts.size === 1 ? [...counts][0] : undefined;
  }

  /** What is missing, a line each: first as shards to run, where that is known, and then as trials. */
  missingLines(): string[] {
    const [missing, count] = [this.missing(), this.shardCount];
    return [
      ...(count && missing.length > 0
        ? [
            `Missing: ${this.study.describeOption("shard", `i/${count}`)} for i = ${runsText(this.unfinished(count))}.`,
          ]
        : []),
      ...missing.map(({ of, first, end }) => `Missing: ${rangeText(first, end)} of ${of.label}.`),
    ];
  }

  get foreignWarnings(): string[] {
    const { length } = this.foreign;
    if (length === 0) return [];
    return [
      `${length === 1 ? "A shard that is" : `${length} shards that are`} not of this study ${length === 1 ? "was" : "were"} left alone. ${this.foreign[0]}`,
    ];
  }

  /** Refuses to merge unless every trial is there once. */
  requireComplete(skipForeign: boolean): this {
    const { source, describeOption } = this.study;
    const [foreign, missing] = [skipForeign ? [] : this.foreign, this.missingLines()];
    if (this.refused.length + foreign.length + missing.length === 0) return this;
    const remedies = [
      ...(foreign.length > 0
        ? [`Move the shards of other runs away, or pass ${describeOption("skipForeign")}.`]
        : []),
      ...(missing.length > 0 ? ["The same sweep command runs only what is missing."] : []),
    ];
    throw new ListedError(`Cannot merge ${source}:`, [this.refused, foreign, missing, remedies]);
  }

  /** Nothing is run on top of a bad file, since its trials would then be stored twice or its name be taken. */
  requireSound(): this {
    if (this.refused.length > 0)
      throw new ListedError(`Some shards of ${this.study.source} cannot be used:`, [this.refused]);
    return this;
  }
}
