import { describe, expect, test } from "vitest";
import { describeSubgraphs } from "../../../runtime/load/experiment.ts";
import { blockOf, chain, errorsOf, load, memoryHost } from "./fixture.ts";

const OUTER = `version: 1
variables: { L: 2 }
inputs: { in: [w, sum.other] }
outputs: { out: sum }
blocks:
  w: { type: wave, L: 2 * $L }
  sum: { type: add }
connections: [w -> sum]
`;
const files = { "outer.yaml": OUTER };

test("subgraphs nest, and an argument is evaluated where it is written", async () => {
  const experiment = await load(chain("./outer.yaml, L: $L / 8", "variables: { L: 16 }"), { files });
  const { blocks, groups } = experiment.runs[0].points[0].graph;
  expect(blocks.map(({ name }) => name)).toEqual(["a", "b/w/cut", "b/w/note", "b/w/amplify", "b/sum", "c"]);
  expect(groups).toEqual([
    { name: "b", type: "./outer.yaml" },
    { name: "b/w", type: "wave" },
  ]);
  expect(blockOf(experiment, "b/w/amplify").params).toEqual({ factor: 0.25 });
  expect(blockOf(experiment, "b/sum").inputs).toEqual({
    in: { block: "b/w/amplify", port: "out" },
    other: { block: "a", port: "out" },
  });
  expect(blockOf(experiment, "c").inputs.in).toEqual({ block: "b/sum", port: "out" });
});

test("a null argument leaves the default", async () => {
  const experiment = await load(chain("wave, L: $size", "variables: { size: null }"));
  expect(blockOf(experiment, "b/cut").params.size).toBe(4);
});

test("a declared size is enforced", async () => {
  const [error] = await errorsOf(chain("wave").replace("source", "source, count: 12"));
  expect(error.at).toMatch(/^main.yaml:6:20/);
  expect(error.message).toMatch(/12.*8|8.*12/);
});

test("from and to reach the blocks behind a subgraph's ports", async () => {
  const pair =
    "version: 1\ninputs: { in: x }\noutputs: { out: y }\nconnections: [x -> y]\nblocks: { x: &g { type: gain, factor: 2 }, y: *g }";
  const text = chain("./pair.yaml").replace(
    "  c:",
    "  d: { type: detect, to: b }\n  e: { type: detect, from: b }\n  c:",
  );
  const experiment = await load(text.replace("a -> b -> c", "a -> d -> b -> e -> c"), { files: { "pair.yaml": pair } });
  expect(blockOf(experiment, "d")).toMatchObject({ params: { to: "b" }, system: ["b/x", "b/y"] });
  expect(blockOf(experiment, "e")).toMatchObject({ params: { from: "b" }, system: ["b/x", "b/y"] });
});

test("plugins add blocks, also from inside a subgraph", async () => {
  const sub =
    "version: 1\nplugins: [./double.ts]\ninputs: { in: x }\noutputs: { out: x }\nblocks: { x: { type: double } }";
  const experiment = await load(chain("./sub.yaml"), { files: { "sub.yaml": sub } });
  expect(experiment.plugins).toEqual(["/home/double.ts"]);
  expect(experiment.registry.has("double")).toBe(true);
});

describe("errors inside point at the user's line first", () => {
  test("a condition, with nothing that follows from it", async () => {
    expect(await errorsOf(chain("wave, L: 9"))).toEqual([
      { at: "main.yaml:4:23 wave.yaml:5:16", message: "L (9) must not exceed P (8)", fix: "lower L" },
    ]);
    expect(await errorsOf(chain("wave, P: 3"))).toMatchObject([{ at: "main.yaml:4:23 wave.yaml:5:16" }]);
  });

  test("a value handed down through two files", async () => {
    expect(await errorsOf(chain("./outer.yaml, L: $n", "variables: { n: 5 }"), { files })).toMatchObject([
      { at: "main.yaml:7:17 main.yaml:4:31 outer.yaml:6:23 wave.yaml:5:16", message: "L (10) must not exceed P (8)" },
    ]);
  });

  test("a value that several blocks refuse", async () => {
    expect(await errorsOf(chain("wave, L: -4"))).toMatchObject([{ at: "main.yaml:4:23 wave.yaml:9:28" }]);
  });

  test("a slip in a subgraph that is used twice", async () => {
    const text = chain("./outer.yaml").replace("sink", "./outer.yaml");
    expect(await errorsOf(text, { files: { "outer.yaml": OUTER.replace("add", "ad") } })).toMatchObject([
      { at: "main.yaml:4:3 outer.yaml:7:16", fix: 'did you mean "add"?' },
    ]);
  });
});

test("a condition can be a warning", async () => {
  const rest = "variables: { x: 1 }\nconditions: [{ require: $x > 1, message: x is small, warning: true }]";
  const { warnings } = await load(chain("gain, factor: $x", rest));
  expect(warnings).toMatchObject([{ message: "x is small", places: [{ line: 7 }, { line: 8 }] }]);
});

test("a subgraph can be opened alone, but not run", async () => {
  const experiment = await load("", { source: "wave", open: true });
  expect(blockOf(experiment, "in")).toMatchObject({ type: "input", outputs: { out: { type: "complex", items: 8 } } });
  expect(await errorsOf("", { source: "wave" })).toMatchObject([{ message: expect.stringContaining("is a block") }]);
});

test("shipped subgraphs are described as written", () => {
  expect(describeSubgraphs(memoryHost({}))).toEqual([
    {
      name: "wave",
      title: "A waveform",
      inputs: ["in"],
      outputs: ["out"],
      variables: { L: 4, P: 8, scale: "1 / $L", label: null },
    },
  ]);
});
