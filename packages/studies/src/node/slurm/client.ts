import { execFile } from "node:child_process";
import { InputError } from "@shadowfield/core";

/** Slurm's commands are not installed here. */
export class NoSlurmError extends InputError {}

/** Runs one of Slurm's commands, without a shell, and returns what it prints. */
export function slurm(
  command: "sbatch" | "squeue" | "scontrol" | "scancel",
  ...args: string[]
): Promise<string> {
  // These would filter the queue, and hide jobs that must not be submitted twice.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(SQUEUE|SCANCEL)_/.test(name)),
  );
  return new Promise((resolve, reject) => {
    execFile(command, args, { env, maxBuffer: 1e9 }, (error, stdout, stderr) => {
      if (!error) resolve(stdout);
      else if (error.code === "ENOENT")
        reject(
          new NoSlurmError(
            `Slurm's ${command} was not found. Run this on the cluster's login node, or run its shards with another scheduler.`,
          ),
        );
      else
        reject(new InputError(`${command} failed: ${stderr.trim().replaceAll("\n", "; ") || error.message}`));
    });
  });
}

/** The most tasks in one array, whose indices start at 0: `MaxArraySize`, or the scheduler's `max_array_tasks` if that is less. */
export async function arrayLimit(): Promise<number> {
  const config = await slurm("scontrol", "show", "config");
  const [size = 1001, tasks = Infinity] = [
    /^MaxArraySize\s*=\s*(\d+)/m,
    /^SchedulerParameters\s*=.*\bmax_array_tasks=(\d+)/im,
  ].map((pattern) => {
    const found = pattern.exec(config);
    return found ? Number(found[1]) : undefined;
  });
  if (Math.min(size, tasks) === 0)
    throw new InputError("This cluster has job arrays switched off. Submit each shard as a job of its own.");
  return Math.min(size, tasks);
}
