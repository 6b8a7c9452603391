import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { mergeStudy, openStudy, studyStatus, sweepStudy } from "../dist/node/index.js";
import { mergeShards, readStudy, runShard, runStudy } from "../src/index.js";
import { decodeShard, encodeShard } from "../src/shard-file.js";

const CELLS = {
  formatVersion: 1,
  kind: "cellular",
  scenario: { exponent: 4, rings: 1 },
  trials: 400,
  vary: { sigmaDb: [4, 8] },
};
const load = (study = CELLS, options = {}) =>
  readStudy(new TextEncoder().encode(JSON.stringify(study)), options);
const sharesOf = async (study, count) =>
  (
    await Promise.all(
      Array.from({ length: count }, (_, k) => runShard(study, { shard: { index: k + 1, count } })),
    )
  ).flat();

const folder = mkdtempSync(join(tmpdir(), "shadowfield-"));
afterAll(() => rmSync(folder, { recursive: true }));
function stored(name, study = CELLS) {
  writeFileSync(join(folder, name), JSON.stringify(study));
  return openStudy(join(folder, name));
}

it("gives one result whole, in shards in any order, and on threads", async () => {
  const study = await load();
  const whole = await runStudy(study);
  expect(await mergeShards(study, (await sharesOf(study, 5)).reverse())).toEqual(whole);
  expect((await sweepStudy(await stored("whole.json"), { threads: 2 })).result).toEqual(whole);
});

it("stores a share, says what is missing, and merges once all are there", async () => {
  const study = await stored("halves.json");
  const first = await sweepStudy(study, { shard: { index: 1, count: 2 }, threads: 1 });
  expect(first).toMatchObject({ trialsRun: 400, result: null, progress: { finished: true } });
  expect(await studyStatus(study)).toMatchObject({
    progress: { trials: 800, trialsStored: 400 },
    shards: { finished: [1], missing: [2] },
  });
  await expect(mergeStudy(study)).rejects.toMatchObject({
    items: expect.arrayContaining([expect.stringMatching(/shard: "i\/2" for i = 2/)]),
  });
  expect((await sweepStudy(study, { threads: 1 })).trialsRun).toBe(400);
  expect(await mergeStudy(study, { threads: 1 })).toEqual(await runStudy(await load()));
});

it("tells of shards from a program whose trials differ, and refuses those of another plan", async () => {
  const study = await load({ ...CELLS, vary: { sigmaDb: [8] } });
  const [first, second] = await sharesOf(study, 2);
  const { header, unpack } = decodeShard(second);
  const changed = (changes) => [
    first,
    { name: "b.json", text: encodeShard({ ...header, ...changes }, unpack()) },
  ];
  expect((await mergeShards(study, changed({ probe: "other" }))).warnings).toEqual([
    expect.stringMatching(/whose trials differ/),
  ]);
  await expect(mergeShards(study, changed({ plan: {} }))).rejects.toMatchObject({
    items: expect.arrayContaining([expect.stringMatching(/b.json ran on another method or grid than /)]),
  });
});

it("names a file that it cannot get", async () => {
  await expect(load({ ...CELLS, model: "none.json" })).rejects.toMatchObject({ path: ["readFile"] });
  await expect(stored("lost.json", { ...CELLS, model: "none.json" })).rejects.toThrow(
    /Cannot read .*none.json/,
  );
});

it("stops at a signal", async () => {
  await expect(runStudy(await load(), { signal: AbortSignal.abort() })).rejects.toThrow(/aborted/);
  const stopped = await sweepStudy(await stored("stopped.json"), { signal: AbortSignal.abort(), threads: 1 });
  expect(stopped).toMatchObject({ result: null, trialsRun: 0 });
});
