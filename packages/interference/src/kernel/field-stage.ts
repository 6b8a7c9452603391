import type { BoxAxis, PolarGrid } from "@shadowfield/fields";
import type { Kernel, LaneStreams } from "./kernel.js";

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
  const alongRadius = kernel.vectors(grid.radial.noiseScales.length + 1);
  const alongCircle = kernel.vectors((grid.angular.noiseScales.length + 1) * grid.rings);
  return (field) =>
    kernel.stages.filterField(channel.state, field, angular, radial, noise, alongRadius, alongCircle);
}
