/** What one configuration did in one run. Costs are over the trials that converged. */
export interface HistoryPoint {
  readonly runId: string;
  readonly config: string;
  /** The hash of the configuration's options in this run. */
  readonly configId: string | null;
  /** Trials that were run: all but the unsupported and the unreadable. */
  readonly attempted: number;
  readonly solved: number;
  /** Geometric means; null if nothing converged. No iterations count as one. */
  readonly iterations: number | null;
  readonly fill: number | null;
  readonly seconds: number | null;
  /**
   * Geometric means of each trial's cost over that trial's own typical cost in all the runs asked
   * for. Unlike the plain means, these do not jump when a matrix comes, goes or stops converging.
   */
  readonly iterationsIndex: number | null;
  readonly fillIndex: number | null;
  readonly secondsIndex: number | null;
}

/** A trial that went to and fro between a timeout and a verdict over the runs. */
export interface FlakyTrial {
  readonly matrix: string;
  readonly config: string;
  readonly runs: number;
  readonly timeouts: number;
}
