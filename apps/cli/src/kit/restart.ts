import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";

const FLAG = "--disable-wasm-trap-handler";

/** The libraries' own check would load a package for `--help`. */
function isAddressSpaceLimited(): boolean {
  try {
    return /^Max address space +\d/m.test(readFileSync("/proc/self/limits", "latin1"));
  } catch {
    return false;
  }
}

/**
 * Node reserves 10 GB of addresses for each WebAssembly memory, which `ulimit -v` on a cluster does not allow. A flag
 * turns that off, but only at the start. So this runs the command again with it, and says whether it did.
 */
export async function restartIfLimited(): Promise<boolean> {
  const isOff = [...process.execArgv, process.env.NODE_OPTIONS].join(" ").includes(FLAG);
  if (isOff || !isAddressSpaceLimited() || !process.allowedNodeEnvironmentFlags.has(FLAG)) return false;
  const child = spawn(process.execPath, [...process.execArgv, FLAG, ...process.argv.slice(1)], {
    stdio: "inherit",
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.on(signal, () => child.kill(signal));
  return new Promise((resolve) => {
    child.on("error", () => resolve(false));
    child.on("exit", (code, signal) => {
      if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
      process.exitCode = code ?? 1;
      resolve(true);
    });
  });
}
