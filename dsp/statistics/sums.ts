/** Merges two measurements whose every field is a sum over frames. One from an older checkpoint can lack a field. */
export function addSums<Sums extends Record<string, number>>(earlier: Sums, later: Sums): Sums {
  const keys = Object.keys({ ...earlier, ...later });
  return Object.fromEntries(keys.map((key) => [key, (earlier[key] ?? 0) + (later[key] ?? 0)])) as Sums;
}
