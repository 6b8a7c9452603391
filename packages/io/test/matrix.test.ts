import { expect, it } from "vitest";
import { encodeNpy, readMatrix } from "../src/index.js";

const ROWS = [
  [1, -0.5, 0.25],
  [-0.5, 1, 0],
  [0.25, 0, 1],
];
const read = (content, options) => readMatrix(Buffer.from(content), { source: "m", ...options });

it.each([
  ["plain", "1,-0.5,0.25\n-0.5,1,0\n0.25,0,1\n", null],
  ["a German spreadsheet", "1;-0,5;0,250\r\n-0,5;1,000;0\r\n0,25;0;1;\r\n", null],
  [
    "numpy",
    "# made by savetxt, 3 x 3\n1.0e+00 -5.0e-01 2.5e-01\n-5.0e-01 1.0e+00 0.0e+00\n2.5e-01 0.0e+00 1.0e+00",
    null,
  ],
  ["MATLAB", "   1.0000  −0.5000   0.2500\n  -0.5000   1.0000        0\n\n   0.2500        0   1.0000", null],
  ["a padded sheet", "# Source: Satila\n,1,,-0.5,0.25\n,-0.5,,1,0\n,0.25,,0,1", null],
  ["a header", "Sites\na\tb\tc\n1\t-0.5\t0.25\n-0.5\t1\t0\n0.25\t0\t1", ["a", "b", "c"]],
  ["pandas with names", ",a,b,c\na,1,-0.5,0.25\nb,-0.5,1,0\nc,0.25,0,1", ["a", "b", "c"]],
  ["pandas with numbers", ",0,1,2\n0,1,-0.5,0.25\n1,-0.5,1,0\n2,0.25,0,1", ["0", "1", "2"]],
  ["pandas without its index", "0,1,2\n1,-0.5,0.25\n-0.5,1,0\n0.25,0,1", ["0", "1", "2"]],
  ["node numbers", "id,35,10,44\n35,1,-0.5,0.25\n10,-0.5,1,0\n44,0.25,0,1", ["35", "10", "44"]],
  ["R", '"V1" "V2" "V3"\n"1" 1 -0.5 0.25\n"2" -0.5 1 0\n"3" 0.25 0 1', ["1", "2", "3"]],
  ["JSON", JSON.stringify(ROWS, null, 2), null],
  ["a repair's result", JSON.stringify({ matrix: ROWS, labels: ["x", "y", "z"] }), ["x", "y", "z"]],
  ["npy", Buffer.concat(encodeNpy(Float64Array.from(ROWS.flat()), [3, 3])), null],
])("reads a matrix saved as %s", (_, content, labels) => {
  expect(read(content)).toMatchObject({ rows: ROWS, labels });
});

it("reads big-endian single precision in column order", () => {
  const header = "{'descr': '>f4', 'fortran_order': True, 'shape': (2, 2), }";
  const data = Buffer.from(Float32Array.of(1, 2, 3, 4).buffer).swap32();
  const file = Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\0${String.fromCharCode(header.length)}\0${header}`, "latin1"),
    data,
  ]);
  expect(read(file).rows).toEqual([
    [1, 3],
    [2, 4],
  ]);
  expect(() => read(file.subarray(0, -1))).toThrow(/cut short/);
});

it.each([
  ["1,0,0\n0,1\n0,0,1", /line 2: row 2, column 3 is missing/],
  ["1,0,0\n0,1,0,0\n0,0,1", /row 2, column 4 is one too many/],
  ["1\n0.5,1\n0.2,0.5,1", /row 1, column 2 is missing.*both sides/],
  ["1,0,0\n0,1,0", /2 × 3 numbers.*Row 3 is missing/],
  ["1,0.5\n,1", /row 2, column 1 is blank/],
  [",0.5\n0.5,1", /row 1, column 1 is blank/],
  ["a,b\n1,0.5\n0.5,high", /line 3: row 2, column 2, "high", is not a number/],
  ["NaN,NaN\nNaN,1", /row 1, column 1, "NaN"/],
  ["1,0.5\n#DIV/0!,1", /row 2, column 1, "#DIV\/0!"/],
  ["1,1e999\n0,1", /row 1, column 2, "1e999", is not a usable number/],
  ["1,000;0\n0;1,000", /could be 1 or 1000/],
  [",a,b\nb,0.5,1\na,1,0.5", /row 1 is "b", but column 1 is "a"/],
  ["just words", /no row of numbers/],
  ['[[1, "0"], [0, 1]]', /row 1, column 2, "0", is not a finite number/],
  ["[[1, 0], [0]]", /row 2, column 2 is missing/],
])("refuses %j by row and column", (content, message) => {
  expect(() => read(content)).toThrow(message);
});
