import fc from "fast-check";
import { defineKind, listField, numberField, withDefault } from "../src/index.js";
import { describe, expect, it } from "vitest";
import { angleBetweenDeg, isInputError, wrapDegrees } from "../src/index.js";
import { isModelOf, modelField } from "../src/parts.js";

const disc = defineKind({
  kind: "disc",
  summary: "A disc.",
  parameters: {
    radiusM: numberField({ above: 0, remedy: "Use metres." }),
    holes: withDefault(listField(numberField({ integer: true })), []),
  },
  behaviour: ({ radiusM }) => ({ area: () => Math.PI * radiusM ** 2, diameterM: 2 * radiusM }),
});
const shape = modelField([disc], "area");

describe("a model", () => {
  it("is frozen, and its JSON holds the kind and parameters alone", () => {
    const model = disc({ radiusM: 2 });
    expect(Object.isFrozen(model)).toBe(true);
    expect(JSON.stringify(model)).toBe('{"kind":"disc","radiusM":2,"holes":[]}');
    expect(shape.read(JSON.parse(JSON.stringify(model)), "shape").area()).toBe(4 * Math.PI);
  });

  it("of a user's own passes through, and is not taken for a built-in one", () => {
    const own = { ...disc({ radiusM: 2 }), area: () => 1 };
    expect(shape.read(own, "shape")).toBe(own);
    expect([isModelOf(own, disc), isModelOf(disc({ radiusM: 2 }), [disc])]).toEqual([false, true]);
  });

  it.each([
    [{ kind: "disk", radiusM: 1 }, RangeError, 'shape.kind cannot be "disk". Did you mean "disc"?'],
    [{ radiusM: 1 }, RangeError, "shape.kind is missing. Use one of: disc."],
    [{ kind: "disc", radius: 1 }, RangeError, 'Unknown key "radius" in shape. Did you mean "radiusM"?'],
    [{ kind: "disc" }, RangeError, "shape.radiusM is missing"],
    [{ kind: "disc", radiusM: -1 }, RangeError, "shape.radiusM must be above 0, but is -1. Use metres."],
    [{ kind: "disc", radiusM: Infinity }, RangeError, "a finite number"],
    [{ kind: "disc", radiusM: NaN }, RangeError, "but is NaN"],
    [{ kind: "disc", radiusM: "1" }, TypeError, 'must be a number, but is "1"'],
    [{ kind: "disc", radiusM: 1, holes: [1, 2.5] }, RangeError, "shape.holes[1] must be a whole number"],
    [[], TypeError, "shape must be an object"],
  ])("refuses %j", (json, type, message) => {
    expect(() => shape.read(json, "shape")).toThrow(type);
    expect(() => shape.read(json, "shape")).toThrow(message);
  });

  it("fails on any JSON with an input error, if at all", () => {
    fc.assert(
      fc.property(fc.jsonValue(), fc.jsonValue(), (kind, radiusM) => {
        for (const json of [kind, { kind, radiusM }, { kind: "disc", radiusM }]) {
          try {
            expect(shape.read(json, "shape").kind).toBe("disc");
          } catch (error) {
            expect(isInputError(error)).toBe(true);
          }
        }
      }),
      { seed: 1, examples: [[{ toString: 1 }, 1]] },
    );
  });
});

it("wraps angles into one turn", () => {
  expect([
    wrapDegrees(-1e-20),
    wrapDegrees(-90),
    wrapDegrees(720),
    angleBetweenDeg(350, 10),
    angleBetweenDeg(-180, 180),
  ]).toEqual([0, 270, 0, 20, 0]);
});
