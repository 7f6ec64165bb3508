import type { PreconditionerMethod } from "../method.ts";
import { ilduc } from "./ilduc.ts";
import { iluc } from "./iluc.ts";
import { nbif } from "./nbif.ts";

/** The factorizations that make a row of U and a column of L at each step. */
export const CROUT: readonly PreconditionerMethod[] = [iluc, ilduc, nbif];
