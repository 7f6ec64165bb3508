import { z } from "zod";
import { buildRows } from "./build_rows.ts";
import { defineProblem, sizeOption } from "./problem.ts";
import { convectionDiffusion, convectionOptions, stencilRows } from "./stencil.ts";

/**
 * Coupled species, numbered point by point, so that every block is dense: C ⊗ D + coupling I ⊗ S.
 * C is convection-diffusion-2d, D(p, q) = 1/(1 + |p − q|) and S(p, q) = sign(q − p). D is positive
 * definite and S is skew, so the symmetric part is positive definite for any coupling.
 */
export const blockStructured = defineProblem({
  name: "block-structured",
  options: z.strictObject({
    size: sizeOption(32),
    blockSize: z.int().min(1).default(4).describe("Unknowns at each grid point"),
    coupling: z.number().default(5).describe("The strength of the reaction between unknowns"),
    ...convectionOptions,
  }),
  entries: ({ size, blockSize }) => (5 * size ** 2 - 4 * size) * blockSize ** 2,
  generate(options) {
    const { size, blockSize, coupling } = options;
    const scalarRow = stencilRows(2, size, convectionDiffusion(2, options));
    return buildRows(size * size * blockSize, (i, put) => {
      const p = i % blockSize, point = (i - p) / blockSize;
      scalarRow(point, (neighbour, weight) => {
        const reaction = neighbour === point ? coupling : 0;
        for (let q = 0; q < blockSize; q++) {
          const value = weight / (1 + Math.abs(p - q)) + reaction * Math.sign(q - p);
          put(neighbour * blockSize + q, value);
        }
      });
    });
  },
});
