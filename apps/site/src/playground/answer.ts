import { isInputError } from "@shadowfield/core";
import { Form } from "./form.js";
import type { Request, Result } from "./messages.js";
import { viewIn } from "./views.js";
import { runBound } from "./views/bound.js";
import { runFit } from "./views/fit.js";
import { runInterference } from "./views/interference.js";
import { runModel } from "./views/model.js";
import { runSums } from "./views/sums.js";

const RUNS = { model: runModel, interference: runInterference, sums: runSums, bound: runBound, fit: runFit };

/** The results of the view that a request names. Input that the packages refuse gives their message as one. */
export async function* answer(request: Request): AsyncGenerator<Result> {
  const query = new URLSearchParams(request.query);
  const form = new Form(query);
  try {
    for await (const result of RUNS[viewIn(query)](form, request))
      yield { ...result, warnings: [...form.warnings, ...(result.warnings ?? [])] };
  } catch (error) {
    if (!isInputError(error)) throw error;
    yield { headline: "This input cannot be used", tone: "bad", text: error.message };
  }
}
