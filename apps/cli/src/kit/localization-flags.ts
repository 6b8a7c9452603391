// The flags that `locate` and `bound` share.
import type { Command } from "commander";
import { type ChannelFlags, withChannel } from "./channel-flags.js";
import { frequencyOption, parseNumber } from "./flags.js";

export interface RssFlags extends ChannelFlags {
  readonly exponent?: number;
  readonly power?: number;
  readonly referenceLoss?: number;
  readonly frequency?: number;
  readonly linkMethod?: string;
  readonly normalize?: boolean;
}

export interface NetworkFlags extends RssFlags {
  readonly anchors: string;
  readonly anchorIds?: readonly string[];
  readonly rangeSigma?: number;
  readonly bearingSigma?: number;
}

/** @param power - What `--power` means, where a level matters. */
export function withRssChannel(command: Command, power?: string): Command {
  command.optionsGroup("Path loss:").option("--exponent <n>", "of the path loss", parseNumber);
  if (power)
    command
      .option("--power <dBm>", power, parseNumber)
      .option("--reference-loss <dB>", "the loss at 1 m (default: the model's, or 0)", parseNumber)
      .addOption(frequencyOption());
  return withChannel(command, "a model of distance, or none (default: exponential, given a distance)");
}

export const withLinkNoise = (command: Command) =>
  command
    .option("--link-method <name>", "how the model correlates links, as in `links` (default: sinusoids)")
    .option("--no-normalize", "let a link's variance depend on its length, as that method was published")
    .optionsGroup("Ranges and bearings:")
    .option("--range-sigma <m>", "the spread of a range; 1 ns is 0.3 m", parseNumber)
    .option("--bearing-sigma <deg>", "the spread of a bearing", parseNumber);
