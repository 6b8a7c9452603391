// The result of every `locate` command, in each of its forms.
import { counted, fixed, grouped, significant, unlessRefused } from "@shadowfield/core/parts";
import { encodeCsv, encodeJson, fixesGeoJson } from "@shadowfield/io";
import { placeFields } from "@shadowfield/io/parts";
import { positionErrors, type PositionErrors } from "@shadowfield/localization";
import { type Placed, readTruth } from "@shadowfield/readings";
import { extensionOf } from "../kit/files.js";
import { printable } from "../kit/printable.js";
import { checkReport, deliver } from "../kit/report.js";
import { zipped } from "../kit/rows.js";
import { forSecondTable, tableAt } from "../kit/tables.js";
import { columnsText, paragraphs } from "../kit/terminal.js";
import type { LocateFlags } from "./flags.js";
import type { Located } from "./located.js";
import { flagWarnings } from "./warnings.js";

type Cell = string | number | boolean | null;

const PRINTED_ROWS = 12;

/** Checks `--out` and `--plot` before the work. `--truth` counts among the inputs. */
export const checkFixOutput = (flags: LocateFlags, inputs: readonly (string | undefined)[]) =>
  checkReport(flags, [".csv", ".json", ".geojson"], [...inputs, flags.truth]);

/** The table of `--truth`, if there is one, matched to these ids. */
export const truthFor = async (
  ids: readonly (string | undefined)[],
  beside: Pick<Placed, "projection">,
  flags: LocateFlags,
) =>
  flags.truth === undefined
    ? undefined
    : readTruth(...(await tableAt(flags.truth, forSecondTable(flags), { ids, beside })));

const headerOf = (key: string) => key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

/** For each fix, its fields as JSON nests them and as a table lays them out. */
function rowsOf({ fixes, projection }: Located, errors: PositionErrors | undefined) {
  const place = placeFields(fixes.some(({ positionM }) => positionM?.length === 3) ? 3 : 2, projection);
  const blank = Object.fromEntries(
    fixes.flatMap(({ extras = {} }) => Object.keys(extras).map((key) => [key, null])),
  );
  const hasIds = fixes.some(({ id }) => id !== undefined);
  return fixes.map(({ id = null, positionM, covarianceM2, ellipse, flags, extras }, i) => {
    const where = {
      ...(hasIds && { id }),
      ...zipped(place.keys, positionM ? place.valuesOf(positionM) : place.keys.map(() => null)),
      ...blank,
      ...extras,
    };
    const scored = errors && { errorM: errors.errorsM[i], inEllipse: errors.held[i] };
    const { semiMajorM = null, semiMinorM = null, angleDeg = null } = ellipse ?? {};
    return {
      nested: { ...where, ellipse, covarianceM2, flags, ...scored },
      flat: { ...where, semiMajorM, semiMinorM, angleDeg, ...scored, flags: flags.join(" ") } as Record<
        string,
        Cell
      >,
    };
  });
}

function tableText(rows: readonly Record<string, Cell>[], isSaved: boolean): string {
  const shown = rows.slice(0, PRINTED_ROWS);
  const keys = Object.keys(rows[0] ?? {}).filter(
    (key) =>
      key !== "inEllipse" && (key === "xM" || key === "yM" || shown.some((row) => (row[key] ?? "") !== "")),
  );
  const digitsOf = (key: string) => (key === "lat" || key === "lon" ? 6 : key === "angleDeg" ? 0 : 2);
  const text = (key: string, cell: Cell) =>
    typeof cell === "string"
      ? printable(cell).slice(0, key === "flags" ? undefined : 24)
      : Number.isInteger(cell) && !/M$|^(lat|lon)$/.test(key)
        ? String(cell)
        : fixed(cell as number | null, digitsOf(key));
  const rest = rows.length - shown.length;
  return (
    columnsText(
      [keys.map(headerOf), ...shown.map((row) => keys.map((key) => text(key, row[key])))],
      "right",
    ) +
    (rest > 0 ? `\n  and ${grouped(rest)} more${isSaved ? "" : "; --out saves them all"}.` : "") +
    (keys.includes("semiMajorM")
      ? "\nThe axes are those of the 95 % ellipse; its angle runs anticlockwise from +x."
      : "")
  );
}

