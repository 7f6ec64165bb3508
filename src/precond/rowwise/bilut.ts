import { z } from "zod";
import { definePreconditioner } from "../method.ts";
import { blockIlu, blockOptions } from "./block.ts";

/** BILUT: Chow and Saad (1997), section 6.7. With blocks of one entry it is `ilut`. */
export const bilut = definePreconditioner({
  name: "bilut",
  summary: "Block incomplete LU with dual dropping by Frobenius norm (Chow and Saad 1997)",
  options: z.strictObject({
    lfil: z.int().min(0).default(10)
      .describe("The most blocks in a block row of L, and in one of U with its pivot"),
    droptol: z.number().min(0).default(1e-4)
      .describe("Drop blocks of L up to this, and of U up to this times the row's mean norm in A"),
    ...blockOptions,
  }),
  principal: ["lfil", "droptol", "blockSize"],
  setup: blockIlu,
});
