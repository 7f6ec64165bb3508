/** WebAssembly SIMD kernels, and the memory that they work in. */
export * from "./matvec.ts";
export * from "./triangular.ts";
export * from "./vector.ts";
export * from "./workspace.ts";
