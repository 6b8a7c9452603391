// Tables of devices, in `interference --positions` and in studies.
import { openStudy } from "@shadowfield/studies/node";
import { describe, expect, it } from "vitest";
import { shell } from "./shell.js";

const { path, run, write, json, expectRefusal } = shell("interference", "--preset", "annulus");

const RECEIVER = "--receiver 30.358611,-87.273611";
const PLACES = "30.395841,-86.909078\n36.9,-80.1\n";
// From PROJ 9.5.1, with +proj=aeqd +datum=WGS84.
const POSITIONS_M = [
  [35031.948, 4183.619],
  [640238.847, 747149.066],
];

function load(table, flags = "") {
  write("t.csv", table);
  const { status, stdout, stderr } = run(`--positions t.csv --print-scenario ${flags}`.trim());
  expect(status, stderr).toBe(0);
  return { ...JSON.parse(stdout).layout, stderr };
}

const FULL =
  "id,lat,lon,eirp_dbm,loss_db,sigma_db,activity\n007,30.395841,-86.909078,26,150,3,0.5\nB,36.9,-80.1,47,175,6,1\n";
const LISTS = {
  positionsM: POSITIONS_M,
  powersDbm: [26, 47],
  lossesDb: [150, 175],
  sigmasDb: [3, 6],
  activities: [0.5, 1],
};

describe("a table", () => {
  it.each([
    ["plain headers", FULL],
    [
      "a spreadsheet's",
      "Name;Longitude;Latitude;EIRP (dBW);Path loss (dB);Sigma;Activity (%)\n007;-86,909078;30,395841;-4;150;3;50\nB;-80,1;36,9;17;175;6;100\n",
    ],
    ["a row of units", FULL.replace("\n", "\n,deg,deg,dBm,dB,dB,-\n")],
  ])("gives every list, with %s", (_, table) => {
    expect(load(table, RECEIVER)).toEqual({ kind: "fixed", ...LISTS, ids: ["007", "B"], stderr: "" });
  });

  it("gives the mean of its own losses, spreads and activities", () => {
    write("t.csv", FULL);
    const meanMw = (dbm, sigmaDb) => 10 ** (dbm / 10) * Math.exp(((sigmaDb * Math.LN10) / 10) ** 2 / 2);
    expect(json(`--positions t.csv ${RECEIVER} --trials 1000 --json`).meanDbm).toBeCloseTo(
      10 * Math.log10(0.5 * meanMw(-124, 3) + meanMw(-128, 6)),
      9,
    );
  });

  it("leaves out a column on request, without a warning", () => {
    expect(load(FULL, `${RECEIVER} --column loss=none --column id=none`)).toMatchObject({
      lossesDb: null,
      ids: null,
      sigmasDb: [3, 6],
      stderr: "",
    });
  });

  it("names a device by its line where the id is blank or repeated", () => {
    const { ids, stderr } = load("id,x,y\nA,100,0\n,200,0\nA,300,0\nB,400,0\n");
    expect(ids).toEqual(["A (line 2)", "line 3", "A (line 4)", "B"]);
    expect(stderr).toMatch(/blank on line 3[^]*"A" is on lines 2/);
  });

  it("says nothing of metres that only resemble degrees, or of columns that do not matter", () => {
    expect(load("x,y,owner,notes\n30.5,-87,a,b\n12,40.25,c,d\n", "--receiver 2.5,-3").stderr).toBe("");
  });
});

it.each([
  ["x,y,PL_ITM\n100,0,120\n", "", /"PL_ITM" was not read.*--column "loss=PL_ITM"/],
  ["x,y,shadow_std\n100,0,4\n", "", /--column "sigma=shadow_std"/],
  ["x,y,DutyCycle\n100,0,0.4\n", "", /--column "activity=DutyCycle"/],
  ["x,y,activity\n100,0,mining\n", "", /"activity" was not read/],
  ["x,y,max_eirp\n100,0,30\n", "", /--column "power=max_eirp"/],
  ["x,y,antenna_gain_dbi,azimuth\n100,0,8,90\n", "", /"antenna_gain_dbi" and "azimuth" were not read/],
  ["x,y,height_m\n100,0,3\n", "", /"height_m" was not read.*horizontal distance/],
  ["x,y,loss_db,building_loss_db\n100,0,120,15\n", "", /"building_loss_db" was not read/],
  ["x,y,loss_db\n100,0,2\n", "", /under 20 dB on line 2/],
  ["x,y,sigma_db\n100,0,2\n", "--sigma 8", /sigma of --sigma is not used/],
  ["x,y,loss_db\n100,0,120\n", "--exponent 3", /path loss of --exponent is not used/],
  ["X,Y\n-86.909078,30.395841\n-88.1234,31.5678\n", "", /look like degrees/],
  ["X,Y\n-86.9,30.4\n-88.1,31.5\n", RECEIVER, /look like degrees/],
  ["x,y\n1000,0\n0,-2000\n", RECEIVER, /--receiver was read as metres too/],
  ["x,y\n412000,5318000\n", "", /nearest device is 5,334 km/],
  ["x,y,lat,lon\n100,0,30.4,-87\n", "", /both kinds of coordinates/],
  [`lon,lat\n${PLACES}`, "--receiver=-87.273611,30.358611", /Antarctic.*swapped/],
  [`lat,lon\n${PLACES}0,0\n`, RECEIVER, /1 device over 2,000 km from the receiver, on line 4/],
  ["lat,lon\n51.5,-0.9\n", "--receiver 51.5,0.91", /wrong sign/],
])("warns of %j %s", (table, flags, message) => expect(load(table, flags).stderr).toMatch(message));

