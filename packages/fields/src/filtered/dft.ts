/**
 * The real part of the discrete Fourier transform of a real cube with `side` cells along each axis. It sums directly,
 * since a filter's side is small and odd, and fft.js takes only powers of two.
 */
export function realDft(values: Float64Array, side: number, dimensions: number): Float64Array {
  const [cosines, sines] = [Math.cos, Math.sin].map((wave) =>
    Float64Array.from({ length: side }, (_, k) => wave((2 * Math.PI * k) / side)),
  );
  const lines = values.length / side;
  let [real, imaginary] = [values, new Float64Array(values.length)];
  // Each pass transforms the fastest axis and makes it the slowest.
  for (let pass = 0; pass < dimensions; pass++) {
    const [nextReal, nextImaginary] = [new Float64Array(values.length), new Float64Array(values.length)];
    for (let line = 0; line < lines; line++) {
      for (let k = 0; k < side; k++) {
        let re = 0;
        let im = 0;
        for (
          let n = line * side, end = n + side, turn = 0;
          n < end;
          n++, turn += turn + k < side ? k : k - side
        ) {
          re += real[n] * cosines[turn] + imaginary[n] * sines[turn];
          im += imaginary[n] * cosines[turn] - real[n] * sines[turn];
        }
        nextReal[k * lines + line] = re;
        nextImaginary[k * lines + line] = im;
      }
    }
    [real, imaginary] = [nextReal, nextImaginary];
  }
  return real;
}
