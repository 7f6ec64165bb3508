import { z } from "zod";
import { allocateCsr, type Csr, nnz } from "../../sparse/mod.ts";
import { definePreconditioner } from "../method.ts";
import { levelPattern } from "../shared/level_pattern.ts";
import { blockIlu, blockOptions } from "./block.ts";

/** BILUK: Chow and Saad (1997), section 6.7. */
export const biluk = definePreconditioner({
  name: "biluk",
  summary: "Block incomplete LU by level of fill (Chow and Saad 1997)",
  options: z.strictObject({
    level: z.int().min(0).default(0).describe("The highest level of fill, in blocks, that is kept"),
    ...blockOptions,
  }),
  principal: ["level", "blockSize"],
  setup(a, options, space) {
    const pattern = levelPattern(blockPattern(a, options.blockSize), options.level);
    return blockIlu(a, { ...options, pattern, lfil: Infinity, droptol: 0 }, space);
  },
});

/** An entry for each b × b block of A that has any. Rows are not sorted. */
function blockPattern(a: Csr, b: number): Csr {
  const { rows: n, rowStart, colIndex } = a, rows = Math.ceil(n / b);
  const blocks = allocateCsr(rows, rows, nnz(a)), lastRow = new Int32Array(rows).fill(-1);
  for (let i = 0, q = 0; i < rows; i++) {
    for (let p = rowStart[i * b], end = rowStart[Math.min(n, (i + 1) * b)]; p < end; p++) {
      const j = (colIndex[p] / b) | 0;
      if (lastRow[j] !== i) lastRow[blocks.colIndex[q++] = j] = i;
    }
    blocks.rowStart[i + 1] = q;
  }
  return blocks;
}
