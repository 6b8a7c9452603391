import { InputError } from "@shadowfield/core";
import { describeValue } from "@shadowfield/core/parts";

/** Refuses an id that is on two lines. */
export function requireDistinct(ids: readonly string[], lines: readonly number[], source: string): void {
  const seen = new Map<string, number>();
  for (const [i, id] of ids.entries()) {
    if (seen.has(id))
      throw new InputError(
        `${source}, line ${lines[i]}: the id ${describeValue(id)} is on line ${seen.get(id)} too. Rename one, or add a column time_s if the node moves.`,
      );
    seen.set(id, lines[i]);
  }
}
