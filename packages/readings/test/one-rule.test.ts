// Each reader takes the same table by the same rules.
import { describe, expect, it } from "vitest";
import {
  readDevices,
  readEmissions,
  readFingerprints,
  readPlaces,
  readStations,
  readSurvey,
  readTracks,
} from "../src/index.js";

const encode = (text) => new TextEncoder().encode(text);

/** Each reader's x of every row that it takes. */
const READERS = {
  readSurvey: async (...input) => (await readSurvey(...input)).survey.pointsM,
  readPlaces: async (...input) => (await readPlaces(...input)).pointsM,
  readStations: async (...input) => (await readStations(...input)).pointsM,
  readTracks: async (...input) => (await readTracks(...input)).tracks.map(({ pointsM }) => pointsM[0]),
  readEmissions: async (...input) => (await readEmissions(...input)).sensors.sensorsM,
  readDevices: async (...input) => (await readDevices(...input)).layout.positionsM,
};

describe.each(Object.entries(READERS))("%s", (_, read) => {
  const eastOf = async (text, options) => (await read(encode(text), options)).map(([xM]) => xM);

  it("reads units, semicolons and decimal commas", async () =>
    expect(await eastOf("id;X (km);Y (km);RSSI\na;1,5;0,25;-60\nb;2,5;0,5;-70\n")).toEqual([1500, 2500]));

  it("takes the rows that a filter asks for", async () =>
    expect(
      await eastOf("id,x,y,rssi,day\na,1,5,-60,mon\nb,2,5,-61,tue\nc,3,5,-62,mon\n", {
        where: { day: "mon" },
      }),
    ).toEqual([1, 3]));

  it("skips a row whose position is marked as missing", async () =>
    expect(await eastOf("id,x,y,rssi\na,1,5,-60\nb,7777,7777,-61\nc,3,5,-62\n", { missing: [7777] })).toEqual(
      [1, 3],
    ));

  it("takes the columns that it is told to", async () =>
    expect(await eastOf("id,p,q,rssi\na,1,5,-60\nb,2,6,-61\n", { columns: { x: "q", y: "p" } })).toEqual([
      5, 6,
    ]));

  it("names the file and line of a cell that is no number", () =>
    expect(eastOf("id,x,y,rssi\na,1,5,-60\nb,two,5,-61\nc,3,5,-62\n", { source: "log.csv" })).rejects.toThrow(
      /log\.csv, line 3/,
    ));
});

it("takes an altitude for no transmitter, in a survey as among fingerprints", async () => {
  const bytes = encode("x,y,altitude,ap1,ap2\n0,0,521,-40,-70\n10,0,522,-55,-60\n20,0,520,-70,-40\n");
  const { survey } = await readSurvey(bytes, { wide: true });
  const { transmitterIds } = await readFingerprints(bytes, { queries: { source: "scans", bytes } });
  expect([[...new Set(survey.transmitterIds)], transmitterIds]).toEqual([
    ["ap1", "ap2"],
    ["ap1", "ap2"],
  ]);
});

it("puts a degree of latitude at its length on the ellipsoid", async () => {
  // On a zone's central meridian the scale is 0.9996, and at 45° a degree is 111,131.8 m.
  const { pointsM } = await readPlaces(encode("lat,lon\n44.5,9\n45.5,9\n"));
  expect(pointsM[1][1] - pointsM[0][1]).toBeCloseTo(0.9996 * 111_131.8, 0);
});

it("reads ISO times", async () => {
  const bytes = encode("id,time,x,y\ncar,2024-05-01T23:59:50Z,0,0\ncar,2024-05-02T00:00:20Z,300,0\n");
  const [start, end] = (await readTracks(bytes)).tracks[0].timesS;
  expect(end - start).toBe(30);
});
