import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { BUILT_IN } from "../../../host/built-in.ts";
import { nodeHost } from "../../../host/node-host.ts";
import { InputError } from "../../../runtime/block/problems.ts";
import { resultsOf } from "../../support/graph.ts";
import { folderWith, IMPORT, inverter, link, loadIn, pluginText } from "./support.ts";

const COMMON_JS = `const { defineBlock } = require("chirpflow");\nmodule.exports = { block: ${inverter()} };`;
const packageOf = (fields) => JSON.stringify({ name: "blocks", ...fields });

describe("with no chirpflow installed beside it, a plugin runs", () => {
  it.each([
    ["in TypeScript", "./p.ts", { "p.ts": pluginText({ first: "enum Unused { A } const n: number = Unused.A;" }) }],
    ["in a CommonJS project", "./p.ts", { "p.ts": `await 0;\n${pluginText()}`, "package.json": '{"type":"commonjs"}' }],
    ["in several files", "./p.ts", { "p.ts": 'export * from "./lib/q.js";', "lib/q.ts": pluginText() }],
    ["as an ES module in .js", "./p.js", { "p.js": pluginText() }],
    ["with a byte-order mark and CRLF", "p.js", { "p.js": `\uFEFF${pluginText().replaceAll("\n", "\r\n")}` }],
    ["as a default list in .mjs", "./p.mjs", { "p.mjs": `${IMPORT}\nexport default [${inverter()}];` }],
    ["as CommonJS in .js", "./p.js", { "p.js": COMMON_JS }],
    ["as CommonJS in .cjs", "./p.cjs", { "p.cjs": COMMON_JS }],
    [
      "as a package that is only for import",
      "@lab/blocks/rf",
      {
        "node_modules/@lab/blocks/package.json": packageOf({
          type: "module",
          exports: { "./*": { import: "./x/*.js" } },
        }),
        "node_modules/@lab/blocks/x/rf.js": pluginText(),
      },
    ],
    [
      "as a CommonJS package",
      "blocks",
      { "node_modules/blocks/package.json": packageOf({ main: "m.js" }), "node_modules/blocks/m.js": COMMON_JS },
    ],
  ])("%s", async (_, entry, files) => {
    const { points } = await resultsOf(await loadIn(folderWith({ ...files, "graph.yaml": link([entry]) })));
    expect(points[0].results.errors).toMatchObject({ bits: 32, ber: 1 });
  });
});

async function problemOf(files, plugins) {
  const error = await loadIn(folderWith({ ...files, "graph.yaml": link(plugins) })).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.problems).toHaveLength(1);
  expect(error.problems[0].places[0]).toMatchObject({ file: expect.stringContaining("graph.yaml") });
  return error.problems[0];
}

describe("a located error names the plugin and the cause", () => {
  it.each([
    ["a syntax error", `${IMPORT}\nconst a = ;`, /syntax error at .*p\.ts:2: /],
    ["a throw", `${IMPORT}\n\nthrow new Error("no licence");`, /no licence \(at .*p\.ts:3\)/],
    ["an exit", `${IMPORT}\nprocess.exit(0);`, /it called process\.exit\(0\)/],
    ["a missing import", 'import "./gone.ts";', /Cannot find module .*gone\.ts/],
    ["no block", "export const a = 1;", /it exports no block/],
    ["a built-in name", pluginText({ name: "awgn" }), /"awgn" has the name of another block/],
    ["a shipped name", pluginText({ name: "afbm_tx" }), /"afbm_tx" has the name of a shipped flowgraph/],
    ["one name twice", `${pluginText()}export const b = ${inverter()};`, /two of its blocks are called "mine"/],
    ["a misspelt key", pluginText({ keys: "statefull: true" }), /no key "statefull"; did you mean "stateful"/],
    ["a wrong schema", pluginText({ keys: 'params: { a: { type: "float" } }' }), /parameter a has the type "float"/],
  ])("%s", async (_, text, cause) => {
    const { message, places } = await problemOf({ "p.ts": text }, ["./p.ts"]);
    expect(message).toMatch(/^cannot load the plugin \.\/p\.ts: /);
    expect(message).toMatch(cause);
    expect(places[0].text).toContain("./p.ts");
  });

  it("a missing file or package", async () => {
    expect((await problemOf({}, ["./p.ts"])).message).toMatch(/\.\/p\.ts: there is no such file/);
    expect((await problemOf({ "p.ts": "" }, ["p"])).message).toMatch(/no such package .* write \.\/p\.ts/);
  });

  it("another plugin's name", async () => {
    const { message } = await problemOf({ "p.ts": pluginText(), "q.ts": pluginText() }, ["./p.ts", "./q.ts"]);
    expect(message).toMatch(/\.\/q\.ts: its block "mine" has the name of a block of the plugin .*p\.ts/);
  });

  it("a hook that throws while the graph is sized", async () => {
    const text = pluginText({ keys: 'sizes() { throw new Error("odd"); }' });
    const { message } = await problemOf({ "p.ts": text }, ["./p.ts"]);
    expect(message).toMatch(/^block flip \(mine\) failed in sizes: odd \(plugin .*p\.ts:6\)$/);
  });
});

it("takes a block that two plugins export for one block", async () => {
  const files = { "p.ts": pluginText(), "q.ts": 'export * from "./p.ts";', "graph.yaml": link(["./p.ts", "./q.ts"]) };
  expect((await loadIn(folderWith(files))).plugins).toHaveLength(2);
});

it("lets a plugin keep a name that a later release takes, except in shipped flowgraphs", async () => {
  const copies = { work: ({ in: x }, { out }) => out.set(x) };
  const ports = { inputs: { in: "bits" }, outputs: { out: "bits" } };
  const later = { ...BUILT_IN.get("null_sink"), name: "mine", ...ports, create: () => copies };
  const folder = folderWith({
    "p.ts": pluginText(),
    "shipped.yaml": link([]),
    "user.yaml": link(["./p.ts"]),
    "graph.yaml": "version: 1\nruns: { a: { flowgraph: new }, b: { flowgraph: ./user.yaml }, c: { flowgraph: new } }",
  });
  const host = { ...nodeHost, shipped: () => new Map([["new", join(folder, "shipped.yaml")]]) };
  const { points } = await resultsOf(await loadIn(folder, { host, registry: new Map([...BUILT_IN, ["mine", later]]) }));
  expect(points.map(({ results }) => results.errors.ber)).toEqual([0, 1, 0]);
});
