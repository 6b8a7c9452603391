export { krige, type KrigedField, type KrigeOptions } from "./krige.js";
