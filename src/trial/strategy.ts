import type { z } from "zod";
import type { Method } from "../precond/method.ts";
import type { Execution, SolverChoice } from "./execute.ts";
import type { Session } from "./session.ts";

/** Named in place of a preconditioner, but free to try several and to watch the solver. */
export interface Strategy<Schema extends z.ZodObject = z.ZodObject> extends Method<Schema> {
  /** One whole pass. Its times and iterations are the sums over all that it tried. */
  execute(session: Session, options: z.output<Schema>, solver: SolverChoice): Execution;
}
