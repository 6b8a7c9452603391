import { describe, expect, it } from "vitest";
import { shell } from "./shell.js";

const { json, write, read, run, expectRefusal, expectFormat } = shell();
const gap = (a, b) => Math.hypot(...a.map((value, k) => value - b[k]));
const table = (header, rows) => [header, ...rows.map(String), ""].join("\n");
const near = (value, digits = 1) => expect.closeTo(value, digits);
const SENSORS = [
  [0, 0],
  [100, 0],
  [100, 80],
  [0, 100],
  [40, 50],
  [70, 20],
];
const levelAt = (from, to) => (-10 - 30 * Math.log10(gap(from, to))).toFixed(4);
const writeSensors = () =>
  write(
    "s.csv",
    table(
      "id,x_m,y_m,rss_dbm",
      SENSORS.map((at, k) => [`s${k}`, ...at, levelAt(at, [30, 20])]),
    ),
  );

describe("locate emitter", () => {
  it("finds the position, power and exponent, and scores itself", () => {
    writeSensors();
    write("truth.csv", "x_m,y_m\n33,24\n");
    const result = json("locate emitter s.csv --truth truth.csv --json --plot fix.svg");
    expect(result).toMatchObject({
      exponent: near(3),
      position: { xM: near(30), yM: near(20), powerDbm: near(-10), errorM: near(5), flags: [] },
    });
    expect(read("fix.svg")).toContain("Sensor");
    expectFormat("locate-emitter", result);
  });

  it("takes a model file, and latitudes into GeoJSON", () => {
    write(
      "model.json",
      JSON.stringify({
        formatVersion: 1,
        pathLoss: { kind: "log-distance", exponent: 3, referenceLossDb: 40 },
        sigmaDb: 4,
        nuggetDb: 1,
        correlation: { kind: "exponential", decorrelationM: 50 },
      }),
    );
    // On the equator at a zone's middle, a degree is 110530 m north and 111275 m east.
    write(
      "s.csv",
      table(
        "lat,lon,rss_dbm",
        SENSORS.map((at) => [at[1] / 110530, 3 + at[0] / 111275, levelAt(at, [30, 20])]),
      ),
    );
    const { position } = json(
      "locate emitter s.csv --model model.json --method mler --json --out fix.geojson",
    );
    expect([position.lat * 110530, (position.lon - 3) * 111275, position.powerDbm]).toEqual([
      near(20),
      near(30),
      near(30),
    ]);
    expect(JSON.parse(read("fix.geojson")).features[0].geometry.coordinates).toEqual([
      position.lon,
      position.lat,
    ]);
  });

  it("reads many emissions from a long table or a wide one", () => {
    writeSensors();
    const places = { p: [30, 20], q: [60, 70] };
    const each = Object.entries(places);
    write(
      "long.csv",
      table(
        "emission,x_m,y_m,rss_dbm",
        each.flatMap(([id, to]) => SENSORS.map((at) => [id, ...at, levelAt(at, to)])),
      ),
    );
    write(
      "wide.csv",
      table(
        "id,s5,s4,s3,s2,s1,s0",
        each.map(([id, to]) => [id, ...SENSORS.toReversed().map((at) => levelAt(at, to))]),
      ),
    );
    for (const input of ["long.csv", "s.csv --readings wide.csv"])
      expect(json(`locate emitter ${input} --json`).positions).toMatchObject(
        each.map(([id, [x, y]]) => ({ id, xM: near(x), yM: near(y) })),
      );
  });

  it("trilaterates ranges, and names circles that do not meet", () => {
    write("r.csv", "x_m,y_m,range_m\n0,0,5\n10,0,8.0622577\n0,10,6.7082039\n");
    expect(json("locate emitter r.csv --json").position).toMatchObject({ xM: near(3, 5), yM: near(4, 5) });
    write("r.csv", "x_m,y_m,range_m\n0,0,2\n10,0,2\n0,10,2\n");
    expect(json("locate emitter r.csv --json").warnings).toEqual(
      expect.arrayContaining([expect.stringMatching(/^inconsistent/)]),
    );
  });

  it("refuses by flag, line and remedy", () => {
    writeSensors();
    expectRefusal("locate emitter s.csv --method mler", /--exponent is missing, and mler needs it/);
    expectRefusal("locate emitter s.csv --out s.csv", /s\.csv/);
    write("s.csv", "x_m,y_m,rss_dbm\n0,0,-50\n1,0,-777\n");
    expectRefusal("locate emitter s.csv", /s\.csv, line 3: .*-777.*--missing/);
  });
});

const CORNERS = { A: [0, 0], B: [20, 0], C: [20, 20], D: [0, 20] };
const NODES = { p: [5, 5], q: [12, 7], r: [9, 15] };
const placesTable = (places) =>
  table(
    "id,x_m,y_m",
    Object.entries(places).map(([id, at]) => [id, ...at]),
  );