it.each([
  [`lat,lon\n${PLACES}`, "", /Give --receiver as LAT,LON/],
  [`lat,lon\n${PLACES}`, "--receiver 412000,5318000", /cannot be 412000,5318000/],
  [`lat,lon\n${PLACES}`, "--receiver=-87.273611,30.358611", /seem swapped/],
  [`lon,lat\n${PLACES}`, RECEIVER, /seem swapped/],
  [`lat,lon\n${PLACES}`, "--receiver 30.358611,87.273611", /west is negative/],
  ["lat,lon\n151.2,-33.9\n", "--receiver=-33.8,151.1", /line 2: The latitude.*swapped/],
  ["x,y,lat,lon\n473700,3358600,30.4,-87\n", RECEIVER, /--column "lat=lat"/],
  ["x,y,loss_db\n100,0,120\n200,0,-130\n", "", /line 3: loss_db.*change their sign/],
  ["x,y,loss_db\n100,0,120\n200,0,\n", "", /line 3, loss_db: the cell is blank/],
  ["x,y,sigma_db\n100,0,64\n", "", /line 2: sigma_db.*not a variance/],
  ["x,y,activity\n100,0,40\n", "", /line 2: activity.*percentages/],
  ["x,y,activity\n100,0,0\n", "", /every activity is 0/],
  ["id,lat,lon\nmast,30.358611,-87.273611\nB,30.4,-87\n", RECEIVER, /"mast", is on the receiver/],
])("refuses %j %s", (table, flags, message) => {
  write("t.csv", table);
  expectRefusal(`--positions t.csv ${flags}`.trim(), message);
});

describe("a study", () => {
  function study(table, positions, others = {}) {
    const base = { formatVersion: 1, kind: "interference", preset: "annulus", options: { method: "exact" } };
    write("t.csv", table);
    write(
      "s.json",
      JSON.stringify({ ...base, trials: 100, positions: { file: "t.csv", ...positions }, ...others }),
    );
    return openStudy(path("s.json"));
  }
  const receiverDeg = [30.358611, -87.273611];

  it("reads the same table", async () => {
    const { scenarios: cases } = await study(FULL, { receiverDeg });
    expect(cases[0].scenario.layout).toEqual({ kind: "fixed", ...LISTS });
  });

  it("warns that a model file's sigma gives way to the table's", async () => {
    write("m.json", '{"formatVersion": 1, "sigmaDb": 7}');
    const { warnings } = await study(FULL, { receiverDeg }, { model: "m.json" });
    expect(warnings).toEqual([expect.stringMatching(/sigma of m.json is not used/)]);
  });

  // The id is the one in the shards that version 1 stored for these studies.
  it.each([
    ["id,x_m,y_m,eirp_dbm,height_m\nA,110.5,10,26,3\nB,10,210,30,6\n", undefined],
    [
      "x_m,y_m,eirp_dbm,loss_db,sigma_db\n110.5,10,26,100,3\n10,210,30,110,6\n",
      { loss: "none", sigma: "none" },
    ],
  ])("keeps the id of its stored shards with %j", async (table, columns) => {
    expect((await study(table, { receiverM: [10, 10], columns })).scenarios[0].id).toBe("e4960e0340fc52bf");
  });

  it.each([
    [FULL, {}, /Give positions.receiverDeg as LAT,LON\./],
    [FULL, { receiverM: receiverDeg }, /in place of positions.receiverM/],
    [FULL, { receiverM: [0, 0], receiverDeg }, /receiverM and positions.receiverDeg both place the receiver/],
    ["x,y\n100,0\n", { receiverDeg }, /receiverDeg does not apply/],
  ])("refuses a receiver in other coordinates than the table's", (table, positions, message) =>
    expect(study(table, positions)).rejects.toThrow(message),
  );
});
