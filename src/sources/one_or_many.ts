import { z } from "zod";
import { InputError } from "../base/errors.ts";
import { type KeyPath, OptionError } from "../base/options.ts";

/** A value, or a list of them. */
export function oneOrMany<Item extends z.ZodType>(item: Item) {
  return z.union([item, z.array(item).min(1)]);
}

/** Awaits `resolve`, and blames the option at `at` for a fault that names no file of its own. */
export async function blaming<T>(at: KeyPath, resolve: () => T | Promise<T>): Promise<T> {
  try {
    return await resolve();
  } catch (error) {
    if (error instanceof OptionError) throw new OptionError([...at, ...error.path], error.fault);
    if (error instanceof InputError && !error.place) throw new OptionError(at, error.reason);
    throw error;
  }
}

/** Resolves a value, or each of a list in turn, and joins the results. */
export async function resolveEach<Item, Result>(
  items: Item | readonly Item[],
  resolve: (item: Item) => Result[] | Promise<Result[]>,
): Promise<Result[]> {
  if (!Array.isArray(items)) return await resolve(items as Item);
  const results: Result[][] = [];
  for (const [i, item] of items.entries()) results.push(await blaming([i], () => resolve(item)));
  return results.flat();
}
