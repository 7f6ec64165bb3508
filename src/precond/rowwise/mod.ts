import type { PreconditionerMethod } from "../method.ts";
import { iluk } from "./iluk.ts";
import { ilut } from "./ilut.ts";
import { ilutp } from "./ilutp.ts";

/** The row-wise factorizations of Chow and Saad. */
export const ROWWISE: readonly PreconditionerMethod[] = [iluk, ilut, ilutp];
