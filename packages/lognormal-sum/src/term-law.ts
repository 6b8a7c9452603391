import { InputError, NEPERS_PER_DB } from "@shadowfield/core";
import { fieldError, requireNumber } from "@shadowfield/core/parts";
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
/** A gain spreads a term over tens of nepers, however narrow it was. */
const LEAST_SPAN_WITH_GAINS = 40;
/** The logarithms of the gains that hold all but 1e-24 of the deepest built-in fading. */
const [LEAST_LOG_GAIN, GREATEST_LOG_GAIN] = [-110, 30];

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

function mixtureLattice({ components, gains = [] }: MixedTerm, steps: number): Lattice {
  let [low, high, total] = [Infinity, -Infinity, 0];
  components.forEach(({ weight, meanDb, sigmaDb }, i) => {
    total += requireNumber(`components[${i}].weight`, weight, { min: 0 });
    requireNumber(`components[${i}].meanDb`, meanDb, { min: -1000, max: 1000 });
    requireNumber(`components[${i}].sigmaDb`, sigmaDb, { min: 0, max: 50 });
    low = Math.min(low, NEPERS_PER_DB * (meanDb - REACH_SIGMAS * sigmaDb));
    high = Math.max(high, NEPERS_PER_DB * (meanDb + REACH_SIGMAS * sigmaDb));
  });
  if (!(total > 0)) throw fieldError("components", "must hold at least one lognormal with a weight above 0.");
  const step = Math.max(gains.length > 0 ? LEAST_SPAN_WITH_GAINS / steps : 1e-7, (high - low) / steps);
  const lattice = { start: low - step, step, masses: new Float64Array(Math.ceil((high - low) / step) + 4) };
  for (const { weight, meanDb, sigmaDb } of components) {
    addNormal(lattice, weight / total, NEPERS_PER_DB * meanDb, NEPERS_PER_DB * sigmaDb);
  }
  return lattice;
}

function addScaled(target: Float64Array, offset: number, scale: number, source: Float64Array): void {
  for (let i = 0; i < source.length; i++) target[offset + i] += scale * source[i];
}

function timesGain({ start, step, masses }: Lattice, logDensity: (powerGain: number) => number): Lattice {
  const firstNode = Math.floor(LEAST_LOG_GAIN / step);
  const shifts = Math.ceil((GREATEST_LOG_GAIN - LEAST_LOG_GAIN) / step);
  const product = new Float64Array(masses.length + shifts);
  for (let shift = 0; shift < shifts; shift++) {
    const logGain = (firstNode + shift) * step;
    const share = step * Math.exp(logGain + logDensity(Math.exp(logGain)));
    if (Number.isNaN(share))
      throw new InputError("A gain's logDensity returned NaN. It must be a number or -Infinity.");
    if (share > NEGLIGIBLE_MASS * step) addScaled(product, shift, share, masses);
  }
  const first = Math.max(0, product.findIndex((mass) => mass > 0) - 1);
  const end = product.findLastIndex((mass) => mass > 0) + 2;
  return { start: start + (firstNode + first) * step, step, masses: product.subarray(first, end) };
}

/** Each node is spread over this many values. */
const PARTS = 8;

/** Spreads a node's mass over its parts in a geometric series, and returns their sum of mass × value. */
function spread({ values, masses }: MassLaw, node: number, mass: number, ratio: number): number {
  let total = 0;
  for (let part = 0; part < PARTS; part++) total = total * ratio + 1;
  let moment = 0;
  for (let part = 0, share = mass / total; part < PARTS; part++, share *= ratio) {
    masses[1 + node * PARTS + part] = share;
    moment += share * values[1 + node * PARTS + part];
  }
  return moment;
}

/** Spreads each mass over its own step, along the local slope, so that a finer grid sees a smooth law rather than a comb. */
function refined({ start, step, masses }: Lattice, activity: number): MassLaw {
  const length = masses.length * PARTS + 1;
  const law = { values: new Float64Array(length), masses: new Float64Array(length) };
  const { values } = law;
  for (let i = 1; i < length; i++) values[i] = Math.exp(start + ((i - 1) * step) / PARTS);
  const scale = activity / masses.reduce((sum, mass) => sum + mass);
  let mean = 0;
  let spreadMean = 0;
  for (let node = 0; node < masses.length; node++) {
    const rise = node > 0 && node + 1 < masses.length ? masses[node + 1] / masses[node - 1] : 1;
    const ratio = rise > 0 && rise < Infinity ? rise ** (0.5 / PARTS) : 1;
    mean += scale * masses[node] * values[1 + node * PARTS];
    spreadMean += spread(law, node, scale * masses[node], ratio);
  }
  // This centres the parts on their node, and keeps the mean, which alone places a large sum.
  for (let i = 1; i < length; i++) values[i] *= mean / spreadMean;
  law.masses[0] = 1 - activity;
  return law;
}

/** The law of one term that is on with probability `activity`, from a lattice of about `steps` steps. */
export function termLaw(term: MixedTerm, activity: number, steps: number): MassLaw {
  const product = (term.gains ?? []).reduce(
    (lattice, gain) => timesGain(lattice, (x) => gain.logDensity(x)),
    mixtureLattice(term, steps),
  );
  return refined(product, activity);
}
