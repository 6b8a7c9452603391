/** A correlation against the logarithm of distance, so that a Matérn model costs no more than an exponential. */
export interface ShapeTable {
  readonly values: Float64Array;
  /** Added to a {@link slotOf} to give an index. */
  readonly shift: number;
}

const [PER_UNIT, BELOW, ABOVE] = [192, 16, 10];
const LAST = PER_UNIT * (BELOW + ABOVE);

/** Where a squared distance falls in any table, up to the table's shift. */
export const slotOf = (squaredM: number) => (PER_UNIT / 2) * Math.log(squaredM + 1e-300);

/** Good to about 1e-8, from 1e-7 to 2e4 times `scaleM`. */
export const tabulated = (at: (distanceM: number) => number, scaleM: number): ShapeTable => ({
  values: new Float64Array(LAST + 3).map((_, k) => at(scaleM * Math.exp(k / PER_UNIT - BELOW))),
  shift: PER_UNIT * (BELOW - Math.log(scaleM)),
});

/** The same shape, with all distances times e^`logFactor`. */
export const stretched = ({ values, shift }: ShapeTable, logFactor: number): ShapeTable => ({
  values,
  shift: shift - PER_UNIT * logFactor,
});

export function lookUp(values: Float64Array, shift: number, slot: number): number {
  const at = slot + shift;
  const held = at < 0 ? 0 : at > LAST ? LAST : at;
  const k = held | 0;
  const past = held - k;
  const rise = values[k + 1] - values[k];
  return values[k] + past * (rise + 0.5 * (past - 1) * (values[k + 2] - values[k + 1] - rise));
}
