import type { Indices, Vector, Workspace } from "./workspace.ts";

/** Room for a list of up to n sparse entries. Whoever fills it returns the count. */
export class Entries {
  readonly index: Indices;
  readonly values: Vector;
  /** The byte offsets of the two. */
  readonly indexAddress: number;
  readonly valuesAddress: number;

  constructor(space: Workspace, n: number) {
    this.index = space.uninitializedIndices(n);
    this.values = space.uninitializedVector(n);
    this.indexAddress = this.index.byteOffset;
    this.valuesAddress = this.values.byteOffset;
  }
}
