import { type Command, takesValue } from "./command.ts";
import { COMMANDS } from "./commands.ts";

function twoColumns(rows: readonly (readonly [string, string])[]): string {
  const width = Math.min(30, Math.max(...rows.map(([left]) => left.length)));
  return rows.map(([left, right]) =>
    `  ${left.length > width ? `${left}\n  ${" ".repeat(width)}` : left.padEnd(width)}  ${right}`
  ).join("\n");
}

/** The text of `matsweep --help`. */
export function overview(): string {
  return `Sweep sparse linear solvers over matrix collections.

Usage: matsweep COMMAND [ARGUMENTS]

${twoColumns(Object.entries(COMMANDS))}

Start with "matsweep run demo". "matsweep COMMAND --help" has flags and examples.
Exit codes: 0 done, 1 regressions found, 2 bad usage or input, 3 the sweep is unsound.`;
}

/** The text of `matsweep NAME --help`. */
export function commandHelp(name: string, command: Command): string {
  const flags = Object.entries(command.flags).map(([flagName, flag]): [string, string] => [
    takesValue(flag) ? `--${flagName} ${flag.value ?? flag.choices?.join("|")}` : `--${flagName}`,
    flag.help,
  ]);
  return `Usage: ${["matsweep", name, command.usage, "[FLAGS]"].filter(Boolean).join(" ")}

${command.description}

Flags:
${twoColumns([...flags, ["--help", "Show this text"]])}

Examples:
${command.examples.map((example) => `  ${example}`).join("\n")}`;
}
