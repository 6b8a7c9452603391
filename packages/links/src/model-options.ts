import type { Point } from "@shadowfield/core";
import { withoutUndefined } from "@shadowfield/core/parts";
import type { ChannelModel } from "@shadowfield/model";
import { withModelShadowing } from "@shadowfield/model/parts";
import type { LinkOptions } from "./api.js";

/** Link options with the shadowing of their `model`, and with the method that it was fitted for unless they name another. */
export function withLinkModel<Options extends Partial<LinkOptions> & { readonly model?: ChannelModel }>(
  options: Options,
) {
  const shadowing = withModelShadowing(options);
  const { linkMethod, normalize } = options.model ?? {};
  const method = options.method ?? linkMethod ?? undefined;
  return withoutUndefined({
    ...shadowing,
    method,
    normalize: options.normalize ?? normalize ?? (linkMethod && method === linkMethod ? true : undefined),
  }) as LinkOptions;
}

/** Nodes at one height lie in a plane, which every method takes. */
export const dimensionsOf = (pointsM: readonly Point[]): 2 | 3 =>
  pointsM.every((point) => (point[2] ?? 0) === (pointsM[0][2] ?? 0)) ? 2 : 3;
