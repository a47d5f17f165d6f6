import { describe, expect, test } from "vitest";
import { blockOf, chain, errorsOf, load } from "./fixture.ts";

/** The blocks start on line 3. */
const graph = (blocks, connections, rest = "") => `version: 1
blocks:
${blocks.map((block) => `  ${block}`).join("\n")}
connections: [${connections}]
${rest}`;
const [A, Z] = ["a: { type: source }", "z: { type: sink }"];
const gain = (name, more = "") => `${name}: { type: gain, factor: 2, ${more} }`;
const wiresOf = ({ runs }, point = 0) =>
  runs[0].points[point].graph.blocks.flatMap(({ name, inputs }) =>
    Object.entries(inputs).map(([port, from]) => `${from.block} -> ${name}.${port}`),
  );
const subgraph = (blocks, connections, ports) => ({ "sub.yaml": graph(blocks, connections, ports) });

describe("bypass", () => {
  test.each(["gain", "wave", "add"])("joins the wires past a %s, whose parameters are not needed", async (type) => {
    expect(wiresOf(await load(chain(`${type}, bypass: true`)))).toEqual(["a -> c.in"]);
  });

  test("can be swept", async () => {
    const rest = "variables: { n: 0 }\nsweep: { n: [0, 1] }";
    const experiment = await load(chain("gain, factor: 2, bypass: $n > 0", rest));
    expect([0, 1].map((point) => wiresOf(experiment, point))).toEqual([["a -> b.in", "b -> c.in"], ["a -> c.in"]]);
  });

  test("passes through a subgraph that has nothing left, which keeps its declared size", async () => {
    const ports = "inputs: { in: { to: p, items: 6 } }\noutputs: { out: q }";
    const files = subgraph([gain("p", "bypass: true"), gain("q", "bypass: 1")], "p -> q", ports);
    const text = chain("./sub.yaml");
    expect(wiresOf(await load(text.replace("source", "source, count: 6"), { files }))).toEqual(["a -> c.in"]);
    expect(await errorsOf(text, { files })).toMatchObject([{ message: expect.stringContaining("6") }]);
  });

  test("moves the end of a linear system to the next block on its path", async () => {
    const blocks = [A, gain("p", "bypass: true"), gain("side"), gain("q"), "d: { type: detect, from: p }", Z];
    expect(blockOf(await load(graph(blocks, "a -> p -> side, p -> q -> d -> z")), "d").system).toEqual(["q"]);
    const ahead = [A, "d: { type: detect, to: q }", gain("p"), gain("q", "bypass: true"), Z];
    expect(blockOf(await load(graph(ahead, "a -> d -> p -> q -> z")), "d").system).toEqual(["p"]);
  });
});

describe("enabled: false", () => {
  test("leaves out a side branch, whatever its type and files", async () => {
    const off = ["p: { type: probe, read: none.bin, enabled: false }", "q: { type: nothing, enabled: no }"];
    expect(wiresOf(await load(graph([A, Z, ...off], "a -> z, a -> p -> q.port")))).toEqual(["a -> z.in"]);
  });

  test("chooses between two blocks that feed one input", async () => {
    const blocks = [A, gain("p", "enabled: $first"), gain("q", 'enabled: "!$first"'), Z];
    const rest = "variables: { first: true }\nsweep: { first: [true, false] }";
    const experiment = await load(graph(blocks, "a -> p -> z, a -> q -> z", rest));
    expect([0, 1].map((point) => wiresOf(experiment, point)[1])).toEqual(["p -> z.in", "q -> z.in"]);
  });

  test("frees a subgraph's input, and cuts its output", async () => {
    const ports = "inputs: { in: p, tap: q }\noutputs: { out: p, copy: q }";
    const files = subgraph([gain("p"), gain("q", "enabled: false")], "", ports);
    expect(wiresOf(await load(chain("./sub.yaml"), { files }))).toEqual(["a -> b/p.in", "b/p -> c.in"]);
    expect(await errorsOf(chain("./sub.yaml").replace("b -> c", "b.copy -> c"), { files })).toMatchObject([
      { message: 'input c.in is not connected: block "b/q" is disabled' },
    ]);
  });

  test("in the middle of a chain suggests bypass", async () => {
    expect(await errorsOf(chain("gain, enabled: false"))).toMatchObject([
      { at: "main.yaml:4:29 main.yaml:5:3", fix: expect.stringContaining("bypass: true") },
    ]);
  });
});

test("a subgraph's own variable of the same name wins", async () => {
  const rest = "variables: { enabled: true, bypass: 1 }\ninputs: { in: p }\noutputs: { out: p }";
  const files = subgraph(["p: { type: probe, flag: $enabled, number: $bypass }"], "", rest);
  const experiment = await load(chain("./sub.yaml, enabled: false, bypass: 7"), { files });
  expect(blockOf(experiment, "b/p").params).toMatchObject({ flag: false, number: 7 });
});

const detect = "d: { type: detect, from: p }";
test.each([
  [chain("gain, factor: 1, bypass: maybe"), "bypass of b must be true or false"],
  [chain("gain, factor: 1, enable: false"), 'b has no key "enable"'],
  [chain("nothing, bypass: true"), 'unknown block type "nothing"'],
  [graph([A, "z: { type: sink, bypass: true }"], "a -> z"), "it has no main output"],
  [graph([A, gain("p", "bypass: true"), detect, Z], "a -> p -> d -> z"), "takes in only bypassed blocks"],
  [graph([A, gain("p", "bypass: true"), detect, Z], "a -> p, a -> d -> z"), "is not before d"],
  [graph([A, gain("p", "enabled: false"), detect, Z], "a -> d -> z"), "which is disabled"],
  [graph([gain("p", "bypass: true"), Z], "p -> p -> z"), "feeds itself"],
  [graph(["a: { type: source, enabled: false }"], ""), "nothing to run"],
])("mistake %# is named", async (text, message) => {
  expect(await errorsOf(text)).toMatchObject([{ message: expect.stringContaining(message) }]);
});
