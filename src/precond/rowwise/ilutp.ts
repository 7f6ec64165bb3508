import { z } from "zod";
import { definePreconditioner } from "../method.ts";
import { thresholdIlu } from "./threshold.ts";
import { thresholdOptions } from "./threshold_options.ts";

/** ILUTP: Chow and Saad (1997), section 3. */
export const ilutp = definePreconditioner({
  name: "ilutp",
  summary: "ILUT with column pivoting (Chow and Saad 1997)",
  options: z.strictObject({
    ...thresholdOptions,
    permtol: z.number().min(0).max(1).default(1)
      .describe("Exchange columns when this times the largest entry exceeds the diagonal"),
  }),
  principal: ["lfil", "droptol", "permtol"],
  setup: (a, options, space) => thresholdIlu(a, options, options.permtol, space),
});
