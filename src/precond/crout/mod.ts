import type { PreconditionerMethod } from "../method.ts";

/** The factorizations that make a row of U and a column of L at each step. */
export const CROUT: readonly PreconditionerMethod[] = [];
