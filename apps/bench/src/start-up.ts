import { execFileSync } from "node:child_process";
import { BIN } from "./command.js";
import { median, printTable, timed } from "./report.js";
import { compared } from "./summary.js";

const ROUNDS = 21;
const LINES = ["--help", "sweep --help", "models"];

const runNode = (...args: string[]) =>
  timed(() => execFileSync(process.execPath, args, { encoding: "utf8" }));

/** From start to exit, in turns with a Node that has nothing to do. */
export function startUp(): void {
  const rounds = Array.from({ length: ROUNDS }, () => [
    runNode("--eval", "0"),
    ...LINES.map((line) => runNode(BIN, ...line.split(" "))),
  ]);
  if (!rounds[0][1].result.startsWith("Usage: shadowfield")) throw new Error("--help printed no help.");
  const [bareMs, ...oursMs] = rounds[0].map((_, k) => median(rounds.map((round) => round[k].ms)));
  printTable(
    "Start-up",
    ["Command", "Ours, ms", "Empty Node, ms", "Ratio"],
    LINES.map((line, k) => {
      const work = `\`shadowfield ${line}\``;
      const ratio = compared({
        work,
        peer: "empty Node",
        ratio: bareMs / oursMs[k],
        checked: "nothing: it is a floor",
      });
      return [work, oursMs[k].toFixed(0), bareMs.toFixed(0), ratio];
    }),
  );
}
