/** Generated problems of any size. */
import { InputError } from "../../base/errors.ts";
import { suggest } from "../../base/suggest.ts";
import { blockStructured } from "./block_structured.ts";
import { convdiff } from "./convdiff.ts";
import { kkt } from "./kkt.ts";
import type { GalleryProblem } from "./problem.ts";
import { convectionDiffusionProblem, helmholtz, poissonProblem } from "./scalar.ts";
import { stokes } from "./stokes.ts";

/** Every problem. */
export const GALLERY: readonly GalleryProblem[] = [
  poissonProblem(2),
  poissonProblem(3),
  convectionDiffusionProblem(2),
  convectionDiffusionProblem(3),
  convdiff,
  helmholtz,
  stokes,
  kkt,
  blockStructured,
];

/** The problem of that name. */
export function galleryProblem(name: string): GalleryProblem {
  const problem = GALLERY.find((problem) => problem.name === name);
  if (problem) return problem;
  const names = GALLERY.map((problem) => problem.name);
  throw new InputError(`unknown gallery problem "${name}"${suggest(name, names)}`);
}
