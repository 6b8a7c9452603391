import { strToU8, zipSync } from "fflate";
import { expect, it } from "vitest";
import { POWER_UNITS, readMatrix, readTable } from "../src/index.js";

const sheet = (rows) => `<worksheet><sheetData>${rows}</sheetData></worksheet>`;
function workbook(...sheets) {
  const files = {
    "xl/workbook.xml": `<workbook><sheets>${sheets.map((_, k) => `<sheet name="Tab ${k}" r:id="r${k}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${sheets.map((_, k) => `<Relationship Id="r${k}" Target="worksheets/s${k}.xml"/>`).join("")}</Relationships>`,
    "xl/sharedStrings.xml":
      "<sst><si><t>Notes &amp; more</t></si><si><r><t>RS</t></r><r><t>SI</t></r></si></sst>",
    ...Object.fromEntries(sheets.map((rows, k) => [`xl/worksheets/s${k}.xml`, sheet(rows)])),
  };
  return zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)])));
}

const NOTES = '<row r="1"><c r="A1" t="s"><v>0</v></c></row>';
const LEVELS = `${NOTES}<row r="3"><c r="A3" t="inlineStr"><is><t>id</t></is></c><c r="C3" t="s"><v>1</v></c></row>
  <row r="4"><c r="C4"><f>A1</f><v>-70.125</v></c></row><row r="5"><c r="A5"><v>2</v></c></row><row r="9"><c r="C9" t="str"><v>−81,5 dBm</v></c></row>`;
const columns = { rss: { header: "rss_dbm", names: ["rssi"], units: POWER_UNITS, mayBeMissing: true } };

it("finds the sheet with the columns, and keeps its row numbers and its gaps", () => {
  const table = readTable(workbook(NOTES, LEVELS), { source: "log.xlsx", columns });
  expect([[...table.columns.rss], table.lines]).toEqual([
    [-70.125, NaN, -81.5],
    [4, 5, 9],
  ]);
  expect(table.warnings[0]).toMatch(/read the sheet "Tab 1"/);
  expect(() => readTable(workbook(NOTES, LEVELS), { source: "log.xlsx", columns, sheet: "Tab 2" })).toThrow(
    /no sheet "Tab 2"/,
  );
});

it("reads a matrix from a workbook", () => {
  const row = (...values) => `<row>${values.map((value) => `<c><v>${value}</v></c>`).join("")}</row>`;
  expect(readMatrix(workbook(row(1, 0.5) + row(0.5, 1)), { source: "m.xlsx" }).rows).toEqual([
    [1, 0.5],
    [0.5, 1],
  ]);
});

it("finds the sheet with the matrix and says so, or reads the one that is named", () => {
  const sheet = (value) => `<row><c><v>${value}</v></c></row>`;
  const bytes = workbook(NOTES, sheet(4), sheet(9));
  expect(readMatrix(bytes, { source: "m.xlsx" })).toMatchObject({
    rows: [[4]],
    warnings: [expect.stringContaining('read the sheet "Tab 1"')],
  });
  expect(readMatrix(bytes, { source: "m.xlsx", sheet: "Tab 2" })).toMatchObject({
    rows: [[9]],
    warnings: [],
  });
});

it("takes named markers and usual words for no value, and refuses other text", () => {
  const read = (cells) => [
    ...readTable(strToU8(`id,rssi\n${cells.map((cell) => `a,${cell}`).join("\n")}`), {
      source: "t.csv",
      columns,
      missing: ["-101", "lost"],
    }).columns.rss,
  ];
  expect(read(["-101.0", "lost", "", "N/A", "#DIV/0!", "-60"])).toEqual([NaN, NaN, NaN, NaN, NaN, -60]);
  expect(() => read(["about -60"])).toThrow(/line 2, rssi/);
});
