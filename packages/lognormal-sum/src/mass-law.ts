import { lastAtMost } from "@shadowfield/numerics/parts";

/**
 * A distribution of power as masses on rising values, the first of which is zero. Unlike a tabulated density it
 * can hold an atom at zero or a sharp edge, and every operation on it keeps the mean exactly.
 */
export interface MassLaw {
  readonly values: Float64Array;
  readonly masses: Float64Array;
}

/** Tails lighter than this are cut. It leaves 1e-12 intact in a sum of 10⁹ terms. */
export const NEGLIGIBLE_MASS = 1e-24;

/** Where the positive part of a law lies. */
interface Outline {
  readonly probability: number;
  readonly least: number;
  readonly quartiles: readonly number[];
  readonly greatest: number;
}

function outlineOf({ values, masses }: MassLaw): Outline {
  const probability = masses.subarray(1).reduce((sum, mass) => sum + mass);
  let index = 0;
  let below = 0;
  const quartiles = [0.25, 0.5, 0.75].map((share) => {
    while (below < share * probability) below += masses[++index];
    return values[index];
  });
  return { probability, least: values[1], quartiles, greatest: values[values.length - 1] };
}

/**
 * An empty law on `size` values, evenly spaced in asinh of the distance from the median in log power. A large
 * sum has a core a thousand times narrower than its tail is long, and this resolves both.
 */
function emptyLaw({ least, quartiles, greatest }: Omit<Outline, "probability">, size: number): MassLaw {
  const centre = Math.log(quartiles[1]);
  const scale = Math.min(2, Math.max(1e-6, Math.log(quartiles[2] / quartiles[0])));
  const from = Math.asinh((Math.log(least) - 1e-9 - centre) / scale);
  const to = Math.asinh((Math.log(greatest) + 1e-9 - centre) / scale);
  const values = new Float64Array(size + 1);
  for (let i = 0; i < size; i++)
    values[i + 1] = Math.exp(centre + scale * Math.sinh(from + ((to - from) * i) / (size - 1)));
  return { values, masses: new Float64Array(size + 1) };
}

/** Drops negligible tails and restores a total of 1, whose rounding error would double with every doubling. */
function trimmed({ values, masses }: MassLaw): MassLaw {
  let first = 1;
  let last = values.length - 1;
  for (let cut = masses[first]; cut < NEGLIGIBLE_MASS && first < last;) cut += masses[++first];
  for (let cut = masses[last]; cut < NEGLIGIBLE_MASS && first < last;) cut += masses[--last];
  const kept = { values: values.slice(first - 1, last + 1), masses: masses.slice(first - 1, last + 1) };
  kept.values[0] = 0;
  kept.masses[0] = masses[0] < NEGLIGIBLE_MASS ? 0 : masses[0];
  const total = kept.masses.reduce((sum, mass) => sum + mass);
  return { values: kept.values, masses: kept.masses.map((mass) => mass / total) };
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
  const top = values.length - 2;
  let cell = Math.min(top, lastAtMost(values, shift + source.values[start]));
  let mass = 0;
  let moment = 0;
  for (let j = start; j <= end; j++) {
    const value = j < end ? shift + source.values[j] : Infinity;
    if (value > values[cell + 1]) {
      const upper = Math.min(mass, moment / (values[cell + 1] - values[cell]));
      masses[cell] += weight * (mass - upper);
      masses[cell + 1] += weight * upper;
      if (j === end) return;
      mass = moment = 0;
      while (cell < top && value > values[cell + 1]) cell++;
    }
    mass += source.masses[j];
    moment += source.masses[j] * (value - values[cell]);
  }
}

/** The same law on `size` values. */
export function regridded(law: MassLaw, size: number): MassLaw {
  const source = trimmed(law);
  const target = emptyLaw(outlineOf(source), size);
  deposit(target, source, 0, source.values.length, 0, 1);
  return trimmed(target);
}

/** The law of the sum of two independent powers, on `size` values. Costs size² steps, or half that for a law with itself. */
export function convolved(first: MassLaw, second: MassLaw, size: number): MassLaw {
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
  const count = second.values.length;
  first.masses.forEach((mass, i) => {
    if (first !== second) return deposit(target, second, 0, count, first.values[i], mass);
    deposit(target, second, i, i + 1, first.values[i], mass);
    if (i + 1 < count) deposit(target, second, i + 1, count, first.values[i], 2 * mass);
  });
  return trimmed(target);
}

/** The law of the sum of `count` independent copies, by repeated doubling. */
export function summedByDoubling(term: MassLaw, count: number, size: number): MassLaw {
  if (count === 1) return term;
  const half = summedByDoubling(term, Math.floor(count / 2), size);
  const even = convolved(half, half, size);
  return count % 2 === 0 ? even : convolved(even, term, size);
}
