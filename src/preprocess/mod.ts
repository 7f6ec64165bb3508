/** Scalings, matching and orderings. */
export { amdOrder } from "./amd.ts";
export { bunchScales } from "./bunch_scaling.ts";
export { colamdOrder } from "./colamd.ts";
export { constraintsLastOrder } from "./constraints_last.ts";
export type { Pattern } from "./graph.ts";
export { type Matching, maximumProductMatching } from "./matching.ts";
export { maxNormScales } from "./max_scaling.ts";
export { norm2Scales } from "./norm2_scaling.ts";
export { type PreprocessOptions, preprocessSchema } from "./options.ts";
export { preprocess } from "./preprocess.ts";
export { rcmOrder } from "./rcm.ts";
export type { Scales, Transform } from "./transform.ts";
