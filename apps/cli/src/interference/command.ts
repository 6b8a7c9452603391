// Only the flags. The command's code loads when it runs, which keeps --help quick.
import { Command, Option } from "commander";
import { halfDistanceOption } from "../kit/channel-flags.js";
import { parseAssignment, parseNumber, parseNumbers, parsePoint } from "../kit/flags.js";
import { withTable } from "../kit/table-flags.js";
import type { InterferenceFlags } from "./flags.js";

const EXAMPLES = `
Examples:
  shadowfield interference --preset annulus
  shadowfield interference --preset gaussian-cluster --interferers 1e6 --threshold 25 --plot cdf.png
  shadowfield interference --preset annulus --set correlation.widthDeg=47 --precision 0.2 --json
  shadowfield interference --positions devices.csv --receiver 48.137,11.575 --plot shares.png --view shares
  shadowfield interference --preset square-6db --print-scenario > scenario.json`;

export function interferenceCommand(): Command {
  const command = new Command("interference")
    .summary("the distribution of aggregate interference under correlated shadowing")
    .description(
      "The distribution of the interference that many devices put on one receiver, when their shadowing is correlated.",
    )
    .argument("[scenario.json]", 'a scenario file, or "-" for standard input')
    .optionsGroup("Scenario:")
    .option(
      "--preset <name>",
      "annulus (the default), annulus-exponential-power, gaussian-cluster, square-12db or square-6db",
    )
    .option("--interferers <N>", "how many interferers there are", parseNumber)
    .option("--poisson", "make their number a Poisson count with that mean")
    .option(
      "--positions <table>",
      "devices from a table with lat, lon or x_m, y_m and, if wanted, id, eirp_dbm, loss_db, sigma_db and activity",
    )
    .option(
      "--receiver <X,Y>",
      "where the receiver is: LAT,LON for a table in degrees, or else in its metres (default: 0,0)",
      parsePoint,
    )
    .option("--model <model.json>", "channel parameters that override the scenario's")
    .option("--exponent <n>", "path loss exponent", parseNumber)
    .option("--sigma <dB>", "a constant spread for the correlated shadowing", parseNumber)
    .option("--nugget <dB>", "spread of the independent shadowing", parseNumber)
    .option(
      "--decorrelation <m>",
      "distance at which correlation is 1/e; makes an angle model exponential",
      parseNumber,
    )
    .addOption(halfDistanceOption())
    .option("--correlation <kind>", "another model from `shadowfield models`, or its JSON")
    .option(
      "--set <path=value>",
      "any scenario field, such as layout.maxRadiusM=800; repeatable",
      parseAssignment,
    )
    .addOption(
      new Option("--repair <how>", "replace an infeasible correlation model by a feasible one").choices([
        "neighbour",
      ]),
    )
    .option("--print-scenario", "print the scenario as JSON, and stop");
  return withTable(command, "x, y, lat, lon, id, power, loss, sigma or activity (=none leaves one out)")
    .optionsGroup("Method:")
    .option("--method <name>", "auto (the default), cells, field, exact, cholesky, limit or lognormal")
    .option(
      "--trials <K>",
      "number of trials (default: enough for ±0.1 dB, if they fit in a few seconds)",
      parseNumber,
    )
    .option(
      "--precision <dB>",
      "run until no interval is wider than this; --trials is then the most to run",
      parseNumber,
    )
    .option(
      "--resolution <n>",
      "the paper's grid: n cells per widthDeg and 3n per widthDb (default: chosen)",
      parseNumber,
    )
    .option(
      "--reuse-layouts <m>",
      "trials that share one draw of the positions (default: chosen)",
      parseNumber,
    )
    .option(
      "--reuse-channels <m>",
      "trials that share one draw of the shadowing noise (default: 1)",
      parseNumber,
    )
    .option("--extrapolate-from <N0>", "simulate N0 interferers and scale the result", parseNumber)
    .option("--matching <moments>", "what that scaling, or the limit's, keeps exact: mean, variance or both")
    .option("--importance-sampling", "weighted trials that reach rare levels (default: chosen by auto)")
    .option("--no-importance-sampling", "plain trials only")
    .option("--seed <seed>", "a number or text (default: a fresh one, which is printed)")
    .option(
      "--threads <T>",
      "worker threads; the result does not depend on it (default: one per core, up to 8)",
      parseNumber,
    )
    .optionsGroup("Output:")
    .option("--quantiles <p,…>", "probabilities (default: 0.01,0.1,0.5,0.9,0.99)", parseNumbers)
    .option("--threshold <dBm,…>", "levels whose probability of being exceeded is wanted", parseNumbers)
    .option("--no-independent", "leave out the answer for independent shadowing")
    .option("--no-shares", "leave out who causes the interference")
    .option("--json", "print one JSON object instead of the table")
    .option("--out <file>", "save the result (.json) or its quantiles (.csv)")
    .option("--samples-out <file>", "save every trial's level in dBm (.csv or .npy)")
    .option("--shares-out <file>", "save every device's or area's share of the mean and of the level (.csv)")
    .option("--plot <file>", "draw what --view says (.svg or .png)")
    .addOption(
      new Option(
        "--view <what>",
        "both distributions on lognormal probability paper (the default), or the layout coloured by share",
      ).choices(["distribution", "shares"]),
    )
    .addHelpText("after", EXAMPLES)
    .action(async (path: string | undefined, flags: InterferenceFlags) =>
      (await import("./run.js")).runInterference(path, flags),
    );
}
