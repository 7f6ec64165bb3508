import { z } from "zod";
import { buildRows, type Put } from "./build_rows.ts";
import { defineProblem, sizeOption } from "./problem.ts";

/**
 * h² times [−Δ ∇; −∇· 0] on a staggered grid of size × size cells with no-slip walls: symmetric
 * indefinite. The unknowns are u, then v, then the pressures but for the last cell's, which is 0.
 */
export const stokes = defineProblem({
  name: "stokes-2d",
  options: z.strictObject({ size: sizeOption(32) }),
  entries: ({ size }) => 18 * size ** 2,
  generate({ size: m }) {
    const h = 1 / m, faces = m * (m - 1), n = 2 * faces + m * m - 1;
    // u(x, y) is on the right of cell (x, y), and v(x, y) on top of it.
    const u = (x: number, y: number) => y * (m - 1) + x;
    const v = (x: number, y: number) => faces + y * m + x;
    const p = (x: number, y: number) => 2 * faces + y * m + x;

    function momentum(i: number, put: Put): void {
      const isU = i < faces, width = isU ? m - 1 : m, height = isU ? m : m - 1;
      const x = i % faces % width, y = (i % faces - x) / width;
      // A wall half a cell away is met by reflection, which adds 1 to the diagonal.
      const across = isU ? y : x;
      if (y > 0) put(i - width, -1);
      if (x > 0) put(i - 1, -1);
      put(i, across === 0 || across === m - 1 ? 5 : 4);
      if (x < width - 1) put(i + 1, -1);
      if (y < height - 1) put(i + width, -1);
      put(p(x, y), -h);
      const beyond = isU ? p(x + 1, y) : p(x, y + 1);
      if (beyond < n) put(beyond, h);
    }

    function continuity(cell: number, put: Put): void {
      const x = cell % m, y = (cell - x) / m;
      if (x > 0) put(u(x - 1, y), h);
      if (x < m - 1) put(u(x, y), -h);
      if (y > 0) put(v(x, y - 1), h);
      if (y < m - 1) put(v(x, y), -h);
    }

    return buildRows(
      n,
      (i, put) => i < 2 * faces ? momentum(i, put) : continuity(i - 2 * faces, put),
    );
  },
});
