/**
 * Moves the `keep` entries of largest magnitude among the first `count` to the front, in expected
 * linear time, and returns how many that is. Among equal magnitudes the smaller index wins, so the
 * choice does not depend on the order of the entries.
 */
export function keepLargest(
  index: Int32Array,
  values: Float64Array,
  count: number,
  keep: number,
): number {
  if (count <= keep) return count;
  let low = 0, high = count - 1;
  while (low < high && keep > 0) {
    const middle = (low + high) >> 1;
    const size = Math.abs(values[middle]), tie = index[middle];
    let i = low, j = high;
    while (i <= j) {
      while (Math.abs(values[i]) > size || (Math.abs(values[i]) === size && index[i] < tie)) i++;
      while (Math.abs(values[j]) < size || (Math.abs(values[j]) === size && index[j] > tie)) j--;
      if (i > j) break;
      const value = values[i], column = index[i];
      values[i] = values[j];
      index[i++] = index[j];
      values[j] = value;
      index[j--] = column;
    }
    if (keep <= j) high = j;
    else if (keep >= i) low = i;
    else break;
  }
  return keep;
}
