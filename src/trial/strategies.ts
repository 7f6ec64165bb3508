import { auto } from "./auto/auto.ts";
import type { Strategy } from "./strategy.ts";

/** The built-in strategies. */
export const STRATEGIES: readonly Strategy[] = [auto];
