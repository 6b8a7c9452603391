import type { Kernel } from "../../kernel/kernel.js";
import { total } from "../model.js";

/** Picks an index by its weight in constant time (Walker 1977, built as in Vose 1991). */
export class AliasTable {
  private readonly thresholds: Float64Array;
  private readonly aliases: Int32Array;

  /** `starts` cuts the weights into stretches that are picked from apart. */
  constructor(weights: Float64Array, starts: ArrayLike<number> = [0, weights.length]) {
    const thresholds = (this.thresholds = new Float64Array(weights.length));
    const aliases = (this.aliases = new Int32Array(weights.length));
    for (let stretch = 0; stretch + 1 < starts.length; stretch++) {
      const [from, to] = [starts[stretch], starts[stretch + 1]];
      const scale = (to - from) / total(weights, from, to);
      const [light, heavy]: number[][] = [[], []];
      for (let i = from; i < to; i++) {
        aliases[i] = i;
        ((thresholds[i] = scale * weights[i]) < 1 ? light : heavy).push(i);
      }
      while (light.length > 0 && heavy.length > 0) {
        const [taker, giver] = [light.pop() as number, heavy[heavy.length - 1]];
        aliases[taker] = giver;
        if ((thresholds[giver] -= 1 - thresholds[taker]) < 1) light.push(heavy.pop() as number);
      }
    }
  }

  /** The table of `pickSites` in assembly/cells.ts. */
  rows(): Int32Array {
    const { thresholds, aliases } = this;
    return new Int32Array(2 * aliases.length).map((_, at) =>
      at & 1 ? aliases[at >> 1] : Math.min(2 ** 32 - 1, Math.round(2 ** 32 * thresholds[at >> 1])),
    );
  }

  /** From two uniforms: one alone has too few bits for the rarest sites. */
  pick(first: number, second: number, from = 0, to = this.aliases.length): number {
    const i = from + Math.floor(first * (to - from));
    return second < this.thresholds[i] ? i : this.aliases[i];
  }
}

/** A choice among sites, here and in the kernel, and the chance that any of them is taken. */
export interface Choice {
  readonly picker: AliasTable;
  readonly aliasTable: number;
  readonly drawnChance: number;
}

export function choiceOf(kernel: Kernel, probabilities: Float64Array): Choice {
  const picker = new AliasTable(probabilities);
  return { picker, aliasTable: kernel.words(picker.rows()), drawnChance: total(probabilities) };
}
