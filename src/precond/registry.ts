import { ilduc } from "./crout/ilduc.ts";
import { iluc } from "./crout/iluc.ts";
import { nbif } from "./crout/nbif.ts";
import { jacobi } from "./jacobi.ts";
import type { PreconditionerMethod } from "./method.ts";
import { multilevel } from "./multilevel/multilevel.ts";
import { none } from "./none.ts";
import { biluk } from "./rowwise/biluk.ts";
import { bilut } from "./rowwise/bilut.ts";
import { iluk } from "./rowwise/iluk.ts";
import { ilut } from "./rowwise/ilut.ts";
import { ilutp } from "./rowwise/ilutp.ts";
import { iluts } from "./rowwise/iluts.ts";
import { supernodal } from "./supernodal/supernodal.ts";

/** The built-in preconditioners. */
export const PRECONDITIONERS: readonly PreconditionerMethod[] = [
  none,
  jacobi,
  iluk,
  ilut,
  ilutp,
  iluts,
  biluk,
  bilut,
  iluc,
  ilduc,
  nbif,
  supernodal,
  multilevel,
];
