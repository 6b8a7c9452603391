import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { inScratch } from "./scratch.js";

export const BIN = fileURLToPath(import.meta.resolve("shadowfield/bin.js"));
/**
 * Makes a process report its peak memory and processor time, threads included, after its output. On Linux `maxRSS`
 * starts from the size of the parent, so the peak is read from /proc.
 */
const REPORT_MEMORY = `data:text/javascript,${encodeURIComponent(`
  import { existsSync, readFileSync, writeSync } from "node:fs";
  process.on("exit", () => {
    const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
    const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
    const peak = /VmHWM:[^0-9]*([0-9]+)/.exec(status)?.[1] ?? maxRSS;
    writeSync(1, [peak, userCPUTime + systemCPUTime].join());
  });`)}`;

/** Runs Node from start to exit. It must print one JSON object. */
export function runNode<T>(...args: string[]): {
  result: T;
  seconds: number;
  cpuSeconds: number;
  megabytes: number;
} {
  const startMs = performance.now();
  const output = execFileSync(process.execPath, ["--import", REPORT_MEMORY, ...args], {
    cwd: fileURLToPath(new URL(".", import.meta.url)),
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe"],
    maxBuffer: 1e9,
  });
  const seconds = (performance.now() - startMs) / 1000;
  const end = output.lastIndexOf("}") + 1;
  const [kibibytes, cpuMicroseconds] = output.slice(end).split(",").map(Number);
  return {
    result: JSON.parse(output.slice(0, end)),
    seconds,
    cpuSeconds: cpuMicroseconds / 1e6,
    megabytes: (kibibytes * 1024) / 1e6,
  };
}

/** The command as a user runs it. */
export const runCommand = <T>(line: string, ...more: string[]) =>
  runNode<T>(BIN, ...line.split(" "), ...more, "--json");

/** `shadowfield interference` on a scenario file. */
export const runScenario = <T>(scenario: unknown, flags: string, ...more: string[]) =>
  inScratch((pathOf) => {
    writeFileSync(pathOf("scenario.json"), JSON.stringify(scenario));
    return runCommand<T>(`interference ${flags}`, ...more, pathOf("scenario.json"));
  });
