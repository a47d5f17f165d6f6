import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import * as dsp from "../../library/dsp.ts";
import { folderWith } from "../host/plugin/support.ts";
import { chirpflow, ROOT } from "../support/cli.ts";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const page = read("docs/dsp.md");

it("lists exactly the exports of chirpflow/dsp on its page", () => {
  const listed = [...page.matchAll(/^\| `(\w+)\(/gm)].map(([, name]) => name);
  expect(listed.sort()).toEqual(Object.keys(dsp).sort());
});

// One process serves them all, in a folder where chirpflow is not installed.
it("runs the examples of that page, and the tests of the example plugins", async () => {
  const examples = [...page.matchAll(/^```ts\n(.*?)^```/gms)].map(([, code], i) => [`example-${i}.ts`, code]);
  const folder = folderWith({
    ...Object.fromEntries(examples),
    "plugin.ts": read("test/package/consumer/plugin.ts"),
    "in-place.test.ts": `import assert from "node:assert/strict";
      import { test } from "node:test";
      import { testBlock } from "chirpflow/testing";
      import { invert } from "./plugin.ts";
      test("chirpflow/dsp shares the engine's memory", async () => {
        assert.equal((await testBlock(invert, { inputs: { in: [0, 1, 1] } })).outputs.out.join(), "1,0,0");
      });`,
  });
  const tests = ["message_passing", "index_modulation"].map((name) => join(ROOT, "examples", name, `${name}.test.ts`));
  const { status, stdout, stderr } = await chirpflow(
    folder,
    "test",
    ...examples.map(([name]) => name),
    "in-place.test.ts",
    ...tests,
  );
  // An example's comments are what it prints.
  const printed = [...page.matchAll(/; \/\/ (.*\n)/g)].map(([, line]) => line);
  expect(printed.length).toBeGreaterThan(5);
  expect(stdout + stderr).toContain(printed.join(""));
  expect(stdout).toMatch(/pass 6\n.* fail 0\n/);
  expect(status).toBe(0);
});
