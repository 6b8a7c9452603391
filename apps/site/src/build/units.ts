/** Longest first, since a name ends in its unit. */
const UNITS = Object.entries({
  Wavelengths: "wavelengths",
  RadPerM: "radians per metre",
  PerRad: "per radian",
  PerM2: "per m²",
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
  V: "volts",
});

/** The unit that a name such as `sigmaDb` or `minXM` carries. */
export const unitOf = (name: string) =>
  UNITS.find(([suffix]) =>
    name === suffix.toLowerCase() ? suffix.length > 1 : name.length > suffix.length && name.endsWith(suffix),
  )?.[1];
