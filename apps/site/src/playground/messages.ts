// What the page and its worker say to each other.
import type { Ellipse } from "@shadowfield/localization";

export interface Upload {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface Request {
  /** The URL's query, which names the view. */
  readonly query: string;
  /** How wide a figure may be, in pixels, beside another and alone. */
  readonly widths: { readonly half: number; readonly whole: number };
  readonly upload?: Upload;
}

export interface Figure {
  readonly svg: string;
  /** What it shows, for those who cannot see it. */
  readonly description: string;
}

/** What a view shows. A slow one sends several, each replacing the last. */
export interface Result {
  readonly headline: string;
  readonly tone?: "good" | "bad";
  readonly text?: string;
  readonly figures?: readonly Figure[];
  /** The code prints every number among these. */
  readonly facts?: readonly (readonly [label: string, value: string, note?: string])[];
  readonly table?: { readonly caption: string; readonly rows: readonly (readonly string[])[] };
  readonly warnings?: readonly string[];
  readonly code?: string;
  readonly download?: { readonly name: string; readonly text: string };
  /** Drawn around the emitter. */
  readonly ellipse?: Ellipse | null;
  /** From 0 to 1, while more is to come. */
  readonly progress?: number;
}

/** `null` ends the answer to a request. */
export type Reply = Result | null;
