import { z } from "zod";
import { copy, type Vector } from "../kernels/mod.ts";
import { definePreconditioner } from "./method.ts";

/** M = I. */
export const none = definePreconditioner({
  name: "none",
  summary: "No preconditioning",
  options: z.strictObject({}),
  setup(_a, _options, space) {
    const apply = (r: Vector, z: Vector): void => copy(space, r, z);
    return { apply, applyTranspose: apply, nonzeros: 0 };
  },
});
