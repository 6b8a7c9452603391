import { describeValue, grouped } from "@shadowfield/core/parts";
import type { Flag } from "@shadowfield/localization";
import type { NamedFix } from "./located.js";

const MEANINGS: Readonly<Record<Flag, string>> = {
  "mirror-ambiguity": "a distant position, such as a mirror image, fits the readings about as well",
  "on-edge": "the best fit lies on the edge of the region searched, so the truth may lie outside it",
  disconnected: "no chain of readings leads to an anchor, so there is no position",
  "weak-data": "the readings say too little to tell one place in the region from another",
  "singular-geometry": "the layout leaves some direction unmeasured",
  inconsistent: "the readings disagree by more than their noise allows",
  outliers: "some readings lie far from the rest, and were given little weight",
  "not-converged": "the search stopped at its limit of steps",
};

const MOST_NAMED = 6;

/** One warning for each flag that was raised, naming the first few fixes that have it. */
export function flagWarnings(fixes: readonly NamedFix[]): string[] {
  return Object.entries(MEANINGS).flatMap(([flag, meaning]) => {
    const names = fixes.flatMap(({ id, flags }, i) =>
      flags.includes(flag as Flag) ? [id === undefined ? `row ${i + 1}` : describeValue(id)] : [],
    );
    if (names.length === 0) return [];
    const listed = names.slice(0, MOST_NAMED).join(", ") + (names.length > MOST_NAMED ? ", …" : "");
    const which =
      fixes.length > 1
        ? ` at ${grouped(names.length)} of ${grouped(fixes.length)} positions (${listed})`
        : "";
    return [`${flag}${which}: ${meaning}.`];
  });
}
