// A line here puts a method in the package, its tests and the command line.
export { helmle, helmlePerDirection, helmlePerNode } from "./helmle.js";
export { lu } from "./lu.js";
export { mendo } from "./mendo.js";
export { nesh, neshCovariance } from "./nesh.js";
export { sinusoids, sinusoidsDirected } from "./sinusoids.js";
export { wang, wangMirrored, wangSymmetric } from "./wang.js";