function errorsText({ summary, unlocated }: PositionErrors): string {
  const metres = (value: number) => `${significant(value, 3)} m`;
  const left = unlocated > 0 ? ` It leaves out ${grouped(unlocated)} without an estimate.` : "";
  if (!summary) return "No position has both an estimate and a truth, so there is no error to give.";
  const { count, meanM, medianM, rmsM, maxM, quantiles, coverage, ellipses } = summary;
  if (count === 1)
    return `The error is ${metres(meanM)}${coverage === null ? "" : `, ${coverage ? "inside" : "outside"} the ellipse`}.${left}`;
  return [
    `Error over ${counted(count, "position")}: mean ${metres(meanM)}, median ${metres(medianM)}, RMS ${metres(rmsM)}, largest ${metres(maxM)}.${left}`,
    columnsText(
      [
        ["Share (%)", ...quantiles.map(({ p }) => significant(100 * p))],
        ["Within (m)", ...quantiles.map(({ errorM }) => significant(errorM, 3))],
      ],
      "right",
    ),
    ...(coverage === null
      ? []
      : [
          `The 95 % ellipses hold ${grouped(Math.round(coverage * ellipses))} of ${grouped(ellipses)} true positions (${fixed(100 * coverage, 1)} %).`,
        ]),
  ].join("\n");
}

/** Prints the fixes, and writes the files of `--out` and `--plot`. */
export async function deliverFixes(flags: LocateFlags, located: Located): Promise<void> {
  const { title, details = [], fixes, stations, truthsM, isSingle } = located;
  const errors = truthsM && positionErrors(fixes, truthsM);
  const rows = rowsOf(located, errors);
  const [nested, flat] = [rows.map((row) => row.nested), rows.map((row) => row.flat)];
  const isGeoJson = extensionOf(flags.out ?? "") === ".geojson";
  const geo = isGeoJson && flags.crs ? await import("@shadowfield/io/geo") : undefined;
  const projection =
    located.projection ?? unlessRefused(() => geo?.utmProjection(Number(flags.crs))) ?? undefined;
  const isUnplaced = isGeoJson && !projection && !flags.crs;
  await deliver(flags, {
    json: () => ({
      ...located.json,
      epsg: located.projection?.epsg ?? flags.crs ?? null,
      ...(isSingle ? { position: nested[0] } : { positions: nested }),
      ...(errors && { errors: { count: 0, ...errors.summary, unlocated: errors.unlocated } }),
    }),
    text: () =>
      paragraphs(
        [title, ...details].map(printable).join("\n"),
        flat.length > 0 && tableText(flat, flags.out !== undefined),
        errors && errorsText(errors),
      ),
    warnings: [
      ...new Set(located.warnings),
      ...flagWarnings(fixes),
      ...(isUnplaced
        ? [
            `${flags.out} holds local metres, where a GIS expects degrees. Give lat and lon, or the projection with --crs.`,
          ]
        : []),
    ],
    files: {
      ".csv": () =>
        encodeCsv(
          Object.keys(flat[0] ?? {}).map(headerOf),
          flat.map((row) =>
            Object.values(row).map((cell) => (typeof cell === "boolean" ? Number(cell) : (cell ?? ""))),
          ),
        ),
      ".geojson": () =>
        encodeJson(fixesGeoJson({ fixes, properties: flat, stations, truthsM, projection, epsg: flags.crs })),
    },
    figure: async () =>
      (await import("@shadowfield/plot/results")).fixesFigure(fixes, {
        title,
        subtitle: details[0],
        stations,
        truthsM,
      }),
  });
}
