import type { PreconditionerMethod } from "../method.ts";

/** The inverse-based multilevel factorization. */
export const MULTILEVEL: readonly PreconditionerMethod[] = [];
