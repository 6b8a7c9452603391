import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { encodeCsv, LENGTH_UNITS, POWER_UNITS, readTable } from "../src/index.js";

const columns = {
  x: { header: "x_m", names: ["x"], units: LENGTH_UNITS },
  y: { header: "y_m", names: ["y"], units: LENGTH_UNITS },
  power: { header: "power_dbm", names: ["power"], units: POWER_UNITS, optional: true },
};
const read = (content, options = {}) =>
  readTable(Buffer.from(content), { source: "t.csv", columns, ...options });
const pairs = ({ columns: { x, y } }) => Array.from(x, (value, i) => [value, y[i]]);
const PLAIN = "x_m,y_m\n1200.5,-3\n40,0.25\n";

describe("reads the same numbers from", () => {
  it.each([
    ["commas", PLAIN],
    ["a byte-order mark and CRLF", `\uFEFF${PLAIN.replaceAll("\n", "\r\n")}`],
    ["bare CR", PLAIN.replaceAll("\n", "\r")],
    ["UTF-16 with a mark", Buffer.from(`\uFEFF${PLAIN}`, "utf16le")],
    ["big-endian UTF-16 without one", Buffer.from(PLAIN, "utf16le").swap16()],
    ["Windows-1252", Buffer.from("nom;x;y\ncaf\xe9;1200,5;\x963\nb;40;0,25", "latin1")],
    ["semicolons, decimal commas and thousands", "sep=;\nX;Y\n1.200,5;-3\n40;0,25\n"],
    ["quoted thousands", 'x,y\n"1,200.5",-3\n40,.25\n'],
    ["tabs and a Unicode minus", "X (m)\tY (m)\n1 200.5\t−3\n40\t2.5E-1\n"],
    ["aligned blanks", "#  x (m)   y (m)\n  1200.5   -3\n      40   0.25\n"],
    [
      "titles, blank rows and other columns",
      'Site survey, x and y\n\nname,y,note,x,\n"a, b",-3,"two\nlines",1200.5,\n,,,\n#2,0.25,,40,\n',
    ],
    ["a row of units, and full-width digits", "x,y\n[km],m\n1.2005,－３\n0.04,0.25\n"],
    ["units in headers and cells", "x_km,y\n1.2005,-3 m\n40m,0.25m\n"],
  ])("%s", (_, content) => {
    expect(pairs(read(content)).flat()).toEqual(
      [1200.5, -3, 40, 0.25].map((value) => expect.closeTo(value, 9)),
    );
  });

  it.each([
    ["names", "east_km,north\n1.2005,-3\n0.04,0.25", { x: "east_km", y: "North" }],
    ["numbers, with no header", "-3;1200,5\n0,25;40", { x: 2, y: 1 }],
    ["numbers, under a header", "a,b\n1200.5,-3\n40,0.25", { x: 1, y: 2 }],
  ])("columns chosen by %s", (_, content, chosen) => {
    expect(pairs(read(content, { chosen })).flat()).toEqual(
      [1200.5, -3, 40, 0.25].map((value) => expect.closeTo(value, 9)),
    );
  });
});

it("converts powers, and says which lines and columns it used", () => {
  const table = read('id,x,y,Power [W]\n"a\nb",1,2,1\n\nc,3,4,10 mW\n# done\nTotal,4,6,1.01\n');
  expect(table).toMatchObject({
    lines: [2, 5],
    otherHeaders: ["id"],
    warnings: [expect.stringContaining("lines 6, 7")],
  });
  expect([...table.columns.power]).toEqual([30, 10]);
});

it("settles an ambiguous number by the rest of the file, or by the option", () => {
  expect(pairs(read("x;y\n1,234;0,5"))).toEqual([[1.234, 0.5]]);
  expect(pairs(read("x;y\n1,234;0.5"))).toEqual([[1234, 0.5]]);
  expect(pairs(read("x;y\n1,234;5", { decimalMark: "," }))).toEqual([[1.234, 5]]);
});

it.each([
  ["x,y\n1,\n", "t.csv, line 2, y: the cell is blank"],
  ["x,y\n1,2\n3\n", "line 3, y: the cell is blank"],
  ["x,y\n1,N/A\n", 'line 2, y: "N/A" is not a number'],
  ["x,y\n1,1e999\n", "not a usable number"],
  ["x,y\n1,1.2.3\n", "not a usable number"],
  ["x,y\n1,2 yd\n", "unknown unit"],
  ["x,y,power_w\n1,2,0\n", "not a usable number"],
  ["x;y\n1,234;5\n", '"1,234" could be 1.234 or 1234'],
  ["x,y\n1,5,2,5\n", "line 2 has 4 cells, where the table has 2 columns"],
  ['x,y,n\n1,2,"a\n3,4,b\n', "line 2: a quote is not closed"],
  ["x,X_m,y\n1,2,3\n", "could each be x_m"],
  ["lat,lon\n1,2\n", 'has no column x_m or y_m; line 1 holds "lat", "lon"'],
  ["1,2\n3,4\n", 'a header row such as "x_m,y_m"'],
  ["x,y\n", "no rows of data"],
  [" \n", "is empty"],
  ["PK\u0003\u0004", "damaged workbook"],
])("refuses %j", (content, message) => expect(() => read(content)).toThrow(message));

it("reads back every double that it writes", () => {
  const finite = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  fc.assert(
    fc.property(fc.array(fc.tuple(finite, finite), { minLength: 1 }), (rows) => {
      expect(pairs(read(Buffer.concat([...encodeCsv(["x", "y"], rows)])))).toEqual(rows);
    }),
    { seed: 1 },
  );
});

it("refuses a spreadsheet's error in the first column, and takes a dash among the units", () => {
  const columns = Object.fromEntries(
    ["x", "y"].map((name) => [name, { header: name, names: [name], units: LENGTH_UNITS }]),
  );
  const readText = (text) => readTable(new TextEncoder().encode(text), { source: "t.csv", columns });
  for (const error of ["#DIV/0!", "#N/A", "#NAME?", "#WERT!"])
    expect(() => readText(`x,y\n1,2\n${error},3\n`)).toThrow(/line 3, x/);
  expect(readText("x,y\nkm,-\n1,2\n").columns).toEqual({ x: Float64Array.of(1000), y: Float64Array.of(2) });
});

it.each([
  ["the header", "x,load (%)\n1,40\n2,5\n"],
  ["a row of units", "x,load\nm,%\n1,40\n2,5\n"],
  ["the cells", "x,load\n1,40%\n2,5 %\n"],
])("takes a percent sign in %s as a unit, where a column has it", (_, content) => {
  const load = { header: "load", names: ["load"], units: { "%": (value) => value / 100 } };
  expect([...read(content, { columns: { x: columns.x, load } }).columns.load]).toEqual([0.4, 0.05]);
  expect(() => read("x,y\n1,40%\n")).toThrow(/line 2/);
});
