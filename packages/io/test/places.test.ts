import { expect, it } from "vitest";
import { utmProjection, utmZoneAt } from "../src/geo.js";
import { readMobility } from "../src/index.js";

const read = (text) => readMobility(new TextEncoder().encode(text), { source: "cars.tcl" });
const START = "$node_(0) set X_ 0\n$node_(0) set Y_ 0\n";

// From gdaltransform.
it.each([
  [48.137, 11.575, 32632, 691567.326384146, 5334734.33048176],
  [-33.8688, 151.2093, 32756, 334368.633648097, 6250948.34538501],
])("projects %f, %f as PROJ does", (latitude, longitude, epsg, x, y) => {
  expect(utmZoneAt(latitude, longitude)).toBe(epsg);
  const { toMetres, toDegrees } = utmProjection(epsg);
  expect(toMetres(latitude, longitude)).toEqual([expect.closeTo(x, 3), expect.closeTo(y, 3)]);
  expect(toDegrees(x, y)).toEqual([expect.closeTo(latitude, 8), expect.closeTo(longitude, 8)]);
});

it("refuses a place far from the zone, and swapped coordinates", () => {
  expect(() => utmProjection(32632).toMetres(48, -170)).toThrow(/too far from UTM zone 32/);
  expect(() => utmProjection(32756).toMetres(151, -33)).toThrow(/swapped/);
});

it("lets a new destination take over halfway", () => {
  const { nodes } = read(
    `${START}$ns_ at 7 "$node_(0) setdest 50 30 10"\n$ns_ at 2 "$node_(0) setdest 100 0 10"\n`,
  );
  expect(nodes).toEqual([
    {
      id: "0",
      timesS: [0, 2, 7, 10],
      pointsM: [
        [0, 0, 0],
        [0, 0, 0],
        [50, 0, 0],
        [50, 30, 0],
      ],
    },
  ]);
});

it("refuses a broken movement by line, and a node without a start", () => {
  expect(() => read(`${START}$ns_ at 1 "$node_(0) setdest 5 x 1"`)).toThrow(/line 3: the coordinate/);
  expect(() => read('$ns_ at 1 "$node_(4) setdest 5 5 1"')).toThrow(/node 4 has no starting position/);
});
