import type { Command } from "./command.ts";

/** A command's line in the overview, and how to load it. */
export interface CommandEntry {
  readonly summary: string;
  load(): Promise<{ default: Command }>;
}

/** Every command. Each loads only when called, so that `--help` is quick. */
export const COMMANDS: Readonly<Record<string, CommandEntry>> = {
  run: {
    summary: "Sweep a pipeline, store the results and write the report",
    load: () => import("./run.ts"),
  },
  solve: { summary: "Run and explain one trial", load: () => import("./solve.ts") },
  init: { summary: "Write a commented pipeline to start from", load: () => import("./init.ts") },
  methods: {
    summary: "List the methods, their options and defaults",
    load: () => import("./methods.ts"),
  },
  info: { summary: "Describe matrices", load: () => import("./info.ts") },
  search: {
    summary: "List matrices of the SuiteSparse collection",
    load: () => import("./search.ts"),
  },
  fetch: { summary: "Download matrices into the cache", load: () => import("./fetch.ts") },
  query: { summary: "Run read-only SQL on the results", load: () => import("./query.ts") },
  report: {
    summary: "Write a stored run's report, figures and tables",
    load: () => import("./report.ts"),
  },
  profile: { summary: "Profile anyone's results, from CSV", load: () => import("./profile.ts") },
  runs: { summary: "List and label the stored runs", load: () => import("./runs.ts") },
  compare: { summary: "Find regressions between two runs", load: () => import("./compare.ts") },
  history: { summary: "Follow configurations over the runs", load: () => import("./history.ts") },
  merge: { summary: "Join shards or databases", load: () => import("./merge.ts") },
  completion: { summary: "Print a shell completion script", load: () => import("./completion.ts") },
};
