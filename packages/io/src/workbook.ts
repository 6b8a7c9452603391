// The cells of an .xlsx workbook as comma-separated text, so that one reader serves both.
import { InputError, isInputError } from "@shadowfield/core";
import { describeValue, suggestName } from "@shadowfield/core/parts";
import { strFromU8, unzipSync } from "fflate";
import { SaxesParser } from "saxes";
import type { SheetOptions } from "./api.js";
import { decodeText, isZip, MAX_INPUT_BYTES } from "./text.js";

/** A sheet of a workbook, or a text file. */
export interface Page {
  /** `null` for a text file. */
  readonly sheet: string | null;
  readonly text: string;
}

type Attributes = Readonly<Record<string, string>>;

/** Calls `visit` as each element closes, with its own text and the names of the elements around it. */
function walk(
  xml: Uint8Array | undefined,
  visit: (name: string, attributes: Attributes, text: string, parents: readonly string[]) => void,
): void {
  if (!xml) return;
  const parser = new SaxesParser();
  const open: string[] = [];
  let text = "";
  parser.on("opentag", ({ name }) => {
    open.push(name.slice(name.indexOf(":") + 1));
    text = "";
  });
  parser.on("text", (part) => (text += part));
  parser.on("closetag", ({ attributes }) => visit(String(open.pop()), attributes, text, open));
  parser.write(strFromU8(xml)).close();
}

/** The pronunciation that East Asian text may carry is no part of it. */
const isShown = (name: string, parents: readonly string[]) => name === "t" && !parents.includes("rPh");

function sheetText(xml: Uint8Array | undefined, strings: readonly string[]): string {
  const lines: string[] = [];
  let [cells, value] = [[] as string[], ""];
  walk(xml, (name, { r, t: type }, text, parents) => {
    if (name === "v" || isShown(name, parents)) value += text;
    else if (name === "c") {
      const letters = /^[A-Z]{1,3}/.exec(r ?? "")?.[0];
      const column = letters
        ? [...letters].reduce((index, letter) => 26 * index + letter.charCodeAt(0) - 64, 0) - 1
        : cells.length;
      // A fourth decimal shows that the point is a decimal one, whatever the text cells beside it use.
      const cell =
        type === "s"
          ? (strings[Number(value)] ?? "")
          : (type ?? "n") === "n" && /^-?\d{1,3}\.\d{3}$/.test(value)
            ? `${value}0`
            : value;
      if (cell !== "") cells[column] = `"${cell.replace(/[\r\n]+/g, " ").replaceAll('"', '""')}"`;
      value = "";
    } else if (name === "row") {
      lines[Math.min(2 ** 20, Number(r) || lines.length + 1) - 1] = cells.join(",");
      cells = [];
    }
  });
  return lines.join("\n");
}

function sheetsOf(bytes: Uint8Array, source: string): Page[] {
  let size = 0;
  const files = unzipSync(bytes, {
    filter({ name, originalSize }) {
      if (
        !/^xl\/(workbook\.xml|_rels\/workbook\.xml\.rels|sharedStrings\.xml|worksheets\/[^/]+\.xml)$/.test(
          name,
        )
      )
        return false;
      if ((size += originalSize) <= MAX_INPUT_BYTES) return true;
      throw new InputError(
        `${source} unpacks to over ${MAX_INPUT_BYTES / 1e6} MB, the most that is read. Save the sheet as CSV.`,
      );
    },
  });
  const [strings, targets, pages] = [[] as string[], new Map<string, string>(), [] as Page[]];
  let shared = "";
  walk(files["xl/sharedStrings.xml"], (name, _, text, parents) => {
    if (isShown(name, parents)) shared += text;
    if (name === "si") [strings[strings.length], shared] = [shared, ""];
  });
  walk(files["xl/_rels/workbook.xml.rels"], (_, { Id, Target = "" }) =>
    targets.set(Id, `xl/${Target.replace(/^\/xl\//, "")}`),
  );
  walk(files["xl/workbook.xml"], (name, attributes) => {
    const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
    if (name === "sheet")
      pages.push({ sheet: attributes.name, text: sheetText(files[targets.get(String(id)) ?? ""], strings) });
  });
  if (pages.length === 0)
    throw new InputError(
      `${source} is an archive, but no .xlsx workbook. Unpack it, or save it as .xlsx or CSV.`,
    );
  const filled = pages.filter(({ text }) => text.trim() !== "");
  if (filled.length > 0) return filled;
  throw new InputError(`${source} is empty.`);
}

/** The sheets of a workbook that hold anything, or else the file's text. */
export function pagesOf(bytes: Uint8Array, source: string, onGuess?: () => void): Page[] {
  if (!isZip(bytes)) return [{ sheet: null, text: decodeText(bytes, source, onGuess) }];
  try {
    return sheetsOf(bytes, source);
  } catch (error) {
    throw isInputError(error)
      ? error
      : new InputError(`${source} is a damaged workbook. Open it and save it again, or save it as CSV.`);
  }
}

/** Reads the chosen sheet, or else the first that `read` takes. If it takes none, the first refusal stands. */
export function firstReadable<T>(
  pages: readonly Page[],
  { source, sheet }: SheetOptions,
  warnings: string[],
  read: (text: string) => T,
): T {
  const names = pages.flatMap((page) => page.sheet ?? []);
  const wanted = pages.filter((page) => sheet === undefined || page.sheet === null || page.sheet === sheet);
  if (wanted.length === 0)
    throw new InputError(`${source} has no sheet ${describeValue(sheet)}. ${suggestName(sheet, names)}`);
  const refusals: unknown[] = [];
  for (const page of wanted) {
    try {
      const found = read(page.text);
      if (wanted.length > 1)
        warnings.push(
          `${source}: read the sheet ${describeValue(page.sheet)}, of ${names.map(describeValue).join(", ")}.`,
        );
      return found;
    } catch (error) {
      refusals.push(error);
    }
  }
  throw refusals[0];
}
