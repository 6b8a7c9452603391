import type { Point } from "@shadowfield/core";
import type { Projection } from "@shadowfield/io/geo";
import type { Fix } from "@shadowfield/localization";
import type { KnownPlaces } from "@shadowfield/plot/results";

/** A fix, with what the output says beside it. */
export interface NamedFix extends Fix {
  readonly id?: string;
  /** More fields of its row, such as `floor` or `powerDbm`. Tables write the latter as `power_dbm`. */
  readonly extras?: Readonly<Record<string, string | number | null>>;
}

/** What a `locate` command found. */
export interface Located {
  /** The first line of the summary, and the heading of the figure. */
  readonly title: string;
  /** Lines under the title, such as the calibration. The first is also the figure's subtitle. */
  readonly details?: readonly string[];
  readonly fixes: readonly NamedFix[];
  readonly stations?: KnownPlaces;
  /** One for each fix, as `readTruth` gives them. */
  readonly truthsM?: readonly (Point | null)[];
  /** Set where the input was in degrees. */
  readonly projection?: Projection;
  /** The JSON then holds the one fix as `position`, in place of `positions`. */
  readonly isSingle?: boolean;
  /** More fields of the JSON. */
  readonly json?: object;
  /** Those of the flags are added to these. */
  readonly warnings: readonly string[];
}
