import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const BIN = fileURLToPath(import.meta.resolve("shadowfield/bin.js"));
/** Makes a process report its peak memory, threads included, after its output. */
const REPORT_MEMORY = `data:text/javascript,import { writeSync } from "node:fs";
  process.on("exit", () => writeSync(1, String(process.resourceUsage().maxRSS)));`;

/** Runs Node from start to exit. It must print one JSON object. */
export function runNode<T>(...args: string[]): { result: T; seconds: number; megabytes: number } {
  const startMs = performance.now();
  const output = execFileSync(process.execPath, ["--import", REPORT_MEMORY, ...args], {
    cwd: fileURLToPath(new URL(".", import.meta.url)),
    encoding: "utf8",
    stdio: ["ignore", "pipe", "ignore"],
    maxBuffer: 1e9,
  });
  const seconds = (performance.now() - startMs) / 1000;
  const end = output.lastIndexOf("}") + 1;
  return {
    result: JSON.parse(output.slice(0, end)),
    seconds,
    megabytes: (Number(output.slice(end)) * 1024) / 1e6,
  };
}

/** The command as a user runs it. */
export const runCommand = <T>(line: string, ...more: string[]) =>
  runNode<T>(BIN, ...line.split(" "), ...more, "--json");
