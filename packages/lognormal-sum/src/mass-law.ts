import { lastAtMost } from "@shadowfield/numerics/parts";

/**
 * A distribution of power as masses on rising values, the first of which is zero. Unlike a tabulated density it
 * can hold an atom at zero or a sharp edge, and every operation on it keeps the mean exactly.
 */
export interface MassLaw {
  readonly values: Float64Array;
  readonly masses: Float64Array;
}

/** Tails that hold less than this share of a law's positive part are cut. It leaves 1e-12 intact in a sum of 10⁹ terms. */
export const NEGLIGIBLE_MASS = 1e-24;

/** Where the positive part of a law lies. */
interface Outline {
  readonly probability: number;
  readonly least: number;
  readonly quartiles: readonly number[];
  readonly greatest: number;
}

function positiveMass(masses: Float64Array): number {
  let sum = 0;
  for (let i = 1; i < masses.length; i++) sum += masses[i];
  return sum;
}

function outlineOf({ values, masses }: MassLaw): Outline {
  const probability = positiveMass(masses);
  let index = 0;
  let below = 0;
  const quartiles = [0.25, 0.5, 0.75].map((share) => {
    while (below < share * probability) below += masses[++index];
    return values[index];
  });
  return { probability, least: values[1], quartiles, greatest: values[values.length - 1] };
}

/** This many nepers above the median, the grid's steps stop growing. Below it they go on, as fading's lower tail is very long. */
const EVEN_BEYOND = 5;

/**
 * An empty law on `size` values, whose steps in log power grow with the distance from the median. A large sum has
 * a core a thousand times narrower than its tail is long, and this resolves both.
 */
function emptyLaw({ least, quartiles, greatest }: Omit<Outline, "probability">, size: number): MassLaw {
  const median = quartiles[1];
  const centre = Math.log(median);
  const scale = Math.min(2, Math.max(1e-6, Math.log(quartiles[2] / quartiles[0]))) / EVEN_BEYOND;
  const from = Math.asinh((Math.log(least) - 1e-9 - centre) / EVEN_BEYOND / scale);
  const to = Math.asinh(Math.sinh((Math.log(greatest) + 1e-9 - centre) / EVEN_BEYOND) / scale);
  const values = new Float64Array(size + 1);
  const ratio = Math.exp((to - from) / (size - 1));
  // Above the median this is exp(5 asinh(scale sinh t)) times it, at even steps of t, without the slow functions.
  for (let i = 1, growth = Math.exp(from); i <= size; i++, growth *= ratio) {
    const sinh = (scale * (growth - 1 / growth)) / 2;
    const outward = sinh + Math.sqrt(1 + sinh * sinh);
    values[i] =
      median * (sinh < 0 ? Math.exp(EVEN_BEYOND * sinh) : outward * outward * outward * outward * outward);
  }
  return { values, masses: new Float64Array(size + 1) };
}

/** Drops negligible tails and restores a total of 1, whose rounding error would double with every doubling. */
function trimmed({ values, masses }: MassLaw): MassLaw {
  let first = 1;
  let last = values.length - 1;
  const negligible = NEGLIGIBLE_MASS * positiveMass(masses);
  for (let cut = masses[first]; cut < negligible && first < last;) cut += masses[++first];
  for (let cut = masses[last]; cut < negligible && first < last;) cut += masses[--last];
  const kept = { values: values.slice(first - 1, last + 1), masses: masses.slice(first - 1, last + 1) };
  kept.values[0] = 0;
  kept.masses[0] = masses[0] < NEGLIGIBLE_MASS ? 0 : masses[0];
  const total = kept.masses[0] + positiveMass(kept.masses);
  for (let i = 0; i < kept.masses.length; i++) kept.masses[i] /= total;
  return kept;
}

/**
 * Adds `weight` times the law of `shift` + `source`, from entry `start` on, to `target`. Each mass is split
 * between the two values around it so that its mean stays.
 */
function deposit(
  target: MassLaw,
  source: MassLaw,
  start: number,
  end: number,
  shift: number,
  weight: number,
): void {
  const { values, masses } = target;
  const { values: addends, masses: shares } = source;
  const top = values.length - 2;
  let cell = Math.max(0, Math.min(top, lastAtMost(values, shift + addends[start])));
  let low = values[cell];
  let high = values[cell + 1];
  for (let j = start; j < end; j++) {
    const value = shift + addends[j];
    while (value > high && cell < top) {
      low = high;
      high = values[++cell + 1];
    }
    const density = (weight * shares[j]) / (high - low);
    masses[cell] += density * (high - value);
    masses[cell + 1] += density * (value - low);
  }
}

