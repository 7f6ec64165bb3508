// One test module for the whole store, since each module would start a DuckDB of its own.
import "./cases/commands.ts";
import "./cases/database.ts";
import "./cases/fold.ts";
import "./cases/history.ts";
import "./cases/merge.ts";
import "./cases/query.ts";
import "./cases/runs.ts";
