// Checks on the readings themselves, which need no positions.
import { invertResponse } from "@shadowfield/channel";
import { robustSpread, type SuspectValue } from "@shadowfield/numerics/parts";
import { type Outcome, pass, warn } from "./api.js";

export function checkMarkers(suspects: readonly SuspectValue[]): Outcome {
  const found = suspects.filter(({ reason }) => reason !== "ceiling");
  if (found.length === 0) return pass(0, "No value looks like a marker of a missing reading.");
  const rows = found.flatMap((suspect) => suspect.rows);
  const listed = found.map(
    ({ value, rows, reason }) => `${value} (${rows.length} of them${reason === "floor" ? ", a pile" : ""})`,
  );
  return warn(
    rows.length,
    `These may mean "no reading": ${listed.join(" and ")}.`,
    "Name them as markers of missing values. If the pile is the receiver's floor, give it as the sensitivity.",
    rows,
  );
}

/** Thermal noise in 1 Hz, and a watt, which would harm a receiver. */
const [LEAST_DBM, MOST_DBM] = [-174, 30];

export function checkImpossible(rssDbm: readonly number[], powerDbm: number | null): Outcome {
  // Where most readings are well below 0 dBm, one above is a fault of the log.
  const mostDbm = powerDbm ?? (robustSpread(rssDbm).center < -40 ? -1e-9 : MOST_DBM);
  const rows = [...rssDbm.keys()].filter((i) => rssDbm[i] < LEAST_DBM || rssDbm[i] > mostDbm);
  if (rows.length === 0) return pass(0, "Every reading is a possible level.");
  const remedy =
    rows.length > rssDbm.length / 2
      ? "Check the unit and the sign: these may be losses, or levels without their minus."
      : "Remove them.";
  return warn(
    rows.length,
    `${rows.length} readings are below thermal noise, or reach ${Math.round(mostDbm) + 0} dBm.`,
    remedy,
    rows,
  );
}

export function checkResponse(
  rssDbm: readonly number[],
  suspects: readonly SuspectValue[],
  curve: readonly (readonly number[])[] | null,
): Outcome {
  const values = [...new Set(rssDbm)].sort((a, b) => a - b);
  const unclear = new Set(
    curve ? values.filter((readingDbm) => invertResponse({ curve, readingDbm }).levelsDbm.length !== 1) : [],
  );
  const rows = [...rssDbm.keys()].filter((i) => unclear.has(rssDbm[i]));
  if (rows.length > 0)
    return warn(
      rows.length,
      `${rows.length} readings lie where the response folds or ends.`,
      "Invert the response with the nodes' offsets known, repeat at another power, or discard them.",
      rows,
    );
  const ceiling = suspects.find(({ reason }) => reason === "ceiling");
  if (ceiling)
    return warn(
      ceiling.rows.length,
      `${ceiling.rows.length} readings pile up at ${ceiling.value} dBm, so the receiver may saturate there.`,
      "Discard them, or repeat at a lower power.",
      ceiling.rows,
    );
  const stepDb = values.slice(1).reduce((least, value, k) => Math.min(least, value - values[k]), Infinity);
  if (stepDb > 2 && values.length > 2 && rssDbm.length > 3 * values.length)
    return warn(
      stepDb,
      `The readings come in steps of ${stepDb} dB.`,
      "Average many readings for each link, or use a finer receiver.",
    );
  return pass(
    0,
    `The readings show no saturation and no coarse steps${curve ? "" : "; a fold needs the receiver's curve to show"}.`,
  );
}
