import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "../support/cli.ts";
import { scratch } from "../support/graph.ts";

it("runs the bundle's own code when its cache is unfit, stale or missing", () => {
  const folder = scratch();
  for (const name of ["dist", "package.json"]) cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  const [script, cache] = ["js", "cache"].map((ending) => join(folder, `dist/bundle.${ending}`));
  const help = (...flags) =>
    execFileSync(process.execPath, [...flags, join(folder, "dist/chirpflow.js"), "--help"], { encoding: "utf8" });
  expect(help("--no-opt")).toContain("Exit status");
  const edited = readFileSync(script, "utf8")
    .replace("Exit status", "Exit STATUS")
    .replace(/\w{64}/, "0".repeat(64));
  writeFileSync(script, edited);
  expect(help()).toContain("Exit STATUS");
  rmSync(cache);
  expect(help()).toContain("Exit STATUS");
});
