/** matsweep as a library. */
export * from "./src/sparse/mod.ts";
