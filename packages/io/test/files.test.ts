import { expect, it } from "vitest";
import { encodeCsv, encodeNpy, readVersionedJson } from "../src/index.js";

const format = {
  name: "thing",
  version: 2,
  migrations: { 1: ({ size, ...rest }) => ({ ...rest, sizeM: size }) },
};
const read = (content) => readVersionedJson(Buffer.from(content), { source: "t.json", format });

it("reads JSON as editors save it, and migrates an old version", () => {
  const text = '\uFEFF{\r\n // a note\r\n "formatVersion": 1, "size": 3,\r\n}';
  for (const content of [text, Buffer.from(text, "utf16le")])
    expect(read(content)).toEqual({ file: { formatVersion: 2, sizeM: 3 }, warnings: [] });
});

it("warns when it has to guess a code page", () => {
  expect(read(Buffer.from('{"formatVersion": 2, "name": "café"}', "latin1"))).toMatchObject({
    file: { name: "café" },
    warnings: [expect.stringContaining("Windows-1252")],
  });
});

it.each([
  ["{}", 'add "formatVersion": 2'],
  ['{"format_version": 2}', 'Rename "format_version"'],
  ['{"formatVersion": "2"}', "must be a whole number"],
  ['{"formatVersion": 3}', "Upgrade shadowfield"],
  ["[1]", "t.json must be an object"],
  ['{"formatVersion": 2,\n "a": 1 "b": 2}', "t.json, line 2, column 9: not valid JSON (comma expected"],
  ['{"formatVersion": 2', "the end of the file"],
  ['{"formatVersion": 2, "a": 1,\n"a": 2}', 'line 2, column 1: the key "a" is given twice'],
  ['{"__proto__": {"formatVersion": 2}}', "not allowed"],
  ["[".repeat(100), "deeper than 64"],
])("refuses %s", (content, message) => expect(() => read(content)).toThrow(message));

it("keeps text inert in CSV, and numbers as numbers", () => {
  const text = Buffer.concat([
    ...encodeCsv(
      ["a", "b"],
      [
        ["=1+1", -2],
        ['x,"y"', -Infinity],
      ],
    ),
  ]).toString();
  expect(text).toBe('a,b\n\'=1+1,-2\n"x,""y""",-inf\n');
});

it("writes the header of the .npy format", () => {
  const file = Buffer.concat(encodeNpy(Float64Array.of(1.5, -2)));
  expect(file.subarray(0, 128).toString("latin1")).toBe(
    `\x93NUMPY\x01\x00v\x00${"{'descr': '<f8', 'fortran_order': False, 'shape': (2,), }".padEnd(117)}\n`,
  );
  expect([file.length, file.readDoubleLE(128), file.readDoubleLE(136)]).toEqual([144, 1.5, -2]);
});
