import { bicgstab } from "./bicgstab.ts";
import { cg } from "./cg.ts";
import { gmres } from "./gmres.ts";
import type { SolverMethod } from "./method.ts";
import { sqmr } from "./sqmr.ts";

/** The built-in solvers. */
export const SOLVERS: readonly SolverMethod[] = [gmres, bicgstab, cg, sqmr];
