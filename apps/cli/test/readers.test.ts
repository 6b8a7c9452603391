// The outputs in the programs that users open them with. Each test skips where its program is not installed.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { shell } from "./shell.js";

const { json, write, path } = shell();
const CHANNEL = "--sigma 8 --decorrelation 20 --seed 1 --json";
const works = (command, ...args) => spawnSync(command, args).status === 0;

function output(command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd: path(), encoding: "utf8" });
  expect(status, stderr).toBe(0);
  return stdout;
}

/** Saves a map, and returns its rows. */
function saved(flags, name) {
  json(`map ${flags} ${CHANNEL} --out ${name}`);
  return json(`map ${flags} ${CHANNEL}`).valuesDb;
}

it("loads in numpy", ({ skip }) => {
  skip(!works("python3", "-c", "import numpy"), "numpy is not installed");
  const valuesDb = saved("--size 5x3", "map.npy");
  expect(JSON.parse(output("python3", "-c", "import numpy; print(numpy.load('map.npy').tolist())"))).toEqual(
    valuesDb,
  );
});

it("lies in the right place in GDAL", ({ skip }) => {
  skip(!works("gdalinfo", "--version"), "GDAL is not installed");
  const valuesDb = saved("--size 5x3 --step 10 --center=-33.87,151.21", "map.tif");
  const valueAt = (...place) => Number(output("gdallocationinfo", "-valonly", "map.tif", ...place));
  expect(valueAt("-wgs84", "151.21", "-33.87")).toBeCloseTo(valuesDb[1][2], 4);
  expect(valueAt("4", "0")).toBeCloseTo(valuesDb[2][4], 4);
});

it("replays in ns-3", ({ skip }) => {
  skip(
    !existsSync("/usr/include/ns3/propagation-module.h") || !works("g++", "--version"),
    "ns-3 is not installed",
  );
  const starts = [0, 1, 2].map((i) => `$node_(${i}) set X_ ${40 * i}\n$node_(${i}) set Y_ ${10 * i * i}\n`);
  write("cars.tcl", `${starts.join("")}$ns_ at 2 "$node_(1) setdest 100 200 8"\n`);
  const { links } = json(`links cars.tcl --exponent 3 --frequency 5900 ${CHANNEL} --out loss.csv`);
  const source = fileURLToPath(new URL("../../../docs/examples/ns3-links.cc", import.meta.url));
  output(
    "g++",
    "-std=c++17",
    source,
    ...["core", "network", "mobility", "propagation"].map((part) => `-lns3-${part}`),
  );
  const rows = output("./a.out", "cars.tcl", "loss.csv", "3", "7").trim().split("\n");
  expect(rows).toHaveLength(3);
  for (const [b, a, distanceM, levelDbm] of rows.map((row) => row.split(" "))) {
    const link = links.find((link) => link.timeS === 7 && link.a === a && link.b === b);
    expect([link.distanceM, -link.lossDb]).toEqual([
      expect.closeTo(+distanceM, 6),
      expect.closeTo(+levelDbm, 6),
    ]);
  }
});
