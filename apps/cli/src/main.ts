import { Command, CommanderError } from "commander";
import { auditCommand } from "./audit/command.js";
import { boundCommand } from "./bound/command.js";
import { cellularCommand } from "./cellular/command.js";
import { channelCommand } from "./channel/command.js";
import { checkCommand } from "./check/command.js";
import { connectivityCommand } from "./connectivity/command.js";
import { fitCommand } from "./fit/command.js";
import { interferenceCommand } from "./interference/command.js";
import { seedOption } from "./kit/flags.js";
import { printable } from "./kit/printable.js";
import { restartIfLimited } from "./kit/restart.js";
import { VERSION } from "./kit/version.js";
import { linksCommand } from "./links/command.js";
import { locateCommand } from "./locate/command.js";
import { mapCommand } from "./map/command.js";
import { mergeCommand } from "./merge/command.js";
import { modelsCommand } from "./models/command.js";
import { predictCommand } from "./predict/command.js";
import { rangeCommand } from "./range/command.js";
import { repairCommand } from "./repair/command.js";
import { routeCommand } from "./route/command.js";
import { sumCommand } from "./sum/command.js";
import { sweepCommand } from "./sweep/command.js";

const EXIT_BAD_INPUT = 2;

/** A script may pass --seed to any command. Where nothing is random, it changes nothing. */
function withSeed(command: Command): Command {
  command.commands.forEach(withSeed);
  const needsOne = command.commands.length === 0 && !command.options.some(({ long }) => long === "--seed");
  return needsOne ? command.addOption(seedOption().hideHelp()) : command;
}

const program = new Command("shadowfield")
  .description(
    "Correlated radio shadowing: check a model, simulate maps and links, get the distribution of interference, fit a model to measurements, and locate nodes.",
  )
  .version(VERSION)
  .addHelpText(
    "after",
    "\nExamples:\n  shadowfield check angle-stepwise\n  shadowfield map --size 256x128 --step 2 --sigma 8 --decorrelation 20 --plot map.png\n  shadowfield interference --preset annulus",
  )
  .showSuggestionAfterError()
  .exitOverride();
for (const command of [
  modelsCommand,
  checkCommand,
  repairCommand,
  mapCommand,
  routeCommand,
  linksCommand,
  connectivityCommand,
  interferenceCommand,
  sumCommand,
  cellularCommand,
  sweepCommand,
  mergeCommand,
  auditCommand,
  fitCommand,
  predictCommand,
  locateCommand,
  boundCommand,
  rangeCommand,
  channelCommand,
])
  program.addCommand(withSeed(command()).copyInheritedSettings(program));

// A reader that stops early, such as `head`, is no failure. Either way the files that were asked for are still written.
process.stderr.on("error", () => {});
process.stdout.on("error", ({ code, message }: NodeJS.ErrnoException) => {
  if (code === "EPIPE" || process.exitCode === EXIT_BAD_INPUT) return;
  process.stderr.write(
    `error: Cannot write to standard output: ${code === "ENOSPC" ? "the disk is full" : message}.\n`,
  );
  process.exitCode = EXIT_BAD_INPUT;
});

try {
  if (!(await restartIfLimited())) await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode ||= error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  else if ((await import("@shadowfield/core")).isInputError(error)) {
    const { message, items = [] } = error as Error & { items?: readonly string[] };
    process.stderr.write(`error: ${[message, ...items].map(printable).join("\n  ")}\n`);
    process.exitCode = EXIT_BAD_INPUT;
  } else throw error;
}
