import { InputError } from "@shadowfield/core";

/** Writes whole numbers in groups of seven bits, the lowest first (LEB128), and little-endian doubles. */
export class ByteWriter {
  private buffer = new Uint8Array(1024);
  private view = new DataView(this.buffer.buffer);
  private length = 0;

  count(value: number): void {
    this.makeRoom();
    for (; value >= 128; value = Math.floor(value / 128)) this.buffer[this.length++] = 128 + (value % 128);
    this.buffer[this.length++] = value;
  }

  double(value: number): void {
    this.makeRoom();
    this.view.setFloat64(this.length, value, true);
    this.length += 8;
  }

  bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  /** For eight bytes, which also hold any count up to 2⁵³. */
  private makeRoom(): void {
    if (this.length + 8 <= this.buffer.length) return;
    const larger = new Uint8Array(2 * this.buffer.length);
    larger.set(this.buffer);
    [this.buffer, this.view] = [larger, new DataView(larger.buffer)];
  }
}

/** Reads what a {@link ByteWriter} wrote. */
export class ByteReader {
  private readonly view: DataView;
  private offset = 0;

  constructor(bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  get isAtEnd(): boolean {
    return this.offset === this.view.byteLength;
  }

  count(): number {
    for (let value = 0, weight = 1; ; weight *= 128) {
      const byte = this.view.getUint8(this.take(1));
      value += weight * (byte & 127);
      if (byte < 128) return value;
    }
  }

  double(): number {
    return this.view.getFloat64(this.take(8), true);
  }

  private take(size: number): number {
    if (this.offset + size > this.view.byteLength) throw new InputError("The packed histogram is cut short.");
    return (this.offset += size) - size;
  }
}
