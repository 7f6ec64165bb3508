import { InputError } from "../base/errors.ts";
import type { QueryResult, Value } from "./arrow.ts";
import { readDatabase } from "./database.ts";
import { SqlError } from "./engine.ts";

/** These would download and save files around the file system, which refuses all other writes. */
const EXTENSION_STATEMENT = /^(explain\s+analy[sz]e\s+)?(load|install|force\s+install)\b/i;

/** The result of the last statement of read-only SQL, with each column's name made unique. */
export function queryTable(database: string, sql: string): Promise<QueryResult> {
  return readDatabase(database, (session) => {
    session.run("SET lock_configuration = true");
    try {
      const statements = session.statements(sql);
      if (statements.some((statement) => EXTENSION_STATEMENT.test(statement))) {
        throw new InputError("a query cannot load extensions; open the file with DuckDB for those");
      }
      const result = statements.map((statement) => session.run(statement)).at(-1);
      if (!result) throw new InputError("the query is empty");
      const { columns, rows } = result;
      return { columns: uniqueNames(columns), rows };
    } catch (error) {
      throw error instanceof SqlError ? new InputError(error.reason) : error;
    }
  });
}

/** The rows of read-only SQL, as objects. */
export async function query(database: string, sql: string): Promise<Record<string, Value>[]> {
  const { columns, rows } = await queryTable(database, sql);
  return rows.map((row) => Object.fromEntries(columns.map((name, j) => [name, row[j]])));
}

function uniqueNames(columns: readonly string[]): string[] {
  const taken = new Set(columns);
  return columns.map((column, j) => {
    if (columns.indexOf(column) === j) return column;
    let suffix = 1;
    while (taken.has(`${column}_${suffix}`)) suffix++;
    taken.add(`${column}_${suffix}`);
    return `${column}_${suffix}`;
  });
}
