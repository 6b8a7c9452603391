import { Command, CommanderError } from "commander";
import { boundCommand } from "./bound/commands.js";
import { channelCommand, rangeCommand } from "./channel-tools/commands.js";
import { checkCommand, modelsCommand, repairCommand } from "./correlation/commands.js";
import { seedOption } from "./flags.js";
import { interferenceCommand } from "./interference/command.js";
import { locateCommand } from "./locate/commands.js";
import { connectivityCommand, linksCommand, mapCommand, routeCommand } from "./shadowing/commands.js";
import { mergeCommand, sweepCommand } from "./studies/commands.js";
import { cellularCommand, sumCommand } from "./sums/commands.js";
import { auditCommand, fitCommand, predictCommand } from "./survey/commands.js";
import { printable } from "./terminal.js";
import { VERSION } from "./version.js";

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

// A reader that stops early, such as `head`, is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  else if ((await import("@shadowfield/core")).isInputError(error)) {
    const { message, items = [] } = error as Error & { items?: readonly string[] };
    process.stderr.write(`error: ${[message, ...items].map(printable).join("\n  ")}\n`);
    process.exitCode = EXIT_BAD_INPUT;
  } else throw error;
}
