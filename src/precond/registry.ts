import { CROUT } from "./crout/mod.ts";
import { jacobi } from "./jacobi.ts";
import type { PreconditionerMethod } from "./method.ts";
import { MULTILEVEL } from "./multilevel/mod.ts";
import { none } from "./none.ts";
import { ROWWISE } from "./rowwise/mod.ts";
import { SUPERNODAL } from "./supernodal/mod.ts";

/** The built-in preconditioners. */
export const PRECONDITIONERS: readonly PreconditionerMethod[] = [
  none,
  jacobi,
  ...ROWWISE,
  ...CROUT,
  ...SUPERNODAL,
  ...MULTILEVEL,
];
