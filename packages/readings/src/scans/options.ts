import { booleanField, withDefault } from "@shadowfield/core";
import { objectField, textField } from "@shadowfield/core/parts";
import type { InputFile } from "../api.js";
import { levelChoiceFields } from "../levels/wide.js";
import { bytesField, fileField, filterField, settingsOf } from "../table/options.js";
import type { FingerprintReadingOptions } from "./api.js";

export const fingerprintSettings = (options: FingerprintReadingOptions) =>
  settingsOf(options, {
    ...levelChoiceFields,
    queries: objectField<InputFile>({ bytes: bytesField, source: textField() }),
    queryWhere: filterField,
    queriesHaveTruth: withDefault(booleanField(), false),
    readings: fileField,
    transmitters: fileField,
  });

export type ScanSettings = ReturnType<typeof fingerprintSettings>;
