/** Results over many runs, aggregated by DuckDB so that the trials never enter JavaScript. */
import { databaseExists, readDatabase } from "./database.ts";
import { selectRecords, sqlText } from "./sql.ts";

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

/** Which trials a history covers. A key left out selects all. */
export interface HistoryFilter {
  readonly pipelineName?: string;
  readonly runIds?: readonly string[];
  readonly configs?: readonly string[];
  readonly matrices?: readonly string[];
}

function whereClause({ pipelineName, runIds, configs, matrices }: HistoryFilter): string {
  const among = (column: string, values?: readonly string[]) =>
    values ? `${column} IN (${[...values.map(sqlText), "NULL"]})` : "true";
  const runs = `SELECT run_id FROM runs WHERE ${among("run_id", runIds)}
    AND ${among("pipeline_name", pipelineName === undefined ? undefined : [pipelineName])}`;
  return `WHERE run_id IN (${runs}) AND ${among("config", configs)} AND ${
    among("matrix", matrices)
  }`;
}

/** Counts and costs for each run and configuration, oldest run first; none without a database. */
export async function loadHistory(
  database: string,
  filter: HistoryFilter = {},
): Promise<HistoryPoint[]> {
  if (!databaseExists(database)) return [];
  // Millions of trials are grouped and joined sooner by one number than by two long names.
  const sql = `
    WITH logs AS NOT MATERIALIZED (
      SELECT run_id, config, status, hash(matrix, config) AS trial,
        CASE WHEN status = 'converged' AND iterations >= 0
          THEN ln(greatest(iterations, 1)) END AS i,
        CASE WHEN status = 'converged' AND fill > 0 THEN ln(fill) END AS f,
        CASE WHEN status = 'converged' AND total_seconds > 0 THEN ln(total_seconds) END AS s
      FROM trials ${whereClause(filter)}
    ), typical AS (
      SELECT trial, avg(i) AS i0, avg(f) AS f0, avg(s) AS s0 FROM logs GROUP BY ALL
    ), points AS (
      SELECT run_id, config,
        count_if(status NOT IN ('unsupported', 'input-error')) AS attempted,
        count_if(status = 'converged') AS solved,
        exp(avg(i)) AS iterations, exp(avg(f)) AS fill, exp(avg(s)) AS seconds,
        exp(avg(i - i0)) AS iterations_index, exp(avg(f - f0)) AS fill_index,
        exp(avg(s - s0)) AS seconds_index
      FROM logs JOIN typical USING (trial) GROUP BY ALL
    )
    SELECT points.*, config_id
    FROM points JOIN runs USING (run_id) LEFT JOIN configs USING (run_id, config)
    ORDER BY started_at, run_id, configs.rowid`;
  return await readDatabase(database, (session) => selectRecords(session, sql));
}

/** The trials that have gone from a timeout to a verdict, or back, at least twice. */
export function loadFlakyTrials(database: string, filter: HistoryFilter): Promise<FlakyTrial[]> {
  const where = whereClause(filter);
  const sql = `
    WITH outcomes AS (
      SELECT matrix, config, status = 'timeout' AS late,
        lag(status = 'timeout') OVER (PARTITION BY matrix, config ORDER BY started_at) AS was_late
      FROM trials JOIN runs USING (run_id)
      SEMI JOIN (
        SELECT matrix, config FROM trials ${where} GROUP BY ALL
        HAVING bool_or(status = 'timeout') AND bool_or(status <> 'timeout')
      ) USING (matrix, config)
      ${where}
    )
    SELECT matrix, config, count(*) AS runs, count_if(late) AS timeouts FROM outcomes
    GROUP BY ALL HAVING count_if(late <> was_late) >= 2 ORDER BY config, matrix`;
  return readDatabase(database, (session) => selectRecords(session, sql));
}

/** The name of every configuration and of every matrix in any run. */
export function trialNames(database: string): Promise<{ configs: string[]; matrices: string[] }> {
  return readDatabase(database, (session) => {
    const names = (sql: string) => session.run(sql).rows.map(([name]) => String(name));
    return {
      configs: names("SELECT DISTINCT config FROM configs ORDER BY ALL"),
      matrices: names("SELECT DISTINCT matrix FROM matrices ORDER BY ALL"),
    };
  });
}
