import { type Html, markup } from "../html.ts";

/** A list of names and their values. */
export function factsHtml(facts: readonly (readonly [string, string])[]): Html {
  return markup`<dl>${
    facts.map(([name, value]) => markup`<dt>${name}</dt><dd>${value}</dd>`)
  }</dl>`;
}
