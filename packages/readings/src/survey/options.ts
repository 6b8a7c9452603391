import { booleanField, choiceField, listField, numberField, withDefault } from "@shadowfield/core";
import { uncheckedField } from "@shadowfield/core/parts";
import { levelChoiceFields } from "../levels/wide.js";
import { fileField, optional, settingsOf } from "../table/options.js";
import type { SurveyOptions } from "./api.js";

const switchField = withDefault(booleanField(), false);

export const surveySettings = (options: SurveyOptions) =>
  settingsOf(options, {
    ...levelChoiceFields,
    transmitter: optional(listField(numberField(), { min: 2, max: 3 })),
    transmitters: fileField,
    nodes: fileField,
    join: fileField,
    wide: switchField,
    matrix: switchField,
    powerDbm: withDefault(numberField(), 0),
    sensitivityDbm: optional(numberField()),
    model: optional(uncheckedField<SurveyOptions["model"]>()),
    purpose: withDefault(choiceField(["fit", "predict", "audit"]), "fit"),
  });

export type SurveySettings = ReturnType<typeof surveySettings>;
