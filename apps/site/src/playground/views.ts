import type { Form } from "./form.js";
import { boundSettings } from "./views/bound.js";
import { fitSettings } from "./views/fit.js";
import { interferenceSettings } from "./views/interference.js";
import { modelSettings } from "./views/model.js";
import { sumSettings } from "./views/sums.js";

interface View {
  readonly tab: string;
  readonly title: string;
  readonly intro: string;
  /** Its page in docs/. */
  readonly guide: string;
  settings(form: Form): unknown;
}

/** What the page needs of each view. What it computes is bundled into the worker alone. */
export const VIEWS = {
  model: {
    tab: "Model",
    title: "Can this correlation exist?",
    intro: "Pick a model and move its parameters. For powered-exponential, take nu past 2.",
    guide: "choosing",
    settings: modelSettings,
  },
  interference: {
    tab: "Interference",
    title: "What does correlation do to interference?",
    intro: "Many devices around one receiver, simulated with correlated shadowing and without.",
    guide: "interference",
    settings: interferenceSettings,
  },
  sums: {
    tab: "Sums",
    title: "How good is each approximation of a lognormal sum?",
    intro: "The published formulas, against the exact distribution of a sum of equal terms.",
    guide: "sums",
    settings: sumSettings,
  },
  bound: {
    tab: "Bound",
    title: "How well can these sensors locate an emitter?",
    intro: "Drag the sensors and the emitter, or focus one and use the arrow keys.",
    guide: "bounds",
    settings: boundSettings,
  },
  fit: {
    tab: "Fit",
    title: "What model does my drive test give?",
    intro: "Path loss, spread and correlation from a table of readings. The sample is synthetic.",
    guide: "measurements",
    settings: fitSettings,
  },
} satisfies Record<string, View>;

export type ViewName = keyof typeof VIEWS;

export const viewIn = (query: URLSearchParams) =>
  (Object.keys(VIEWS) as ViewName[]).find((name) => name === query.get("view")) ?? "model";
