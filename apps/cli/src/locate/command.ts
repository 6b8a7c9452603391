// Only the flags. A command's code loads when it runs, which keeps --help quick.
import { Command } from "commander";
import { emitterCommand } from "./emitter/command.js";
import { fingerprintCommand } from "./fingerprint/command.js";
import { networkCommand } from "./network/command.js";

const SUBCOMMANDS: (() => Command)[] = [emitterCommand, networkCommand, fingerprintCommand];

export function locateCommand(): Command {
  const locate = new Command("locate")
    .summary("positions from signal strengths, each with its error ellipse")
    .description("Estimate positions from signal strengths, each with its error ellipse.")
    .showSuggestionAfterError()
    .exitOverride();
  for (const command of SUBCOMMANDS) locate.addCommand(command().copyInheritedSettings(locate));
  return locate;
}
