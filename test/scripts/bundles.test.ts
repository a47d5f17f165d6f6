import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, it } from "vitest";
import { BUILT_IN } from "../../host/built-in.ts";
import { compileSchema } from "../../runtime/load/values/compile.ts";
import { validatorsModule } from "../../scripts/bundle/validators.ts";
import { ROOT } from "../support/cli.ts";
import { scratch } from "../support/graph.ts";

it("runs the bundle's own code when its cache is stale, unfit or missing", () => {
  const folder = scratch();
  for (const name of ["dist", "package.json"]) cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  const [script, cache] = ["js", "cache"].map((ending) => join(folder, `dist/bundles/command.${ending}`));
  const help = (...flags) =>
    execFileSync(process.execPath, [...flags, join(folder, "dist/chirpflow.js"), "--help"], { encoding: "utf8" });
  expect(help("--no-opt")).toContain("Design and compare");
  const edited = readFileSync(script, "utf8")
    .replace("Exit status", "Exit STATUS")
    .replace(/\w{64}/, "0".repeat(64));
  writeFileSync(script, edited);
  expect(help()).toContain("Exit STATUS");
  rmSync(cache);
  expect(help()).toContain("Exit STATUS");
});

it("has precompiled validators that find what ajv finds", () => {
  const precompiled = {};
  const load = createRequire(import.meta.url);
  new Function("exports", "require", validatorsModule())(precompiled, load);
  const values = [-1, 0, 0.5, 3, 1e9, Number.NaN, "", "cf32", true, null, [], [1, 2], [{ delay: -1 }], {}];
  for (const { params } of BUILT_IN.values()) {
    const validators = [precompiled.compileSchema, compileSchema].map((compile) => compile({ properties: params }));
    for (const value of values) {
      const given = Object.fromEntries(Object.keys(params).map((name) => [name, value]));
      const [ours, theirs] = validators.map((validate) => [validate(given), validate.errors]);
      expect(ours).toEqual(theirs);
    }
  }
});
