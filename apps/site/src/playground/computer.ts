import { siteUrl } from "../browser/dom.js";
import type { Reply, Request, Result } from "./messages.js";

/** A stale computation may finish if it is this quick, which keeps a dragged slider live. */
const PATIENCE_MS = 700;

const viewOf = ({ query }: Request) => new URLSearchParams(query).get("view");

/** Returns a function that computes a request in the worker. Of those that come meanwhile, only the last is run. */
export function computer(show: (result: Result) => void, onIdle: () => void): (request: Request) => void {
  let worker: Worker | undefined;
  let [running, waiting]: (Request | undefined)[] = [];
  let hasAnswered = false;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function runNext() {
    clearTimeout(timer);
    [running, waiting, timer] = [waiting, undefined, undefined];
    if (running) (worker ??= start()).postMessage(running);
    else onIdle();
  }

  /** A computation does not yield, so it can only be stopped with its thread. */
  function restart() {
    worker?.terminate();
    worker = undefined;
    runNext();
  }

  function start(): Worker {
    const started = new Worker(siteUrl("assets/worker.js"), { type: "module" });
    hasAnswered = false;
    started.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (started !== worker) return;
      hasAnswered = true;
      if (data === null) runNext();
      else if (!waiting || (running && viewOf(waiting) === viewOf(running))) show(data);
    };
    started.onerror = () => {
      show({
        headline: "The playground could not start",
        tone: "bad",
        text: "Check your connection, and reload the page.",
      });
      restart();
    };
    return started;
  }

  return (request) => {
    waiting = request;
    if (!running) runNext();
    // A new worker is given longer, since it may still be loading.
    else timer ??= setTimeout(restart, hasAnswered ? PATIENCE_MS : 3 * PATIENCE_MS);
  };
}
