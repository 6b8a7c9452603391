/** Longest first, since a name ends in its unit. */
const UNITS = Object.entries({
  PerRad: "per radian",
  PerM: "per metre",
  Dbm: "dBm",
  Deg: "degrees",
  Rad: "radians",
  Mhz: "MHz",
  Mw2: "mW²",
  Db2: "dB²",
  Db: "dB",
  Hz: "Hz",
  M2: "m²",
  Mw: "mW",
  Ns: "ns",
  M: "metres",
  S: "seconds",
});

/** The unit that a name such as `sigmaDb` or `minXM` carries. */
export const unitOf = (name: string) =>
  UNITS.find(([suffix]) =>
    name === suffix.toLowerCase() ? suffix.length > 1 : name.length > suffix.length && name.endsWith(suffix),
  )?.[1];
