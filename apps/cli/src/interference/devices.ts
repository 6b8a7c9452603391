// A module of its own, so that a run without a table does not load the readers.
import { readDevices } from "@shadowfield/readings";
import { tableAt } from "../kit/tables.js";
import type { InterferenceFlags } from "./flags.js";

export const readPositions = async (path: string, flags: InterferenceFlags) =>
  readDevices(...(await tableAt(path, flags, { receiver: flags.receiver })));
