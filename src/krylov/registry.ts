import { bicgstab } from "./bicgstab.ts";
import { gmres } from "./gmres.ts";
import type { SolverMethod } from "./method.ts";

/** The built-in solvers. */
export const SOLVERS: readonly SolverMethod[] = [gmres, bicgstab];
