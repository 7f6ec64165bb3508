/** A page is made to be published, so what looks like a credential in a pipeline stays out of it. */

const SECRET_NAME = /token|secret|passw|credential|signature|(^|_|api)key$/i;

/** The text without the password of any URL in it, or the value of any `token=…` and the like. */
export function withoutSecrets(text: string): string {
  return text.replace(/(:\/\/)[^/\s@]+@/g, "$1").replace(
    /\b([\w-]{1,80})=[^&\s]+/g,
    (pair, name) => SECRET_NAME.test(name) ? `${name}=HIDDEN` : pair,
  );
}

/** JSON text written again, without secrets in its strings or under keys that name one. */
export function jsonWithoutSecrets(json: string, indent?: number): string {
  const hide = (key: string, value: unknown) =>
    typeof value !== "string" ? value : SECRET_NAME.test(key) ? "HIDDEN" : withoutSecrets(value);
  return JSON.stringify(JSON.parse(json), hide, indent);
}
