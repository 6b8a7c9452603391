/** A column that a command wants. */
export interface ColumnSpec {
  /** The header to recommend, such as `x_m`. */
  readonly header: string;
  /** Headers that mean it, without the unit. Case, spaces and punctuation do not matter. */
  readonly names: readonly string[];
  /** Units that a header or cell may name, in lower case, each with its conversion. Without one, a value stays as it is. `%` may be one. */
  readonly units?: Readonly<Record<string, (value: number) => number>>;
  /** The file may lack it. Default false. */
  readonly optional?: boolean;
  /** Takes a blank, a word such as NA, or one of the table's `missing` markers for no value: NaN, or "" in a column of names. */
  readonly mayBeMissing?: boolean;
  /** Names instead of numbers. */
  readonly isText?: boolean;
  /** Of several headers that mean it, takes the one that is first in `names`. Default false, which refuses them. */
  readonly isRanked?: boolean;
}

/** Lengths, converted to metres. */
export const LENGTH_UNITS: NonNullable<ColumnSpec["units"]> = {
  m: (value) => value,
  meters: (value) => value,
  metres: (value) => value,
  km: (value) => 1000 * value,
  ft: (value) => 0.3048 * value,
};

/** Powers, converted to dBm. */
export const POWER_UNITS: NonNullable<ColumnSpec["units"]> = {
  dbm: (value) => value,
  db: (value) => value,
  dbw: (value) => value + 30,
  mw: (value) => 10 * Math.log10(value),
  w: (value) => 10 * Math.log10(value) + 30,
};

/** Times, converted to seconds. */
export const TIME_UNITS: NonNullable<ColumnSpec["units"]> = {
  s: (value) => value,
  sec: (value) => value,
  seconds: (value) => value,
  ms: (value) => value / 1000,
  min: (value) => 60 * value,
};

export const normalized = (header: string) =>
  header
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");

/** "%" if the text has that sign and the column takes it; else "". Unlike other units, it does not survive `normalized`. */
export const percentIn = (text: string, { units = {} }: Pick<ColumnSpec, "units">) =>
  Object.hasOwn(units, "%") && text.includes("%") ? "%" : "";

const spellings = new WeakMap<ColumnSpec, ReadonlyMap<string, string>>();

/** Every normalized header that means this column, with its unit. It is kept, since every cell near the top is tried. */
function spellingsOf(spec: ColumnSpec): ReadonlyMap<string, string> {
  let known = spellings.get(spec);
  if (!known) {
    const names = spec.names.map(normalized);
    const pairs = ["", ...Object.keys(spec.units ?? {})].flatMap((unit) =>
      names.map((name) => [name + unit, unit] as const),
    );
    // Of two that are spelled alike, the first wins.
    spellings.set(spec, (known = new Map(pairs.reverse())));
  }
  return known;
}

/** The unit that a header gives this column, "" if it gives none, or undefined if it names another column. */
export function unitInHeader(header: string, spec: ColumnSpec): string | undefined {
  const unit = spellingsOf(spec).get(normalized(header));
  return unit === "" ? percentIn(header, spec) : unit;
}

/** The unit that a header of any name ends in, as in `east_km` or `Level (W)`; "" if it is none of the column's. */
export function trailingUnit(header: string, { units = {} }: Pick<ColumnSpec, "units">): string {
  const last = /[^a-z]([a-z]+)[)\]]?$/.exec(header.toLowerCase())?.[1] ?? "";
  return Object.hasOwn(units, last) ? last : percentIn(header, { units });
}
