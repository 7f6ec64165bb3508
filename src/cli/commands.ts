import type { Command } from "./command.ts";

/** A command's line in the overview, and how to load it. */
export interface CommandEntry {
  readonly summary: string;
  load(): Promise<{ default: Command }>;
}

/** Every command. Each loads only when called, so that `--help` is quick. */
export const COMMANDS: Readonly<Record<string, CommandEntry>> = {};
