import { commandHelps } from "../command-help.js";

/** The arguments, flags and choices of every command, without the wording of its help. */
export const commandReport = () =>
  commandHelps()
    .map(({ help }) => {
      const flags = [...help.replace(/\n {4,}/g, "  ").matchAll(/^ {2}(-.*?) {2}(.*)/gm)]
        .filter(([, flag]) => !flag.includes("--help"))
        .map(([, flag, text]) => {
          const choices = /choices:((?:\s+".*?",?)+)/.exec(text)?.[1].match(/".*?"/g) ?? [];
          return `  ${[flag, ...choices].join(" ")}`;
        });
      return [/^Usage: (.*)/.exec(help)?.[1], ...flags.sort()].join("\n");
    })
    .sort()
    .join("\n\n");
