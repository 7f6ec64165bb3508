/** A binary heap of items by distance, in which an item's distance can be lowered. */
export class DistanceHeap {
  size = 0;
  readonly #items: Int32Array;
  readonly #keys: Float64Array;
  readonly #place: Int32Array;

  constructor(capacity: number) {
    this.#items = new Int32Array(capacity);
    this.#keys = new Float64Array(capacity);
    this.#place = new Int32Array(capacity);
  }

  /** The least distance; Infinity if there is no item. */
  get least(): number {
    return this.size > 0 ? this.#keys[0] : Infinity;
  }

  /** Adds an item, or lowers its distance if it is here. */
  offer(item: number, key: number): void {
    const items = this.#items, keys = this.#keys, place = this.#place;
    let hole = place[item];
    if (hole >= this.size || items[hole] !== item) hole = this.size++;
    for (let up = (hole - 1) >> 1; hole > 0 && keys[up] > key; up = (hole - 1) >> 1) {
      keys[hole] = keys[up];
      place[items[hole] = items[up]] = hole;
      hole = up;
    }
    keys[hole] = key;
    place[items[hole] = item] = hole;
  }

  /** Takes out the nearest item. */
  pop(): number {
    const items = this.#items, keys = this.#keys, place = this.#place;
    const nearest = items[0], size = --this.size, key = keys[size];
    let hole = 0;
    for (let child = 1; child < size; child = 2 * hole + 1) {
      if (child + 1 < size && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= key) break;
      keys[hole] = keys[child];
      place[items[hole] = items[child]] = hole;
      hole = child;
    }
    keys[hole] = key;
    place[items[hole] = items[size]] = hole;
    return nearest;
  }
}
