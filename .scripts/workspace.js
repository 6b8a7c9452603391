// Runs the workspace on a machine that has only Node and npm: the pinned pnpm comes through npx.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const { packageManager } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
const env = {
  ...process.env,
  TURBO_TELEMETRY_DISABLED: "1",
  // While npm prepares a git dependency it exports these, and npx and pnpm would obey them.
  npm_config_force: "false",
  npm_config_global: "false",
};

function run(command, args, options) {
  const { status, error } = spawnSync(command, args, { cwd: root, env, stdio: "inherit", ...options });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

/** Set-up talks on stderr, which leaves stdout to the command that follows. */
const toStderr = { stdio: ["ignore", 2, 2] };
const pnpm = (args, options) =>
  run("npx", ["--yes", packageManager, ...args], { shell: process.platform === "win32", ...options });
const turbo = (args) => pnpm(["exec", "turbo", "run", "--output-logs=errors-only", ...args], toStderr);
const install = (...filters) =>
  pnpm(
    ["install", "--frozen-lockfile", "--prod=false", "--config.confirmModulesPurge=false", ...filters],
    toStderr,
  );
/** The command needs none of the tools of the site and the checks. */
const COMMAND_ONLY = ["--filter=shadowfield-workspace", "--filter=shadowfield..."];

const tasks = {
  turbo,
  start(args) {
    install(...COMMAND_ONLY);
    turbo(["build", "--filter=shadowfield"]);
    // On Ctrl-C the command prints its result so far; the prompt must not come back before it has.
    process.on("SIGINT", () => {});
    const command = args.length > 0 ? args : ["interference", "--preset", "annulus"];
    run(process.execPath, [`${root}apps/cli/bin.js`, ...command], { cwd: process.env.INIT_CWD });
  },
  build() {
    install();
    turbo(["build"]);
  },
  test(args) {
    tasks.build();
    pnpm(["exec", "vitest", "run", "--tagsFilter=!long", ...args]);
  },
  "test:long"(args) {
    tasks.build();
    pnpm(["exec", "vitest", "run", "--tagsFilter=long", ...args]);
  },
  site(args) {
    tasks.build();
    run(process.execPath, ["apps/site/dist/build/main.js", ...args]);
  },
  bench(args) {
    tasks.build();
    run(process.execPath, ["apps/bench/dist/main.js", ...args]);
  },
  prepare() {
    // pnpm runs this hook on every install; only npm, installing from a git URL, needs the command built.
    if (process.env.npm_config_user_agent?.startsWith("pnpm")) return;
    install(...COMMAND_ONLY);
    turbo(["build", "--filter=shadowfield"]);
  },
};

const [task, ...args] = process.argv.slice(2);
tasks[task](args);
