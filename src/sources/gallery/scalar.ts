/** Problems with one unknown at each grid point. */
import { z } from "zod";
import type { Csr } from "../../sparse/mod.ts";
import { buildRows } from "./build_rows.ts";
import { defineProblem, type GalleryProblem, sizeOption } from "./problem.ts";
import {
  convectionDiffusion,
  convectionOptions,
  laplacian,
  type Stencil,
  stencilRows,
} from "./stencil.ts";

const DEFAULT_SIZE = { 2: 64, 3: 16 };

function onGrid(dimensions: number, size: number, stencil: Stencil): Csr {
  return buildRows(size ** dimensions, stencilRows(dimensions, size, stencil));
}

function stencilEntries(dimensions: number): (options: { size: number }) => number {
  return ({ size }) => size ** (dimensions - 1) * ((2 * dimensions + 1) * size - 2 * dimensions);
}

/** −Δu: symmetric positive definite. */
export function poissonProblem(dimensions: 2 | 3): GalleryProblem {
  return defineProblem({
    name: `poisson-${dimensions}d`,
    options: z.strictObject({ size: sizeOption(DEFAULT_SIZE[dimensions]) }),
    entries: stencilEntries(dimensions),
    generate: ({ size }) => onGrid(dimensions, size, laplacian(dimensions)),
  });
}

/** −Δu + peclet (1, …, 1)·∇u: unsymmetric, with a positive definite symmetric part. */
export function convectionDiffusionProblem(dimensions: 2 | 3): GalleryProblem {
  return defineProblem({
    name: `convection-diffusion-${dimensions}d`,
    options: z.strictObject({ size: sizeOption(DEFAULT_SIZE[dimensions]), ...convectionOptions }),
    entries: stencilEntries(dimensions),
    generate: (options) =>
      onGrid(dimensions, options.size, convectionDiffusion(dimensions, options)),
  });
}

/** −Δu − k²u: symmetric, and indefinite once k passes about π√2. */
export const helmholtz = defineProblem({
  name: "helmholtz-2d",
  options: z.strictObject({
    size: sizeOption(64),
    wavenumber: z.number().min(0).max(1e100).default(20).describe("k in −Δu − k²u"),
  }),
  entries: stencilEntries(2),
  generate: ({ size, wavenumber }) =>
    onGrid(2, size, { ...laplacian(2), centre: 4 - (wavenumber / (size + 1)) ** 2 }),
});
