import { InputError, NEPERS_PER_DB } from "@shadowfield/core";
import { requireNumber } from "@shadowfield/core/parts";
import { type MassLaw, NEGLIGIBLE_MASS } from "./mass-law.js";

/** One lognormal of a mixture. */
export interface LognormalComponent {
  /** Its share of the mixture. The weights need not add up to 1. */
  readonly weight: number;
  readonly meanDb: number;
  readonly sigmaDb: number;
}

/** A random power: a mixture of lognormals, times independent gains, or else switched off. */
export interface MixedTerm {
  readonly components: readonly LognormalComponent[];
  /** Independent power gains such as fading, each given by the logarithm of its density. */
  readonly gains?: readonly { logDensity(powerGain: number): number }[];
  /** The probability that the term is not zero. Default 1. */
  readonly activity?: number;
}

/** Masses on evenly spaced logarithms of power. */
interface Lattice {
  readonly start: number;
  readonly step: number;
  readonly masses: Float64Array;
}

const REACH_SIGMAS = Math.sqrt(-2 * Math.log(NEGLIGIBLE_MASS));

function addNormal({ start, step, masses }: Lattice, weight: number, mean: number, sigma: number): void {
  const centre = (mean - start) / step;
  const spread = sigma / step;
  const nearest = Math.floor(centre);
  if (spread < 0.7) {
    // Too narrow to sample: split it between two nodes.
    masses[nearest] += weight * (1 - (centre - nearest));
    masses[nearest + 1] += weight * (centre - nearest);
    return;
  }
  // From node to node a normal density changes by a factor that itself changes by a constant factor.
  const first = Math.ceil(centre - REACH_SIGMAS * spread);
  let mass = (weight * Math.exp(-0.5 * ((first - centre) / spread) ** 2)) / (spread * Math.sqrt(2 * Math.PI));
  let ratio = Math.exp((centre - first - 0.5) / spread ** 2);
  const decay = Math.exp(-1 / spread ** 2);
  for (let node = first, last = centre + REACH_SIGMAS * spread; node <= last; node++) {
    masses[node] += mass;
    mass *= ratio;
    ratio *= decay;
  }
}

function mixtureLattice({ components, gains = [] }: MixedTerm): Lattice {
  let [low, high, total] = [Infinity, -Infinity, 0];
  components.forEach(({ weight, meanDb, sigmaDb }, i) => {
    total += requireNumber(`components[${i}].weight`, weight, { min: 0 });
    requireNumber(`components[${i}].meanDb`, meanDb, { min: -1000, max: 1000 });
    requireNumber(`components[${i}].sigmaDb`, sigmaDb, { min: 0, max: 50 });
    low = Math.min(low, NEPERS_PER_DB * (meanDb - REACH_SIGMAS * sigmaDb));
    high = Math.max(high, NEPERS_PER_DB * (meanDb + REACH_SIGMAS * sigmaDb));
  });
  if (!(total > 0))
    throw new InputError("components must hold at least one lognormal with a weight above 0.");
  const step = Math.max(gains.length > 0 ? 0.02 : 1e-7, (high - low) / 2048);
  const lattice = { start: low - step, step, masses: new Float64Array(Math.ceil((high - low) / step) + 4) };
  for (const { weight, meanDb, sigmaDb } of components) {
    addNormal(lattice, weight / total, NEPERS_PER_DB * meanDb, NEPERS_PER_DB * sigmaDb);
  }
  return lattice;
}

function timesGain({ start, step, masses }: Lattice, logDensity: (powerGain: number) => number): Lattice {
  // Gains from e⁻⁶⁰ to e³⁰ hold all but 1e-13 of the deepest built-in fading.
  const firstNode = Math.floor(-60 / step);
  const kernel = Float64Array.from({ length: Math.ceil(90 / step) }, (_, i) => {
    const logGain = (firstNode + i) * step;
    return step * Math.exp(logGain + logDensity(Math.exp(logGain)));
  });
  const product = new Float64Array(masses.length + kernel.length);
  kernel.forEach((share, shift) => {
    if (Number.isNaN(share))
      throw new InputError("A gain's logDensity returned NaN. It must be a number or -Infinity.");
    if (share > NEGLIGIBLE_MASS)
      for (let i = 0; i < masses.length; i++) product[shift + i] += share * masses[i];
  });
  return { start: start + firstNode * step, step, masses: product };
}

function meanOf({ start, step, masses }: Lattice): number {
  return masses.reduce((sum, mass, i) => sum + mass * Math.exp(start + i * step), 0);
}

/** Spreads each mass over its own step, along the local slope, so that a finer grid sees a smooth law rather than a comb. */
function refined(lattice: Lattice, parts: number): Lattice {
  const { start, step, masses } = lattice;
  const fine = { start, step: step / parts, masses: new Float64Array(masses.length * parts) };
  masses.forEach((mass, node) => {
    const slope = Math.log(masses[node + 1] / masses[node - 1]) / 2;
    const shares = Array.from({ length: parts }, (_, part) =>
      Number.isFinite(slope) ? Math.exp((slope * part) / parts) : 1,
    );
    const total = shares.reduce((sum, share) => sum + share);
    shares.forEach((share, part) => (fine.masses[node * parts + part] = (mass * share) / total));
  });
  // This centres the parts on their node, and keeps the mean, which alone places a large sum.
  return { ...fine, start: start + Math.log(meanOf(lattice) / meanOf(fine)) };
}

/** The law of one term that is on with probability `activity`. */
export function termLaw(term: MixedTerm, activity: number): MassLaw {
  const product = (term.gains ?? []).reduce(
    (lattice, gain) => timesGain(lattice, (x) => gain.logDensity(x)),
    mixtureLattice(term),
  );
  const { start, step, masses } = refined(product, 16);
  const total = masses.reduce((sum, mass) => sum + mass);
  return {
    values: new Float64Array(masses.length + 1).map((_, i) =>
      i === 0 ? 0 : Math.exp(start + (i - 1) * step),
    ),
    masses: new Float64Array(masses.length + 1).map((_, i) =>
      i === 0 ? 1 - activity : (activity * masses[i - 1]) / total,
    ),
  };
}
