// Only the flags. The command's code loads when it runs, which keeps --help quick.
import { Command, Option } from "commander";
import { parseNumber, seedOption, withOutput } from "../kit/flags.js";
import { withTable } from "../kit/table-flags.js";
import type { ChannelToolFlags } from "./flags.js";

type Tools = typeof import("./run.js");

function tool(
  name: keyof Tools,
  summary: string,
  table: [description: string, columns: string] | null,
  example: string,
): Command {
  const command = new Command(name).description(summary);
  if (table) withTable(command.argument("<table>", `${table[0]}, or "-"`), table[1]);
  return withOutput(command, "save the result (.csv or .json)", "draw it", `\n  ${example}`)
    .optionsGroup("Options:")
    .action(async () => (await import("./run.js"))[name](command.args[0], command.opts<ChannelToolFlags>()));
}

const stepOption = () =>
  new Option("--step-wavelengths <n>", "the samples' spacing").argParser(parseNumber).default(0.25);

export function channelCommand(): Command {
  const command = new Command("channel")
    .summary("delay spread, angular spread, fading and wideband simulation")
    .description("Small-scale channel statistics and simulation.")
    .addHelpText("after", "\nExample:\n  shadowfield channel averaging --samples 10")
    .exitOverride();
  const tools = [
    tool(
      "delay",
      "Mean delay, delay spread and coherence bandwidth of power-delay profiles.",
      ["delay_ns, and a column of levels in dB for each position", "delay"],
      "printf 'delay_ns,a,b\\n0,-80,-82\\n100,-86,-85\\n' | shadowfield channel delay -",
    ).option("--window <dB>", "taps further below a profile's peak are noise", parseNumber, 20),
    tool(
      "spread",
      "The squared angular spread, from the fading along two perpendicular tracks.",
      ["along_x_dbm and along_y_dbm", "x or y"],
      "shadowfield channel spread tracks.csv --noise 1.2",
    )
      .addOption(stepOption())
      .option("--noise <dB>", "the readings' spread with the antenna held still (default: 0)", parseNumber),
    tool(
      "simulate",
      "Complex gains along a track, for taps with their own power and angular spread.",
      ["delay_ns, power_db and spread_squared", "delay, power or spread"],
      "printf 'delay_ns,power_db,spread_squared\\n0,-80,0.3\\n120,-86,0.9\\n' | shadowfield channel simulate - --plot fading.png",
    )
      .addOption(
        new Option("--shape <model>", "how a tap's power arrives (default: sector)").choices([
          "two-ray",
          "sector",
          "rice",
        ]),
      )
      .option("--samples <n>", "along the track", parseNumber, 80)
      .addOption(stepOption())
      .option("--bandwidth <MHz>", "give the taps of a receiver of this bandwidth instead", parseNumber)
      .addOption(seedOption()),
    tool(
      "averaging",
      "The bias and spread that averaging leaves of fast fading, in dB and in power.",
      null,
      "shadowfield channel averaging --samples 10 --k-factor 3",
    )
      .option("--samples <n>", "independent readings in an average", parseNumber, 10)
      .addOption(
        new Option("--k-factor <K>", "Rician fading with this ratio, not in dB (default: Rayleigh)")
          .argParser(parseNumber)
          .conflicts("m"),
      )
      .option("--m <m>", "or Nakagami fading with this shape", parseNumber),
    tool(
      "offsets",
      "How much each node reads too high, from links measured in both directions.",
      ["a, b and rss_dbm, the reading at b", "a, b or rss"],
      "printf 'a,b,rss_dbm\\np,q,-60\\nq,p,-63\\n' | shadowfield channel offsets -",
    ),
  ];
  for (const each of tools) command.addCommand(each.exitOverride());
  return command;
}
