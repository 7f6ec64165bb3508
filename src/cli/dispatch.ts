import { InputError } from "../base/errors.ts";
import { suggest } from "../base/suggest.ts";
import { parseArguments } from "./arguments.ts";
import { EXIT } from "./command.ts";
import { COMMANDS, loadCommand } from "./commands.ts";
import { commandHelp } from "./help.ts";
import { note, print } from "./output.ts";

/** Runs a command on its arguments and returns the exit code. */
export async function dispatch(name: string, args: string[]): Promise<number> {
  if (!Object.hasOwn(COMMANDS, name)) {
    throw new InputError(`unknown command "${name}"${suggest(name, Object.keys(COMMANDS))}`);
  }
  const command = await loadCommand(name);
  const flagsEnd = args.includes("--") ? args.indexOf("--") : args.length;
  if (args.slice(0, flagsEnd).some((arg) => arg === "--help" || arg === "-h")) {
    print(commandHelp(name, command));
    return EXIT.done;
  }
  let parsed: ReturnType<typeof parseArguments> | undefined;
  try {
    parsed = parseArguments(command, args);
    return await command.run(parsed.operands, parsed.flags);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    note(`error: ${error.message}`);
    if (!parsed) note(`See "matsweep ${name} --help".`);
    return EXIT.badInput;
  }
}
