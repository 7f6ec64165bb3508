import { InputError } from "../base/errors.ts";
import { type Command, EXIT, parseArguments } from "./command.ts";
import { commandHelp } from "./help.ts";
import { note, print } from "./output.ts";

/** Runs a command on its arguments and returns the exit code. */
export async function dispatch(name: string, command: Command, args: string[]): Promise<number> {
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
