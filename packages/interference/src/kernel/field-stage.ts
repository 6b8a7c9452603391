import type { RandomStreams } from "@shadowfield/core";
import type { BoxAxis } from "../polar/box-axis.js";
import type { PolarGrid } from "../polar/polar-field.js";
import { CHUNK, type Kernel, type LaneStreams } from "./kernel.js";

function storeAxis(kernel: Kernel, { noiseScales, firstPiece, endPiece }: BoxAxis): number {
  const boxes = new Int32Array(2 * firstPiece.length).map(
    (_, i) => (i % 2 === 0 ? firstPiece : endPiece)[i >> 1],
  );
  return kernel.words([
    noiseScales.length,
    firstPiece.length,
    kernel.floats(noiseScales),
    kernel.words(boxes),
  ]);
}

/** Returns a function that draws four polar fields from the channel streams into the vectors at `field`. */
export function fieldStage(kernel: Kernel, grid: PolarGrid, channel: LaneStreams): (field: number) => void {
  const angular = storeAxis(kernel, grid.angular);
  const radial = storeAxis(kernel, grid.radial);
  const noise = kernel.vectors(2 * grid.radial.noiseScales.length);
  const alongRadius = kernel.vectors(2 * (grid.radial.noiseScales.length + 1));
  const nodeRings = grid.radial.firstPiece.length;
  const alongCircle = kernel.vectors((grid.angular.noiseScales.length + 2) * nodeRings);
  const drawNodes = (nodes: number) =>
    kernel.stages.filterField(channel.state, nodes, angular, radial, noise, alongRadius, alongCircle);
  if (!grid.nextNodes) return drawNodes;
  const nodes = kernel.vectors(grid.angular.firstPiece.length * nodeRings);
  const nextNodes = kernel.words(grid.nextNodes);
  return (field) => {
    drawNodes(nodes);
    kernel.stages.blendField(nodes, field, nextNodes, grid.sectors, grid.rings, grid.blendShare);
  };
}

/** Adds each interferer's own part of the shadowing to a chunk of values read from a blended field. Undefined if there is none. */
export function residualStage(kernel: Kernel, residualSd: number, family: RandomStreams) {
  if (residualSd === 0) return undefined;
  const { state, start } = kernel.streams(family);
  const normals = kernel.vectors(CHUNK);
  return {
    start,
    add: (units: number, count: number) =>
      kernel.stages.addResidual(state, units, normals, count, residualSd),
  };
}
