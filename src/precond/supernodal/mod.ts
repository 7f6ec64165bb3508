import type { PreconditionerMethod } from "../method.ts";
import { supernodal } from "./supernodal.ts";

/** Li and Shao's factorization. */
export const SUPERNODAL: readonly PreconditionerMethod[] = [supernodal];
