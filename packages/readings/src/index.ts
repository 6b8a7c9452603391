export type { InputFile, Placed, ReadingOptions, RowFilter, TableReading } from "./api.js";
export { type DeviceOptions, type Devices, readDevices } from "./devices/devices.js";
export { type EmissionOptions, type Emissions, readEmissions } from "./emissions.js";
export type { LevelChoice } from "./levels/wide.js";
export { type LinkReading, type LinkReadingOptions, type LinkReadings, readLinks } from "./links.js";
export { type PlaceOptions, type Places, readPlaces } from "./places/places.js";
export { readStations, type StationOptions, type Stations } from "./places/stations.js";
export type { Truth } from "./api.js";
export { readTruth, type TruthOptions } from "./places/truth.js";
export type { FingerprintReadingOptions, Fingerprints } from "./scans/api.js";
export { readFingerprints } from "./scans/fingerprints.js";
export type {
  NodeNetwork,
  ReadingAttributes,
  SurveyColumns,
  SurveyOptions,
  SurveyReadings,
} from "./survey/api.js";
export { readSurvey } from "./survey/survey.js";
export {
  readTracks,
  regularTimes,
  type TimeSpacing,
  type Track,
  type TrackOptions,
  type Tracks,
} from "./tracks.js";
