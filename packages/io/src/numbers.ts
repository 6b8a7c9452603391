/** The character between a number's whole part and its fraction. */
export type DecimalMark = "." | ",";

/** A cell taken apart. `digits` still holds its points and commas. */
export interface Numeral {
  readonly sign: string;
  readonly digits: string;
  readonly exponent: string;
  readonly unit: string;
}

// Some runtimes decode the en dash of Windows-1252 as U+0096.
const MINUS_SIGNS = /[\u2212\u2010-\u2014\u0096]/g;
/** Most cells are like this, and need no cleaning. */
export const PLAIN = /^-?\d+(\.\d+)?$/;
const NUMERAL = /^([+-]?) ?([.,]?\d(?:[\d.,]|[ '’](?=\d{3}(?!\d)))*)(e[+-]?\d+)? ?([a-z]*)$/i;
const GROUPED = { ",": /^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/, ".": /^[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/ };

export function splitNumeral(cell: string): Numeral | undefined {
  if (PLAIN.test(cell)) {
    const sign = cell[0] === "-" ? "-" : "";
    return { sign, digits: cell.slice(sign.length), exponent: "", unit: "" };
  }
  // Spreadsheets keep a number as text with a leading apostrophe or as ="…".
  const plain = cell
    .replace(/[\uFF0B-\uFF19]/g, (wide) => wide.normalize("NFKC"))
    .replace(/\s/g, " ")
    .replace(MINUS_SIGNS, "-")
    .replace(/^'|^="(.*)"$/, "$1");
  const match = NUMERAL.exec(plain);
  if (!match) return undefined;
  return {
    sign: match[1],
    digits: match[2].replace(/[ '’]/g, ""),
    exponent: match[3] ?? "",
    unit: match[4].toLowerCase(),
  };
}

/** The numeral's value under this decimal mark; NaN if it cannot be read so. */
function valueWith({ sign, digits, exponent }: Numeral, mark: DecimalMark): number {
  if (mark === "." && !digits.includes(",")) return Number(sign + digits + exponent);
  const group = mark === "." ? "," : ".";
  if (digits.includes(group) && (exponent !== "" || !GROUPED[group].test(digits))) return NaN;
  return Number(sign + digits.replaceAll(group, "").replace(",", ".") + exponent);
}

/** The only decimal mark under which the numeral can be read, if there is just one. */
export function markShownBy(numeral: Numeral): DecimalMark | undefined {
  const [asPoint, asComma] = [valueWith(numeral, "."), valueWith(numeral, ",")].map(Number.isNaN);
  return asPoint === asComma ? undefined : asPoint ? "," : ".";
}

/** Reads the numerals of a file in which the marks in `shown` occur. One that could be read two ways is refused. */
export function numeralReader(shown: ReadonlySet<DecimalMark | undefined>, chosen: DecimalMark | undefined) {
  const usual = shown.has(",") === shown.has(".") ? undefined : shown.has(",") ? "," : ".";
  return (numeral: Numeral, refusal: (problem: string) => Error): number => {
    const mark = chosen ?? markShownBy(numeral) ?? usual;
    // Where nothing in the file settles it, "1.234" is what most of the world means by it; "1,234" is not guessed.
    if (
      mark === undefined &&
      (numeral.digits.includes(",") || (shown.has(",") && numeral.digits.includes(".")))
    ) {
      const readings = [valueWith(numeral, ","), valueWith(numeral, ".")];
      if (!Number.isNaN(readings[0]))
        throw refusal(`could be ${readings.join(" or ")}. Say which decimal mark the file uses.`);
    }
    return valueWith(numeral, mark ?? ".");
  };
}
