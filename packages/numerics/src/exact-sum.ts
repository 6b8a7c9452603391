import { InputError } from "@shadowfield/core";

/**
 * A sum without rounding, and so the same in any order. It is held as doubles whose bits do not overlap, the least
 * first (Shewchuk 1997, section 2.4). There are seldom more than four, and the range of a double bounds their number.
 */
export class ExactSum {
  private readonly parts: number[] = [];

  add(term: number): void {
    const { parts } = this;
    let kept = 0;
    for (let i = 0; i < parts.length; i++) {
      const sum = term + parts[i];
      const absorbed = sum - term;
      const lost = term - (sum - absorbed) + (parts[i] - absorbed);
      if (lost !== 0) parts[kept++] = lost;
      term = sum;
    }
    if (!Number.isFinite(term)) throw new InputError(`A sum must stay finite, but is ${term}.`);
    parts[kept++] = term;
    if (parts.length > kept) parts.length = kept;
  }

  /** The double nearest to the sum. */
  get value(): number {
    const { parts } = this;
    let [i, total, lost] = [parts.length, 0, 0];
    while (i > 0 && lost === 0) {
      const sum = total + parts[--i];
      lost = parts[i] - (sum - total);
      total = sum;
    }
    // What looked like a tie is none if the parts below lean the same way.
    const leansOn = i > 0 && Math.sign(parts[i - 1]) === Math.sign(lost);
    return leansOn && total + 2 * lost - total === 2 * lost ? total + 2 * lost : total;
  }

  /** Doubles that add up to the sum exactly: its value, the value of the rest, and so on. */
  pack(): number[] {
    const rest = new ExactSum();
    for (const part of this.parts) rest.add(part);
    const terms: number[] = [];
    for (let term = rest.value; term !== 0; term = rest.value) {
      terms.push(term);
      rest.add(-term);
    }
    return terms;
  }
}
