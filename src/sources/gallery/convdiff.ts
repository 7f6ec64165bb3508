/**
 * After the CONVDIFF matrices of Li, Saad and Chow (2002), Table 4: convection and diffusion by
 * linear triangles, told apart by η = ‖A − Aᵀ‖_F / ‖A + Aᵀ‖_F. The paper gives neither mesh nor
 * wind. Here the triangles are equilateral, on a rhombus, and the wind blows along its base.
 */
import { z } from "zod";
import { buildRows } from "./build_rows.ts";
import { defineProblem, sizeOption } from "./problem.ts";

/** √3 times the Galerkin matrix. The default size is the nearest to the paper's. */
export const convdiff = defineProblem({
  name: "convdiff",
  options: z.strictObject({
    size: sizeOption(454),
    eta: z.number().min(0).max(1e100).default(0.03)
      .describe("‖A − Aᵀ‖ / ‖A + Aᵀ‖; CONVDIFF0 to 3 have 3e-4, 3e-3, 3e-2 and 3e-1"),
  }),
  entries: ({ size }) => 7 * size ** 2 - 8 * size + 2,
  generate({ size: m, eta }) {
    // An edge has diffusion −1, and convection c times the cosine of its angle to the wind.
    const level = m * (m - 1), slanted = m * (m - 1) + (m - 1) ** 2;
    const diffusionNorm = Math.sqrt(36 * m * m + 2 * (level + slanted));
    const c = eta * diffusionNorm / Math.sqrt(2 * (level + slanted / 4));
    return buildRows(m * m, (i, put) => {
      const x = i % m, y = (i - x) / m;
      if (y > 0) put(i - m, -1 - c / 2);
      if (y > 0 && x < m - 1) put(i - m + 1, -1 + c / 2);
      if (x > 0) put(i - 1, -1 - c);
      put(i, 6);
      if (x < m - 1) put(i + 1, -1 + c);
      if (y < m - 1 && x > 0) put(i + m - 1, -1 - c / 2);
      if (y < m - 1) put(i + m, -1 + c / 2);
    });
  },
});
