import type { StudyKind } from "../api.js";
import type { Kind } from "./kind.js";

const LOADERS = {
  interference: () => import("./interference.js"),
  cellular: () => import("./cellular.js"),
  connectivity: () => import("./connectivity.js"),
  localization: () => import("./localization.js"),
} satisfies Record<StudyKind, unknown>;

export const KIND_NAMES = Object.keys(LOADERS) as StudyKind[];

export const loadKind = async (name: StudyKind): Promise<Kind> => (await LOADERS[name]()).kind;
