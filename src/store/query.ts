import { InputError } from "../base/errors.ts";
import type { QueryResult, Value } from "./arrow.ts";
import { readDatabase } from "./database.ts";
import { SqlError } from "./engine.ts";
import { sqlText } from "./sql.ts";

/** The result of the last statement of read-only SQL, with each column's name made unique. */
export function queryTable(database: string, sql: string): Promise<QueryResult> {
  return readDatabase(database, (session) => {
    // The file system refuses writes; this also stops INSTALL and LOAD, which go around it.
    session.run(`
      SET allowed_directories = ['/', '.'];
      SET file_search_path = ${sqlText(Deno.cwd())};
      SET enable_external_access = false;
      SET lock_configuration = true`);
    try {
      const result = session.statements(sql).map((statement) => session.run(statement)).at(-1);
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
