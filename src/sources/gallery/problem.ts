import { z } from "zod";
import type { Csr } from "../../sparse/mod.ts";

/** A family of generated matrices. */
export interface GalleryProblem<Options extends z.ZodObject = z.ZodObject> {
  readonly name: string;
  readonly options: Options;
  /** An upper bound on the number of entries, close for large sizes. */
  entries(options: z.output<Options>): number;
  generate(options: z.output<Options>): Csr;
}

/** Infers the type of a problem's options from its schema. */
export function defineProblem<Options extends z.ZodObject>(
  problem: GalleryProblem<Options>,
): GalleryProblem<Options> {
  return problem;
}

/** The option that every problem has. */
export function sizeOption(byDefault: number) {
  return z.int().min(2).default(byDefault).describe("Grid points or cells along each side");
}
