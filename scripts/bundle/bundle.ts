import { type BuildOptions, build } from "esbuild";
import { licenceNotices } from "./notices.ts";
import { precompiledValidators } from "./validators.ts";

/** Loaded from node_modules: some read files of their own packages, and Viz is a single file already. */
const INSTALLED = ["@viz-js/viz", "bullmq", "ioredis", "piscina", "tsx"];

const COMMON = { outdir: "dist", bundle: true, target: "node20", logLevel: "warning" } satisfies BuildOptions;

/**
 * Path → text of the command, its threads and the library's `entries`. They share their modules, so a plugin that
 * imports the library gets the classes and the kernels' memory of the engine that runs it.
 */
export async function bundleFiles(entries: string[]): Promise<[string, string][]> {
  const modules = await build({
    ...COMMON,
    write: false,
    metafile: true,
    entryPoints: {
      chirpflow: "cli/main.ts",
      thread: "host/threads/thread.ts",
      ...Object.fromEntries(entries.map((name) => [name, `library/${name}.ts`])),
    },
    format: "esm",
    splitting: true,
    chunkNames: "chunks/[name]-[hash]",
    // The packages' ES modules can be pruned to what is used, unlike the CommonJS that they offer to Node.
    platform: "neutral",
    mainFields: ["module", "main"],
    conditions: ["es2015"],
    minifyWhitespace: true,
    lineLimit: 200,
    external: ["node:*", "events", "readline", ...INSTALLED],
    // Packages that are CommonJS require Node's own modules.
    banner: {
      js: 'import { createRequire as __requirer } from "node:module"; const require = __requirer(import.meta.url);',
    },
    plugins: [precompiledValidators],
  });
  // Only CommonJS can reach the module of Node that the watchdog needs.
  const watchdog = await build({
    ...COMMON,
    write: false,
    entryPoints: ["host/threads/watchdog.ts"],
    platform: "node",
    packages: "external",
    outExtension: { ".js": ".cjs" },
  });
  return [
    ...[...modules.outputFiles, ...watchdog.outputFiles].map(({ path, text }): [string, string] => [path, text]),
    ["dist/LICENSES.txt", licenceNotices(modules.metafile)],
  ];
}
