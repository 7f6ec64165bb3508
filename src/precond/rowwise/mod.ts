import type { PreconditionerMethod } from "../method.ts";
import { biluk } from "./biluk.ts";
import { bilut } from "./bilut.ts";
import { iluk } from "./iluk.ts";
import { ilut } from "./ilut.ts";
import { ilutp } from "./ilutp.ts";
import { iluts } from "./iluts.ts";

/** The factorizations of Chow and Saad. */
export const ROWWISE: readonly PreconditionerMethod[] = [iluk, ilut, ilutp, iluts, biluk, bilut];
