import { InputError } from "@shadowfield/core";

const MAGIC = "\x93NUMPY";

const READERS: Readonly<Record<string, (view: DataView, at: number, isLittle: boolean) => number>> = {
  f8: (view, at, isLittle) => view.getFloat64(at, isLittle),
  f4: (view, at, isLittle) => view.getFloat32(at, isLittle),
  i8: (view, at, isLittle) => Number(view.getBigInt64(at, isLittle)),
  i4: (view, at, isLittle) => view.getInt32(at, isLittle),
};

export const isNpy = (bytes: Uint8Array) => String.fromCharCode(...bytes.subarray(0, MAGIC.length)) === MAGIC;

/** The rows of a two-dimensional NumPy `.npy` array. */
export function npyRows(bytes: Uint8Array, source: string): number[][] {
  const cutShort = () => new InputError(`${source} is cut short. Save it again.`);
  if (bytes.length < 12) throw cutShort();
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const start = bytes[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  if (start > bytes.length) throw cutShort();
  const header = new TextDecoder("latin1").decode(bytes.subarray(10, start));
  const [, byteOrder, type = ""] = /'descr': *'([<>])([fi][48])'/.exec(header) ?? [];
  const shape = /'shape': *\(([1-9]\d*), *([1-9]\d*),? *\)/.exec(header);
  if (!shape || !READERS[type])
    throw new InputError(
      `${source} must hold an array of two dimensions, of 32-bit or 64-bit floats or integers.`,
    );
  const [rows, columns, width] = [shape[1], shape[2], type[1]].map(Number);
  if (start + rows * columns * width > bytes.length) throw cutShort();
  const [rowStep, columnStep] = /'fortran_order': *True/.test(header) ? [1, rows] : [columns, 1];
  return Array.from({ length: rows }, (_, i) =>
    Array.from({ length: columns }, (_, j) =>
      READERS[type](view, start + width * (i * rowStep + j * columnStep), byteOrder === "<"),
    ),
  );
}
