import { correlationKinds } from "@shadowfield/correlation";
import { expect, it } from "vitest";
import { answer } from "../src/playground/answer.js";
import { Form } from "../src/playground/form.js";
import { modelSettings } from "../src/playground/views/model.js";

async function resultOf(query, text) {
  const upload = { name: "mine.csv", bytes: new TextEncoder().encode(text) };
  let last;
  for await (last of answer({ query, upload, widths: { half: 500, whole: 600 } }));
  return last;
}

it.each(correlationKinds.map(({ kind }) => kind))(
  "draws %s, with a control for each number",
  async (kind) => {
    const form = new Form(new URLSearchParams({ kind }));
    const { correlation } = modelSettings(form);
    const numbers = Object.keys(correlation).filter((name) => typeof correlation[name] === "number");
    expect(form.controls.map(({ name }) => name)).toEqual(expect.arrayContaining(numbers));
    const { headline, figures } = await resultOf(`kind=${kind}`);
    expect(headline).toMatch(/^(Proved|Disproved)/);
    expect(figures).toHaveLength(2);
  },
);

it("says which settings of a URL it could not use", async () => {
  const { warnings, code } = await resultOf("view=sums&count=1e9&sigmaDb=&rho=NaN&methods=eval");
  expect(warnings.map((warning) => /, (\w+) must/.exec(warning)[1])).toEqual([
    "count",
    "sigmaDb",
    "rho",
    "methods",
  ]);
  expect(code).toContain("count: 6");
});

it.each([
  ["view=bound&sensors=1,2,3", "", /1 to 16 sensors/],
  ["view=bound&emitter=2000,0", "", /from 0 to 1000/],
  ["kind=angle-triangular&floor=0.9&peak=0.5", "", /floor .* below/],
  ["view=bound&sensors=1,2+1,2+9,9", "", /on one spot/],
  ["view=fit&transmitter=11,48", "lat,lon,rssi\n48,11,-50\n", /far from every reading/],
  ["view=fit", "", /mine.csv/],
  ["view=fit", "lat,lon,rssi\n48,11,NA\n", /no row with a usable reading/],
  ["view=fit&transmitter=1", "x,y,rssi\n1,1,-50\n", /position as x,y/],
  ["view=fit", `d,rssi\n${"1,-50\n".repeat(20_001)}`, /takes 20,000/],
])("refuses %s, case %#", async (query, file, message) => {
  expect(await resultOf(query, file)).toMatchObject({ tone: "bad", text: expect.stringMatching(message) });
});
