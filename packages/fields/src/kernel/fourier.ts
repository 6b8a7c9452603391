import FFT from "fft.js";
import { kernelFor, START } from "./instance.js";

/** The kernel's memory never shrinks, so a longer transform is left to the twin. */
const MAX_KERNEL_SIZE = 2 ** 16;

/** A complex transform of a power of two, with its input and output as interleaved real and imaginary parts. */
export interface Transform {
  readonly input: Float64Array;
  readonly output: Float64Array;
  run(): void;
}

/** The twin of assembly/fourier.ts. */
export function plainTransform(size: number): Transform {
  const fft = new FFT(size);
  const [input, output] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  return { input, output, run: () => fft.transform(output, input) };
}

export function transformOf(size: number): Transform {
  const bytes = 16 * size;
  const [values, scratch, table, end] = [0, 1, 2, 3].map((k) => START + k * bytes);
  if (size > MAX_KERNEL_SIZE || !kernelFor(transformOf, end)) return plainTransform(size);
  const twiddles = new Float64Array(1.5 * size);
  for (let k = 0; k < twiddles.length; k += 2) {
    twiddles[k] = Math.cos((Math.PI * k) / size);
    twiddles[k + 1] = -Math.sin((Math.PI * k) / size);
  }
  // These live outside the kernel, which others use between two runs.
  const [input, output] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  function run(): void {
    const { kernel, isLoaded } = kernelFor(twiddles, end) as NonNullable<ReturnType<typeof kernelFor>>;
    const { doubles, functions } = kernel;
    if (!isLoaded) doubles.set(twiddles, table / 8);
    doubles.set(input, values / 8);
    const result = functions.fourierTransform(values, scratch, table, size) / 8;
    output.set(doubles.subarray(result, result + 2 * size));
  }
  return { input, output, run };
}
