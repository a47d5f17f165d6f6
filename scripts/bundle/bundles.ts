// The command's and the library's code as a few scripts, for host/bundles.ts to run.
import { createHash } from "node:crypto";
import { resolve } from "node:path";
import { build, type Plugin } from "esbuild";
import { BUNDLE_PREFIX } from "../../host/bundles.ts";
import { licenceNotices } from "./notices.ts";
import { precompiledValidators } from "./validators.ts";

const ENTRIES = {
  command: "./cli/main.ts",
  thread: "./host/threads/thread.ts",
  library: "./library/engine.ts",
};
/** Large, and not needed by every command. */
const ON_DEMAND = { ajv: "ajv", plot: "./report/plot/libraries.ts" };
/** Loaded from node_modules: some read files of their own packages, and Viz is a single file already. */
const INSTALLED = ["@viz-js/viz", "bullmq", "ioredis", "piscina"];

const keptApart: Plugin = {
  name: "kept-apart",
  setup(build) {
    build.onResolve({ filter: /\/import-module\.ts$/ }, () => ({ path: "./import-module.cjs", external: true }));
    build.onResolve({ filter: /^ajv$|\/libraries\.ts$/ }, ({ path, resolveDir, kind }) => {
      const isIt = (id: string) => (id.startsWith(".") ? resolve(id) === resolve(resolveDir, path) : id === path);
      const name = Object.entries(ON_DEMAND).find(([, id]) => isIt(id))?.[0];
      return name && kind !== "entry-point" ? { path: BUNDLE_PREFIX + name, external: true } : undefined;
    });
  },
};

/** Path → text. Each script is one function, after a line with its digest. */
export async function bundleFiles(): Promise<[string, string][]> {
  const { outputFiles, metafile } = await build({
    write: false,
    metafile: true,
    entryPoints: { ...ENTRIES, ...ON_DEMAND },
    outdir: "dist/bundles",
    bundle: true,
    format: "cjs",
    // The packages' ES modules can be pruned to what is used, unlike the CommonJS that they offer to Node.
    platform: "neutral",
    mainFields: ["module", "main"],
    conditions: ["es2015"],
    target: "node20",
    supported: { "dynamic-import": false },
    minifyWhitespace: true,
    lineLimit: 200,
    external: ["node:*", "events", "readline", ...INSTALLED],
    define: { "import.meta.url": "__url" },
    plugins: [keptApart, precompiledValidators],
    logLevel: "warning",
  });
  const scripts = outputFiles.map(({ path, text }): [string, string] => {
    const url = text.includes("__url") ? 'const __url = require("node:url").pathToFileURL(__filename).href;' : "";
    const code = `(function (module, exports, require, __filename) { "use strict"; ${url}\n${text}})\n`;
    return [path, `// ${createHash("sha256").update(code).digest("hex")}\n${code}`];
  });
  return [...scripts, ["dist/bundles/LICENSES.txt", licenceNotices(metafile)]];
}
