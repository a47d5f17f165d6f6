import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { Ajv } from "ajv";
import { describe, expect, it, vi } from "vitest";
import { parse } from "yaml";
import { create } from "../../cli/commands/new.ts";
import { schema } from "../../cli/commands/schema.ts";
import { BUILT_IN } from "../../host/built-in.ts";
import { nodeHost } from "../../host/node-host.ts";
import { loadExperiment } from "../../runtime/experiment/prepare.ts";
import { folderWith, link, pluginText } from "../host/plugin/support.ts";
import { chirpflow, ROOT } from "../support/cli.ts";
import { resultsOf, scratch } from "../support/graph.ts";

const read = (file) => readFileSync(file, "utf8");
const quiet = (stream) => vi.spyOn(stream, "write").mockReturnValue(true);

function schemaOf(file) {
  const named = /^# yaml-language-server: \$schema=(.*)/.exec(read(file))?.[1] ?? "none";
  return named.startsWith("file:") ? fileURLToPath(named) : resolve(dirname(file), named);
}

async function berOf(file, set) {
  const { points } = await resultsOf(
    await loadExperiment(file, { host: nodeHost, registry: BUILT_IN, frames: 4, set }),
  );
  return points.map(({ results }) => results.errors.ber);
}

it("points every shipped flowgraph, template and example at its schema", () => {
  const files = ["flowgraphs", "cli/templates", "examples"]
    .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(ROOT, folder, name)))
    .filter((file) => file.endsWith(".yaml"));
  const wanted = (file) => join(ROOT, "schemas", `${/^runs:/m.test(read(file)) ? "study" : "flowgraph"}.schema.json`);
  expect(files.length).toBeGreaterThan(50);
  expect(files.filter((file) => schemaOf(file) !== wanted(file))).toEqual([]);
});

describe("new", () => {
  it("writes a flowgraph that runs and finds its schema", async () => {
    quiet(process.stdout);
    const file = join(scratch(), "new folder", "first.yaml");
    create("flowgraph", file);
    const curve = await berOf(file);
    expect(curve.at(-1)).toBeLessThan(curve[0] / 5);
    expect(schemaOf(file)).toBe(join(ROOT, "schemas/flowgraph.schema.json"));
  });

  it("writes a plugin that runs and passes its tests, as the example does; a failing test gives status 1", async () => {
    quiet(process.stdout);
    const folder = folderWith({ "bad.test.ts": 'import { test } from "node:test";\ntest("bad", () => { throw 1; });' });
    create("plugin", join(folder, "turner"));
    expect((await berOf(join(folder, "turner.yaml"), { degrees: 180 }))[0]).toBeGreaterThan(0.98);
    const example = join(ROOT, "examples/iq_imbalance/iq_imbalance.test.ts");
    const { status, stdout } = await chirpflow(folder, "test", "turner.test.ts", example, "bad.test.ts");
    expect(stdout).toMatch(/pass 6\n.* fail 1\n/);
    expect(status).toBe(1);
  });

  it("writes nothing if a file is in the way, or the name cannot be a block's", () => {
    const folder = folderWith({ "turner.yaml": "mine" });
    expect(() => create("plugin", join(folder, "turner"))).toThrow(/it would replace .*turner\.yaml/);
    expect(() => create("plugin", join(folder, "awgn"))).toThrow(/try my_awgn/);
    expect(() => create("plugin", join(folder, "my-block"))).toThrow(/only letters, digits and underscores/);
    expect(readdirSync(folder)).toEqual(["turner.yaml"]);
    expect(read(join(folder, "turner.yaml"))).toBe("mine");
  });
});

describe("schema", () => {
  it("knows the parameters of a user's subgraph and of its plugin, while the flowgraph is unfinished", async () => {
    quiet(process.stderr);
    const part = { plugins: ["./p.ts"], variables: { size: 1 }, inputs: { in: "a" }, outputs: { out: "a" } };
    const folder = folderWith({
      "p.ts": pluginText({ keys: 'params: { depth: { type: "integer", default: 1 } }' }),
      "part.yaml": { ...part, blocks: { a: { type: "mine" } }, connections: [] },
      "graph.yaml": { ...link([], "./part.yaml"), connections: ["bits -> nowhere"] },
    });
    const out = join(folder, "mine.schema.json");
    await schema([join(folder, "graph.yaml")], { out });
    const validate = new Ajv({ strict: false, code: { optimize: false } }).compile(JSON.parse(read(out)));
    const takes = (block) => validate(parse(`{ version: 1, blocks: { a: { ${block} } } }`));
    expect(["type: mine, depth: 2", "type: ./part.yaml, size: 2"].map(takes)).toEqual([true, true]);
    expect(["type: mine, dept: 2", "type: mine, depth: 1.5", "type: ./part.yaml, a: 2"].some(takes)).toBe(false);
  });

  it("replaces its own file and no other", async () => {
    quiet(process.stderr);
    const out = join(scratch(), "a.json");
    await schema([], { out });
    await schema([], { out });
    expect(existsSync(out)).toBe(true);
    writeFileSync(out, "mine");
    await expect(schema([], { out })).rejects.toThrow(/not a schema that chirpflow wrote/);
    expect(read(out)).toBe("mine");
  });
});
