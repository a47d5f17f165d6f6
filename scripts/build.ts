// Builds dist/: the kernels, the command's bundles and their code caches, the library and its types.
import { mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { buildKernels } from "./build-kernels.ts";
import { typeFiles } from "./build-types.ts";
import { buildCaches } from "./bundle/caches.ts";
import { STAMP, sourcesDigest } from "./sources.js";

const COMMAND = `#!/usr/bin/env node
import { createRequire } from "node:module";
createRequire(import.meta.url)("./bundles.cjs").loadBundle("command");
`;
const THREAD = 'module.exports = require("./bundles.cjs").loadBundle("thread").run;\n';
const LIBRARY = 'exports.engine = require("./bundles.cjs").loadBundle("library").engine;\n';
/** The package's `exports`. */
const ENTRIES = ["index", "testing"];

const engineApart: Plugin = {
  name: "engine-apart",
  setup: (build) => build.onResolve({ filter: /^\.\/engine\.ts$/ }, () => ({ path: "./library.cjs", external: true })),
};

/** Modules that Node loads itself, and that get their dependencies from it. */
async function moduleFiles(options: BuildOptions): Promise<[string, string][]> {
  const { outputFiles } = await build({
    outdir: "dist",
    bundle: true,
    packages: "external",
    platform: "node",
    target: "node20",
    logLevel: "warning",
    ...options,
    write: false,
  });
  return outputFiles.map(({ path, text }) => [path, text]);
}

await buildKernels();
const digest = sourcesDigest();
// It imports the blocks, which need their kernels.
const { bundleFiles } = await import("./bundle/bundles.ts");
const files: [string, string][] = [
  ...(await bundleFiles()),
  ...(await moduleFiles({
    entryPoints: ENTRIES.map((name) => `library/${name}.ts`),
    format: "esm",
    splitting: true,
    chunkNames: "common",
    plugins: [engineApart],
  })),
  ...(await moduleFiles({
    entryPoints: ["host/bundles.ts", "host/import-module.ts", "host/threads/watchdog.ts"],
    entryNames: "[name]",
    format: "cjs",
    outExtension: { ".js": ".cjs" },
  })),
  ...typeFiles(ENTRIES.map((name) => `library/${name}`)),
  ["dist/library.cjs", LIBRARY],
  ["dist/thread.cjs", THREAD],
  ["dist/chirpflow.js", COMMAND],
];
// Files are replaced before stale ones go, so that dist/ is usable throughout, and after a build that fails.
for (const [path, text] of files) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.new`, text, { mode: text === COMMAND ? 0o755 : 0o644 });
  renameSync(`${path}.new`, path);
}
const current = files.map(([path]) => resolve(path));
for (const path of readdirSync("dist", { recursive: true, encoding: "utf8" }).map((name) => resolve("dist", name))) {
  if (!current.some((file) => file.startsWith(path))) rmSync(path, { recursive: true, force: true });
}
buildCaches();
writeFileSync(STAMP, digest);
