/** Finite differences on the unit square or cube: h = 1/(size + 1), u = 0 on the boundary. */
import { z } from "zod";
import type { RowWriter } from "./build_rows.ts";

/** The weights of a point and of its two neighbours along each axis. */
export interface Stencil {
  readonly before: number;
  readonly centre: number;
  readonly after: number;
}

/** The options of a convection term. */
export const convectionOptions = {
  peclet: z.number().min(0).max(1e100).default(100)
    .describe("The wind's speed along each axis, over the diffusion coefficient"),
  scheme: z.enum(["central", "upwind"]).default("central")
    .describe("The differences for the convection term"),
};

/** h² times −Δ. */
export function laplacian(dimensions: number): Stencil {
  return { before: -1, centre: 2 * dimensions, after: -1 };
}

/** h² times −Δ + peclet (1, …, 1)·∇. */
export function convectionDiffusion(
  dimensions: number,
  { size, peclet, scheme }: { size: number; peclet: number; scheme: "central" | "upwind" },
): Stencil {
  const cell = peclet / (size + 1);
  return scheme === "central"
    ? { before: -1 - cell / 2, centre: 2 * dimensions, after: -1 + cell / 2 }
    : { before: -1 - cell, centre: dimensions * (2 + cell), after: -1 };
}

/** The rows of a stencil on `size` points a side, numbered with x fastest. */
export function stencilRows(dimensions: number, size: number, stencil: Stencil): RowWriter {
  const { before, centre, after } = stencil;
  const strides = Int32Array.from({ length: dimensions }, (_, axis) => size ** axis);
  return (i, put) => {
    for (let axis = dimensions - 1; axis >= 0; axis--) {
      if ((i / strides[axis] | 0) % size > 0) put(i - strides[axis], before);
    }
    put(i, centre);
    for (let axis = 0; axis < dimensions; axis++) {
      if ((i / strides[axis] | 0) % size < size - 1) put(i + strides[axis], after);
    }
  };
}
