// Only the flags. A command's code loads when it runs, which keeps --help quick.
import { Command, Option } from "commander";
import {
  columnOption,
  decimalOption,
  frequencyOption,
  type OutputFlags,
  parseNumber,
  parseNumbers,
  seedOption,
  sheetOption,
  withOutput,
} from "../flags.js";
import type { TableFlags } from "../positions.js";

export interface RangeFlags extends TableFlags, OutputFlags {
  readonly rss?: number[];
  readonly model?: string;
  readonly exponent?: number;
  readonly referenceLoss?: number;
  readonly frequency?: number;
  readonly power?: number;
  readonly sigma?: number;
  readonly confidence?: number;
}

export interface ChannelToolFlags extends TableFlags, OutputFlags {
  readonly window: number;
  readonly stepWavelengths: number;
  readonly noise?: number;
  readonly shape?: "two-ray" | "sector" | "rice";
  readonly samples: number;
  readonly bandwidth?: number;
  readonly seed?: string;
  readonly kFactor?: number;
  readonly m?: number;
}

export function rangeCommand(): Command {
  const command = new Command("range")
    .summary("the distance that a reading implies, with its interval")
    .description(
      "Three estimates of the distance behind each reading: the likeliest, the unbiased one, and that of least error.",
    )
    .argument("[readings]", 'a table with rss_dbm, or "-"')
    .option("--rss <dBm,…>", "readings, instead of a table", parseNumbers)
    .addOption(columnOption("rss"))
    .addOption(decimalOption())
    .addOption(sheetOption())
    .optionsGroup("Channel:")
    .option("--model <model.json>", "take these from a model file; flags override it")
    .option("--exponent <n>", "path loss exponent", parseNumber)
    .option("--reference-loss <dB>", "path loss at 1 m", parseNumber)
    .addOption(frequencyOption())
    .option("--power <dBm>", "the transmit level (default: the model's, or 0)", parseNumber)
    .option("--sigma <dB>", "the whole spread of the shadowing", parseNumber)
    .option("--confidence <p>", "of the interval (default: 0.95)", parseNumber);
  return withOutput(
    command,
    "save the ranges (.csv or .json)",
    "draw distance against level",
    "\n  shadowfield range --rss=-60,-75 --exponent 2.5 --frequency 2400 --sigma 4",
  ).action(async (path: string | undefined, flags: RangeFlags) =>
    (await import("./range.js")).runRange(path, flags),
  );
}

type Tools = typeof import("./tools.js");

function tool(
  name: keyof Tools,
  summary: string,
  table: [description: string, columns: string] | null,
  example: string,
): Command {
  const command = new Command(name).description(summary);
  if (table)
    command
      .argument("<table>", `${table[0]}, or "-"`)
      .addOption(columnOption(table[1]))
      .addOption(decimalOption())
      .addOption(sheetOption());
  return withOutput(command, "save the result (.csv or .json)", "draw it", `\n  ${example}`)
    .optionsGroup("Options:")
    .action(async () =>
      (await import("./tools.js"))[name](command.args[0], command.opts<ChannelToolFlags>()),
    );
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
