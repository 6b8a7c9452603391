import { booleanField, type Field, listField, numberField, orNone, withDefault } from "@shadowfield/core";
import { fieldError, objectField, textField } from "@shadowfield/core/parts";
import { threadCount } from "@shadowfield/core/parts/node";
import { MAX_SHARDS } from "../../stretches.js";
import { checkpointField } from "../sweep.js";

/** With any of these, the jobs could not be found or joined. Slurm takes the start of an option's name for the whole. */
const RESERVED = ["array", "job-name", "dependency", "chdir", "wrap", "clusters", "test-only", "wait"];

const sbatchField: Field<string> = {
  read(value, path) {
    const option = textField().read(value, path);
    const name = /^--([a-z][^=]*)/.exec(option)?.[1];
    if (name === undefined)
      throw fieldError(path, `takes one long option with its value, such as --qos=long, but got ${option}.`);
    if (RESERVED.some((reserved) => reserved.startsWith(name)))
      throw fieldError(
        path,
        `cannot pass ${option}: the jobs could then not be found or joined. Leave it out.`,
      );
    return option;
  },
  schema: {},
};

export const slurmOptionsField = objectField({
  command: withDefault(listField(textField(), { min: 1 }), ["shadowfield"]),
  mergeFlags: withDefault(listField(textField()), []),
  threads: withDefault({ read: (value: unknown) => threadCount(value), schema: {} }, 1),
  checkpointS: orNone(checkpointField),
  tasks: orNone(numberField({ integer: true, min: 1, max: MAX_SHARDS })),
  maxRunning: orNone(numberField({ integer: true, min: 1 })),
  partition: orNone(textField()),
  account: orNone(textField()),
  time: orNone(textField()),
  mem: orNone(textField()),
  sbatch: withDefault(listField(sbatchField), []),
  dryRun: withDefault(booleanField(), false),
});

export type SlurmSettings = ReturnType<typeof slurmOptionsField.read>;
