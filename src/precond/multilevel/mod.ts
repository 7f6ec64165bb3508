import type { PreconditionerMethod } from "../method.ts";
import { multilevel } from "./multilevel.ts";

/** The inverse-based multilevel factorization. */
export const MULTILEVEL: readonly PreconditionerMethod[] = [multilevel];
