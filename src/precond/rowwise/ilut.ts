import { z } from "zod";
import { definePreconditioner } from "../method.ts";
import { thresholdIlu } from "./threshold.ts";
import { thresholdOptions } from "./threshold_options.ts";

/** ILUT(droptol, lfil): Chow and Saad (1997), section 2.2. */
export const ilut = definePreconditioner({
  name: "ilut",
  summary: "Incomplete LU with dual dropping (Chow and Saad 1997)",
  options: z.strictObject(thresholdOptions),
  principal: ["lfil", "droptol"],
  setup: (a, options, space) => thresholdIlu(a, options, 0, space),
});
