// Loading ajv and compiling with it would be a third of a check's time, so it compiles the known schemas at build time.
import { resolve } from "node:path";
import { Ajv } from "ajv";
import standaloneCode from "ajv/dist/standalone/index.js";
import type { Plugin } from "esbuild";
import { BUILT_IN } from "../../host/built-in.ts";
import { ITEMS } from "../../runtime/load/flowgraph/flatten.ts";
import { SEED } from "../../runtime/load/header.ts";
import { STOP } from "../../runtime/load/run/stop.ts";
import { RANGE } from "../../runtime/load/run/sweep.ts";
import { FIGURE } from "../../runtime/load/study/figures.ts";
import { AJV_OPTIONS } from "../../runtime/load/values/compile.ts";
import { CSV_LIST } from "../../runtime/load/values/csv-list.ts";

const COMPILER = resolve("runtime/load/values/compile.ts");

/** A module like COMPILER. It knows a schema by its whole text, and leaves any other to COMPILER. */
export function validatorsModule(): string {
  const known = [
    ...[...BUILT_IN.values()].map(({ params }) => params),
    ITEMS,
    SEED,
    STOP,
    RANGE,
    FIGURE,
    CSV_LIST.properties,
  ];
  const texts = new Set(known.map((properties) => JSON.stringify({ properties })));
  const entries = [...texts].map((text) => {
    const ajv = new Ajv({ ...AJV_OPTIONS, code: { source: true } });
    return `[${JSON.stringify(text)}, (module) => { ${standaloneCode(ajv, ajv.compile(JSON.parse(text)))} }]`;
  });
  return `const known = new Map([${entries.join(",\n")}]);
    exports.compileSchema = (schema) => {
      const define = known.get(JSON.stringify(schema));
      if (!define) return require(${JSON.stringify(COMPILER)}).compileSchema(schema);
      const defined = {};
      define(defined);
      return defined.exports;
    };`;
}

export const precompiledValidators: Plugin = {
  name: "validators",
  setup(build) {
    build.onResolve({ filter: /^\.\/compile\.ts$/ }, ({ resolveDir, path }) =>
      resolve(resolveDir, path) === COMPILER ? { path: "validators", namespace: "precompiled" } : undefined,
    );
    build.onLoad({ filter: /./, namespace: "precompiled" }, () => ({ contents: validatorsModule(), resolveDir: "." }));
  },
};
