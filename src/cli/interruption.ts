import { EXIT } from "./command.ts";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;
/** A launcher passes on a Ctrl-C that the terminal has already sent here, within this time. */
const ECHO_MILLISECONDS = 500;

/** Until it is disposed of, the first Ctrl-C fires `signal`, and the second exits at once. */
export function catchInterruption(): { readonly signal: AbortSignal } & Disposable {
  const stop = new AbortController();
  let firstAt = Infinity;
  const interrupt = (): void => {
    if (performance.now() - firstAt > ECHO_MILLISECONDS) Deno.exit(EXIT.interrupted);
    firstAt = Math.min(firstAt, performance.now());
    stop.abort();
  };
  for (const name of SIGNALS) Deno.addSignalListener(name, interrupt);
  return {
    signal: stop.signal,
    [Symbol.dispose]: () => SIGNALS.forEach((name) => Deno.removeSignalListener(name, interrupt)),
  };
}
