import { parentPort } from "node:worker_threads";
import { isInputError } from "../errors.js";
import type { Reply, Request, TaskSet } from "./messages.js";

/** Makes this worker answer a `ThreadPool`, one task at a time. An array of doubles is handed over, not copied. */
export function serveTasks<Tasks extends TaskSet<Tasks>>(tasks: Tasks): void {
  async function answer({ name, input }: Request): Promise<void> {
    try {
      const output = await tasks[name as keyof Tasks](input as never);
      const handedOver = output instanceof Float64Array ? [output.buffer as ArrayBuffer] : [];
      parentPort?.postMessage({ output } satisfies Reply, handedOver);
    } catch (error) {
      const reply: Reply = isInputError(error)
        ? { failure: error.message, refusal: { path: error.path, problem: error.problem } }
        : { failure: String((error as Error).stack) };
      parentPort?.postMessage(reply);
    }
  }
  let answered = Promise.resolve();
  parentPort?.on("message", (request: Request) => (answered = answered.then(() => answer(request))));
}
