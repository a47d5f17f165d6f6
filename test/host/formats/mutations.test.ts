import fc from "fast-check";
import { expect, it } from "vitest";
import { InputError } from "../../../runtime/block/problems.ts";
import { resultsOf, scratch } from "../../support/graph.ts";
import { copying, loadIn, read, saved } from "./support.ts";

const RUNS = Number(process.env.MUTATIONS ?? 60);
const META = {
  global: {
    "core:datatype": "ci8",
    "core:version": "1.2.0",
    "core:dataset": "in.dat",
    "core:sample_rate": 1e6,
    "core:num_channels": 2,
    "core:offset": 3,
    "core:trailing_bytes": 4,
    "core:sha512": null,
    "core:metadata_only": false,
    "core:extensions": [{ name: "acme", version: "1.0.0", optional: true }],
  },
  captures: [
    { "core:sample_start": 3, "core:header_bytes": 8, "core:frequency": 1e9 },
    { "core:sample_start": 9, "core:header_bytes": 4 },
  ],
  annotations: [
    { "core:sample_start": 4, "core:sample_count": 3, "core:label": "a", "acme:x": 1 },
    { "core:sample_start": 7 },
  ],
};

const pathsIn = (value) =>
  value && typeof value === "object"
    ? Object.entries(value).flatMap(([key, inner]) => [[key], ...pathsIn(inner).map((path) => [key, ...path])])
    : [];

const ODD = [
  undefined,
  null,
  -1,
  0.5,
  2 ** 31,
  2 ** 53 - 1,
  1e308,
  5e-324,
  "",
  ".",
  "rf64_be",
  "bits",
  "core:capture",
  "a".repeat(128),
];
const value = fc.oneof(
  fc.nat(24),
  fc.constantFrom(...ODD, JSON.parse('{"__proto__": 1, "toString": 2}')),
  fc.jsonValue({ maxDepth: 2 }),
);
const edits = fc.array(fc.tuple(fc.constantFrom(...pathsIn(META)), value), { minLength: 1, maxLength: 3 });
const splice = fc.oneof(
  { arbitrary: fc.constant(undefined), weight: 4 },
  fc.tuple(fc.nat(500), fc.nat(40), fc.string({ maxLength: 2 })),
);

function mutated(changes, cut) {
  const meta = structuredClone(META);
  for (const [path, to] of changes) {
    const parent = path.slice(0, -1).reduce((outer, key) => outer?.[key], meta);
    if (parent && typeof parent === "object") parent[path.at(-1)] = structuredClone(to);
  }
  const text = JSON.stringify(meta);
  return cut ? text.slice(0, cut[0]) + cut[2] + text.slice(cut[0] + cut[1]) : text;
}

it("makes of mutated SigMF metadata a sound copy or a located error", async () => {
  const folder = scratch();
  saved("in.dat", Buffer.alloc(96, "signal"), folder);
  const outcomes = { copies: 0, errors: 0 };
  const property = fc.asyncProperty(edits, splice, async (changes, cut) => {
    const path = saved("in.sigmf-meta", mutated(changes, cut), folder);
    const graph = copying({ path, count: 5 }, { path: "out.sigmf-meta" });
    const experiment = await loadIn(folder, graph).catch((error) => {
      expect(error).toBeInstanceOf(InputError);
      expect(error.message).toMatch(/graph.yaml:\d+:\d+: error: source: /);
      outcomes.errors++;
    });
    if (!experiment) return;
    await resultsOf(experiment);
    const [original, copy] = [await read(path), await read(path.replace(/in(?=\.sigmf-meta$)/, "out"))];
    expect([copy.values, copy.rate, copy.warnings]).toEqual([original.values, original.rate, []]);
    outcomes.copies++;
  });
  await fc.assert(property, { seed: 6, numRuns: RUNS });
  expect(Math.min(outcomes.copies, outcomes.errors)).toBeGreaterThan(RUNS / 10);
});
