import { z } from "zod";
import { buildRows } from "./build_rows.ts";
import { defineProblem, sizeOption } from "./problem.ts";
import { laplacian, stencilRows } from "./stencil.ts";

/**
 * The optimality conditions of min ½‖y − d‖² + ½β‖u‖² subject to −Δy = u, for state, control and
 * multiplier: [M 0 K; 0 βM −M; K −M 0], with K the matrix of poisson-2d and M = h²I.
 */
export const kkt = defineProblem({
  name: "kkt",
  options: z.strictObject({
    size: sizeOption(32),
    beta: z.number().positive().default(0.01).describe("The cost of the control"),
  }),
  entries: ({ size }) => 14 * size ** 2 - 8 * size,
  generate({ size, beta }) {
    const n = size * size, mass = 1 / (size + 1) ** 2;
    const stiffness = stencilRows(2, size, laplacian(2));
    return buildRows(3 * n, (i, put) => {
      const point = i % n;
      if (i < n) {
        put(i, mass);
        stiffness(point, (j, value) => put(2 * n + j, value));
      } else if (i < 2 * n) {
        put(i, beta * mass);
        put(2 * n + point, -mass);
      } else {
        stiffness(point, put);
        put(n + point, -mass);
      }
    });
  },
});