const ALL = Object.entries({ ...NODES, ...CORNERS });
const linksTable = (header, valueOf) =>
  table(
    `a,b,${header}`,
    ALL.flatMap(([a, from], i) => ALL.slice(i + 1).map(([b, to]) => [a, b, valueOf(from, to)])),
  );

describe("locate network", () => {
  const found = Object.entries(NODES).map(([id, [x, y]]) => ({ id, xM: near(x), yM: near(y) }));

  it.each([
    ["rss_dbm", levelAt, ""],
    ["loss_db", (from, to) => -levelAt(from, to), ""],
    ["delay_ns", (from, to) => gap(from, to) / 0.299792458 + 10, " --delay-bias 10 --method toa"],
    ["bearing_deg", (from, to) => (Math.atan2(from[1] - to[1], from[0] - to[0]) * 180) / Math.PI, ""],
  ])("locates from %s", (header, valueOf, more) => {
    write("all.csv", placesTable({ ...CORNERS, ...NODES }));
    write("links.csv", linksTable(header, valueOf));
    const result = json(
      `locate network links.csv --anchors all.csv --anchor-ids A,B,C,D --truth all.csv --json${more}`,
    );
    expect(result).toMatchObject({ positions: found, errors: { count: 3, rmsM: near(0) }, warnings: [] });
    if (header === "rss_dbm") expectFormat("locate-network", result);
  });

  it("passes over a true distance beside levels, and flags a node that no anchor reaches", () => {
    write("anchors.csv", placesTable(CORNERS));
    write(
      "links.csv",
      `${linksTable("rss_dbm,distance_m", (from, to) => [levelAt(from, to), 1])}x,y,-50,1\np,p,-20,0\n`,
    );
    const { positions, warnings } = json(
      "locate network links.csv --anchors anchors.csv --absent untried --json",
    );
    expect(positions).toMatchObject([...found, { id: "x", xM: null, flags: ["disconnected"] }, { id: "y" }]);
    expect(warnings.join("\n")).toMatch(/distances were not used[^]*join a node to itself[^]*disconnected/);
  });

  it("refuses a column that it does not know, and anchors that no link names", () => {
    write("anchors.csv", placesTable(CORNERS));
    write("links.csv", "a,b,strength\np,A,-50\n");
    expectRefusal("locate network links.csv --anchors anchors.csv", /--column "rss=strength"/);
    write("links.csv", "a,b,rss_dbm\np,a,-50\n");
    expectRefusal("locate network links.csv --anchors anchors.csv", /Use the same ids/);
  });
});

describe("bound", () => {
  // Taylor's ring: 162.82 m when independent, and 180.54 m when correlation halves at 150 m.
  const RING = [
    [500, 0],
    [300, 400],
    [0, 500],
    [-400, 300],
    [-500, 0],
    [-300, -400],
    [0, -500],
    [400, -300],
  ];

  it("emitter gives the ring's bounds, its singular circle, and a map", () => {
    write("s.csv", table("x_m,y_m", RING));
    const line = "bound emitter s.csv --exponent 4 --sigma 8";
    expect(json(`${line} --at 0,0 --json`).rmsM).toBeCloseTo(162.82, 2);
    const result = json(
      `${line} --at 0,0 --half-distance 150 --size 5 --json --out area.csv --plot area.svg`,
    );
    expect(result.rmsM).toBeCloseTo(180.54, 2);
    expect(Number(read("area.csv").split("\n")[13].split(",")[2])).toBeCloseTo(180.54, 2);
    expectFormat("bound-emitter", result);
    expect(json(`${line} --at 400,300 --json`)).toMatchObject({ rmsM: null, singular: true });
    expect(run(`${line} --at 500,0`).stdout).toMatch(/no bound exactly on a known position/);
    expectRefusal("bound emitter s.csv --exponent 4", /--sigma is missing/);
  });

  it("network gives the unit square's bound, for a table or a position, and names loose nodes", () => {
    write("anchors.csv", placesTable(CORNERS));
    write("nodes.csv", placesTable({ p: [10, 10] }));
    const result = json(
      "bound network nodes.csv --anchors anchors.csv --exponent 1 --sigma 1.7 --json --plot b.svg",
    );
    expect(result.rmsM / 20).toBeCloseTo(0.27679, 5);
    expectFormat("bound-network", result);
    expect(json("bound network --anchors anchors.csv --at 10,10 --range-sigma 2 --json").rmsM).toBeCloseTo(
      2,
      9,
    );
    write("nodes.csv", placesTable(NODES));
    write("links.csv", "a,b\np,A\np,B\nq,p\nr,C\nr,D\n");
    expect(
      json("bound network nodes.csv --anchors anchors.csv --links links.csv --range-sigma 1 --json"),
    ).toMatchObject({ rmsM: null, looseNodes: ["q"] });
    expectRefusal("bound network nodes.csv --anchors anchors.csv", /Nothing is measured/);
  });
});
