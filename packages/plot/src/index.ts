export {
  type PaperCurve,
  type PaperPoint,
  probabilityPaper,
  type ProbabilityPaperOptions,
} from "./probability-paper.js";
export { arrangeFigures, type ArrangeOptions } from "./arrange.js";
export { type Curve, lineChart, type LineChartOptions, stemChart, type StemChartOptions } from "./charts.js";
export { estimateMap, type EstimateMapOptions, type MapEstimate } from "./estimate-map.js";
export { heatMap, type HeatMapOptions } from "./heat-map.js";
export { type MapPoint, pointMap, type PointMapOptions } from "./point-map.js";
export { type Series, seriesChart, type SeriesChartOptions, type SeriesPoint } from "./series-chart.js";
export { type ShareArea, shareMap, type ShareMapOptions, type SharePoint } from "./share-map.js";
export type { FigureOptions } from "./api.js";
