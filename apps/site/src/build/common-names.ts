/** Members that mean the same in every package, so that the source need not describe each. */
export const COMMON_NAMES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    kind: "The name of the model's kind, as its JSON has it.",
    seed: "The seed behind the result. The same seed gives it again.",
    trials: "How many trials were run.",
    warnings: "What the caller should know of the result, a sentence each.",
    dimensions: "How many coordinates of a point count.",
    formatVersion: "The version of the format in which it is stored.",
    title: "The figure's heading.",
    subtitle: "A line under the heading.",
    xLabel: "The name and unit of the horizontal axis.",
    yLabel: "The name and unit of the vertical axis.",
    x: "The place along the horizontal axis.",
    y: "The place along the vertical axis.",
  }),
);
