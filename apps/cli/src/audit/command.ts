// Only the flags. The command's code loads when it runs, which keeps --help quick.
import { Command, Option } from "commander";
import { parseNumber, withOutput } from "../kit/flags.js";
import { READINGS, withReadings } from "../kit/survey-flags.js";
import type { AuditFlags } from "./flags.js";

export function auditCommand(): Command {
  const command = new Command("audit")
    .summary("what is wrong with a set of signal strength readings")
    .description("Thirteen checks on a survey, each with its remedy. Levels alone are enough to start with.")
    .argument("<readings>", READINGS);
  withReadings(command, true)
    .optionsGroup("Equipment:")
    .option("--sensitivity <dBm>", "the level below which packets are lost", parseNumber)
    .option("--frequency <MHz>", "for the Fresnel zone", parseNumber)
    .addOption(new Option("--averaging <how>", "how each reading was averaged").choices(["db", "power"]))
    .option("--band <width>", "the band's width, in the units of the channel column", parseNumber)
    .option("--response <table>", "the receiver's curve, with true_dbm and reading_dbm");
  const examples = `
  printf 'distance_m,rssi\\n1,-40\\n3,-52\\n10,0\\n30,-77\\n' | shadowfield audit -
  shadowfield audit drive.csv --transmitter 48.137,11.575 --missing=-200`;
  return withOutput(command, "save the findings (.json or .csv)", "draw the readings", examples).action(
    async (path: string, flags: AuditFlags) => (await import("./run.js")).runAudit(path, flags),
  );
}
