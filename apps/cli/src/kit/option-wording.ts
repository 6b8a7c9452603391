import type { OptionWording } from "@shadowfield/core";
import type { FlagNames } from "./refusals.js";

/** The flags that are not the name of their option with hyphens. */
const FLAG_OF: FlagNames = {
  columns: "--column",
  decimalMark: "--decimal",
  delayBiasNs: "--delay-bias",
  epsg: "--crs",
  ids: "--anchor-ids",
  receiverDeg: "--receiver",
  receiverM: "--receiver",
  sensitivityDbm: "--sensitivity",
};

/** Has a library's messages name the flag that stands for an option, as the user would type it. */
export const describeOption: OptionWording = (option, value) => {
  const [name, key] = option.split(".");
  const flag = FLAG_OF[name] ?? `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  if (key !== undefined && value === undefined) return `${flag} ${key}`;
  if (key !== undefined)
    return /^(HEADER|none)$/.test(String(value)) ? `${flag} ${key}=${value}` : `${flag} "${key}=${value}"`;
  return value === undefined ? flag : `${flag}${value.startsWith("-") ? "=" : " "}${value}`;
};
