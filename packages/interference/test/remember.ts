// Importing this makes runs of one scenario share its moments and its plan, neither of which depends on the seed.
// It is for files whose scenarios are plain JSON.
import { vi } from "vitest";
import * as moments from "../src/moments/moments.js";
import { Planner } from "../src/plan/planner.js";

function remember(owner, name, keyOf) {
  const [compute, known] = [owner[name], new Map()];
  vi.spyOn(owner, name).mockImplementation(function (...given) {
    const key = JSON.stringify(keyOf(this, ...given));
    if (!known.has(key)) known.set(key, compute.apply(this, given));
    return known.get(key);
  });
}

remember(moments, "momentsOf", (_, scenario) => scenario);
remember(Planner.prototype, "plan", ({ scenario, wishes }, trials) => [scenario, wishes, trials]);
