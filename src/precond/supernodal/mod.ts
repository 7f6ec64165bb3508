import type { PreconditionerMethod } from "../method.ts";

/** Li and Shao's factorization. */
export const SUPERNODAL: readonly PreconditionerMethod[] = [];
