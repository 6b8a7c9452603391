const encoder = new TextEncoder();

/** JSON text with a final newline. A number that is not finite becomes `null`. */
export function encodeJson(value: unknown): Uint8Array {
  return encoder.encode(`${JSON.stringify(value, null, 2)}\n`);
}

function csvCell(cell: string | number): string {
  if (typeof cell === "number")
    return Number.isFinite(cell) ? String(cell) : cell > 0 ? "inf" : cell < 0 ? "-inf" : "";
  // A spreadsheet would run text that starts like a formula.
  const inert = /^[=+\-@\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",\n\r]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** A CSV table in pieces, so that a long one is never held whole. Infinities are written as numpy and pandas read them. */
export function* encodeCsv(
  header: readonly string[] | null,
  rows: Iterable<readonly (string | number)[]>,
): Generator<Uint8Array> {
  let text = header ? `${header.map(csvCell).join(",")}\n` : "";
  for (const row of rows) {
    text += `${row.map(csvCell).join(",")}\n`;
    if (text.length < 1e6) continue;
    yield encoder.encode(text);
    text = "";
  }
  yield encoder.encode(text);
}

/** A NumPy `.npy` file (format 1.0) of doubles in row order, in pieces. */
export function encodeNpy(values: Float64Array, shape: readonly number[] = [values.length]): Uint8Array[] {
  const byteOrder = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? "<" : ">";
  const description = `{'descr': '${byteOrder}f8', 'fortran_order': False, 'shape': (${shape.join(", ")},), }`;
  // The ten bytes before the description, and it with its newline, end on a multiple of 64.
  const length = 64 * Math.ceil((description.length + 11) / 64) - 10;
  return [
    Uint8Array.of(0x93, ...encoder.encode("NUMPY"), 1, 0, length & 255, length >> 8),
    encoder.encode(`${description.padEnd(length - 1)}\n`),
    new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
  ];
}