/** The same law on `size` values. */
export function regridded(law: MassLaw, size: number): MassLaw {
  const source = trimmed(law);
  const target = emptyLaw(outlineOf(source), size);
  deposit(target, source, 0, source.values.length, 0, 1);
  return trimmed(target);
}

/** A run of a law's masses, and two points that have the same total and first three moments: its Gauss rule. */
interface Block {
  readonly start: number;
  readonly end: number;
  readonly width: number;
  readonly points: readonly { readonly value: number; readonly mass: number }[];
}

function blockOf({ values, masses }: MassLaw, start: number, end: number): Block {
  const origin = values[start];
  const width = values[end - 1] - origin;
  const scale = width || 1;
  let mass = 0;
  let mean = 0;
  for (let i = start; i < end; i++) {
    mass += masses[i];
    mean += (masses[i] * (values[i] - origin)) / scale;
  }
  if (mass === 0) return { start, end, width, points: [] };
  mean /= mass;
  let second = 0;
  let third = 0;
  for (let i = start; i < end; i++) {
    const offset = (values[i] - origin) / scale - mean;
    second += masses[i] * offset * offset;
    third += masses[i] * offset * offset * offset;
  }
  const pointAt = (offset: number, share: number) => ({
    value: origin + width * Math.max(0, Math.min(1, mean + offset)),
    mass: mass * share,
  });
  const variance = second / mass;
  if (variance < 1e-30) return { start, end, width, points: [pointAt(0, 1)] };
  // The roots of x² − (third / second) x − variance, the larger first so that nothing cancels.
  const middle = third / second / 2;
  const far = middle + (middle < 0 ? -1 : 1) * Math.sqrt(middle * middle + variance);
  const near = -variance / far;
  const points = [pointAt(far, near / (near - far)), pointAt(near, far / (far - near))];
  return { start, end, width, points };
}

/** The atom at zero is a block of its own. */
function blocksOf(law: MassLaw, length: number): Block[] {
  const blocks = [blockOf(law, 0, 1)];
  for (let start = 1; start < law.values.length; start += length)
    blocks.push(blockOf(law, start, Math.min(law.values.length, start + length)));
  return blocks;
}

/**
 * Adds the sums of each of the `narrow` blocks with the blocks of `wide` that are wider. The wider one smooths the
 * narrower, whose two points can therefore stand for it. A pair of equal width counts half, as it comes up twice.
 */
function depositPairs(
  target: MassLaw,
  narrow: Block[],
  source: MassLaw,
  wide: Block[],
  weight: number,
): void {
  for (const { width, points } of narrow) {
    for (let k = 0; k < wide.length; k++) {
      if (wide[k].width < width) continue;
      const { start } = wide[k];
      const isWider = wide[k].width > width;
      while (isWider && k + 1 < wide.length && wide[k + 1].width > width) k++;
      for (const { value, mass } of points)
        deposit(target, source, start, wide[k].end, value, (isWider ? weight : weight / 2) * mass);
    }
  }
}

/** The law of the sum of two independent powers, on `size` values. Costs 2 size² / `blockLength` steps, or half that for a law with itself. */
function convolved(first: MassLaw, second: MassLaw, size: number, blockLength: number): MassLaw {
  const [a, b] = [outlineOf(first), outlineOf(second)];
  const eitherPositive = a.probability + b.probability - a.probability * b.probability;
  const target = emptyLaw(
    {
      least: Math.min(
        second.masses[0] > 0 ? a.least : Infinity,
        first.masses[0] > 0 ? b.least : Infinity,
        a.least + b.least,
      ),
      quartiles: a.quartiles.map(
        (value, i) => (a.probability * value + b.probability * b.quartiles[i]) / eitherPositive,
      ),
      greatest: a.greatest + b.greatest,
    },
    size,
  );
  const blocks = blocksOf(first, blockLength);
  if (first === second) depositPairs(target, blocks, first, blocks, 2);
  else {
    const others = blocksOf(second, blockLength);
    depositPairs(target, blocks, second, others, 1);
    depositPairs(target, others, first, blocks, 1);
  }
  return trimmed(target);
}

/** Blocks leave ripples, which each later doubling smooths. So the last doubling has the shortest. */
const [SHORTEST_BLOCK, LONGEST_BLOCK] = [8, 32];

/** The law of the sum of `count` independent copies, by repeated doubling. */
export function summedByDoubling(
  term: MassLaw,
  count: number,
  size: number,
  blockLength = SHORTEST_BLOCK,
): MassLaw {
  if (count === 1) return term;
  const half = summedByDoubling(term, Math.floor(count / 2), size, Math.min(LONGEST_BLOCK, 2 * blockLength));
  const even = convolved(half, half, size, blockLength);
  return count % 2 === 0 ? even : convolved(even, term, size, blockLength);
}
