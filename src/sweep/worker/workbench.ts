import { InputError, messageOf } from "../../base/errors.ts";
import { describeMatrix } from "../../formats/mod.ts";
import { Workspace } from "../../kernels/mod.ts";
import { type LoadedMatrix, loadMatrix } from "../../sources/load.ts";
import type { MatrixLocation } from "../../sources/mod.ts";
import type { Catalog, Configuration } from "../../trial/configuration.ts";
import { poseProblem, type Problem } from "../../trial/problem.ts";
import { blankResult, type TrialResult } from "../../trial/result.ts";
import { openSession, type Session } from "../../trial/session.ts";
import { isOutOfMemory, runTrial } from "../../trial/trial.ts";
import type { ExternalRunner } from "../external/runner.ts";
import type { ExternalSpec } from "../external/spec.ts";
import { collectGarbage, residentMiB } from "./memory.ts";
import { type Reply, reply, type WorkerSettings } from "./protocol.ts";

/** Leftovers of earlier trials up to this size, or an eighth of the limit, are kept for reuse. */
const SPARE_MIB = 256;
/** Repeats that follow one another faster than this are not each reported. */
const QUIET_MILLISECONDS = 50;

/** A worker's current matrix, and the memory in which its trials run. */
export class Workbench {
  #space = new Workspace();
  #bottom = this.#space.mark();
  #problem?: Problem;
  #session?: Session;
  #external?: ExternalRunner;
  /** The memory held without leftovers: with no matrix, and with the current one. */
  #emptyMiB = residentMiB();
  #tidyMiB = this.#emptyMiB;

  constructor(
    readonly settings: WorkerSettings,
    readonly catalog: Catalog,
    readonly scratch: string,
  ) {}

  /** Reads a matrix and poses its problem, in place of the last one. */
  async load(location: MatrixLocation): Promise<Reply> {
    this.#problem = this.#session = this.#external = undefined;
    this.#space.release(this.#bottom);
    this.#tidyMiB = this.#emptyMiB;
    this.tidy();
    this.#emptyMiB = this.#tidyMiB;
    try {
      const stored = await loadMatrix(location);
      const { problem: options } = this.settings, warnings = [...stored.warnings];
      let unsupported = whyUnsupported(stored);
      if (!unsupported) {
        this.#problem = poseProblem(stored.matrix, options, stored.rhs);
        if (!Number.isFinite(this.#problem.initialResidual)) {
          unsupported = "the norm of b − Ax₀ overflows";
        }
        if (this.#problem.initialResidual === 0) {
          warnings.push("b = Ax₀, so there is nothing to solve; try another problem.rhs");
        }
      }
      return { type: "loaded", properties: describeMatrix(stored), warnings, unsupported };
    } catch (error) {
      if (!(error instanceof InputError) && !isOutOfMemory(error)) throw error;
      return { type: "unreadable", message: error.message };
    }
  }

  /** Gives back the memory of earlier trials, if it is enough to loosen the next one's limit. */
  tidy(): void {
    if (residentMiB() - this.#tidyMiB < Math.min(SPARE_MIB, this.settings.limits.memoryMiB / 8)) {
      return;
    }
    this.#session = undefined;
    this.#space = new Workspace();
    collectGarbage();
    // The second collection waits for the first one's background sweep.
    collectGarbage();
    this.#tidyMiB = residentMiB();
  }

  /** A trial of built-in or imported methods, run through `limited`. */
  run(
    configuration: Configuration,
    limited: (work: () => TrialResult) => TrialResult,
  ): TrialResult {
    let lastReport = performance.now();
    const beforeRepeat = (sofar: TrialResult): void => {
      if (performance.now() - lastReport < QUIET_MILLISECONDS) return;
      reply({ type: "repeat", sofar });
      lastReport = performance.now();
    };
    try {
      const session = this.#openSession(), { catalog, settings: { timing } } = this;
      reply({ type: "phase", phase: "pass" });
      return limited(() => runTrial(session, configuration, { timing, catalog, beforeRepeat }));
    } catch (error) {
      if (isOutOfMemory(error)) return blankResult("out-of-memory", error.message);
      const stderr = error instanceof Error ? error.stack ?? null : null;
      return { ...blankResult("crashed", messageOf(error)), stderr };
    }
  }

  /** A trial of an external solver. */
  async runExternal(spec: ExternalSpec): Promise<TrialResult> {
    const { ExternalRunner } = await import("../external/runner.ts");
    this.#external ??= new ExternalRunner(this.#problem!, this.settings, this.scratch);
    return await this.#external.run(spec, (phase) => reply({ type: "phase", phase }));
  }

  #openSession(): Session {
    if (this.#session) return this.#session;
    const before = residentMiB();
    this.#session = openSession(this.#problem!, this.#space);
    this.#tidyMiB += Math.max(0, residentMiB() - before);
    return this.#session;
  }
}

function whyUnsupported({ matrix: { rows, cols }, field }: LoadedMatrix): string | null {
  if (field === "complex") return "the matrix is complex";
  if (rows !== cols) return `the matrix is rectangular (${rows} × ${cols})`;
  if (field === "pattern") return "the matrix is a pattern, with no values";
  return rows === 0 ? "the matrix has no rows" : null;
}
