/** HTML built so that users' text cannot become markup. */
import { escapeMarkup } from "./markup.ts";

/** HTML that is safe to put in a page as it is. */
export class Html {
  constructor(readonly source: string) {}
}

/** What a template takes: text is escaped, a list is joined, and nothing shows as nothing. */
export type Content = Html | string | number | false | null | undefined | readonly Content[];

/** A template whose values cannot become markup. Attribute values need double quotes. */
export function markup(parts: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(parts.reduce((source, part, k) => source + sourceOf(values[k - 1]) + part));
}

function sourceOf(content: Content): string {
  if (content instanceof Html) return content.source;
  if (content === false || content === null || content === undefined) return "";
  return typeof content === "object" ? content.map(sourceOf).join("") : escapeMarkup(`${content}`);
}
