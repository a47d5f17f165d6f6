import { posix } from "node:path";
import { readCsv } from "../../../host/formats/csv/parse.ts";
import { defineBlock } from "../../../runtime/block/define.ts";
import { InputError } from "../../../runtime/block/problems.ts";
import { loadExperiment } from "../../../runtime/experiment/prepare.ts";

const create = () => ({ work() {} });
const block = (name, spec) => defineBlock({ name, summary: "For tests.", create, ...spec });
const through = { inputs: { in: "complex" }, outputs: { out: "complex" } };
const count = { type: "integer", minimum: 1, default: 8 };
const measure = { merge: (a) => a, result: () => ({}) };
const path = {
  type: "object",
  properties: { delay: { type: "integer", minimum: 0 }, gain: { type: "number", default: 1 } },
};

export const registry = new Map(
  [
    block("source", { params: { count }, outputs: { out: "complex" } }),
    block("bit_source", { params: { count }, outputs: { out: "bits" } }),
    block("sink", { inputs: { in: "any" } }),
    block("gain", { ...through, linear: true, params: { factor: { type: "number" } } }),
    block("rows", {
      ...through,
      params: { size: { type: "integer", minimum: 1 } },
      accepts: ({ size }) => ({ in: { multipleOf: size } }),
      review: ({ size }) => [size === 2 && { message: "rows of 2 are short", param: "size", warning: true }],
    }),
    block("add", { inputs: { in: "complex", other: "complex" }, outputs: { out: "complex" } }),
    block("probe", {
      ...through,
      params: {
        number: { type: "number", optional: true },
        text: { type: "string", optional: true },
        flag: { type: "boolean", optional: true },
        order: { enum: [2, 4, 16], default: 4 },
        filter: {
          anyOf: [{ enum: ["hermite", "phydyas"] }, { type: "array", items: { type: "number" } }],
          optional: true,
        },
        paths: {
          anyOf: [
            { type: "integer", minimum: 1 },
            { type: "array", items: path },
          ],
          optional: true,
        },
        read: { type: "string", format: "input-path", optional: true },
        write: { type: "string", format: "output-path", optional: true },
      },
    }),
    block("detect", {
      ...through,
      system: true,
      linear: true,
      params: { from: { type: "string", optional: true }, to: { type: "string", optional: true } },
    }),
    block("ber", {
      inputs: { sent: "complex", received: "complex" },
      measure: {
        ...measure,
        countsErrors: true,
        fields: { ber: "The error rate." },
        display: { figures: { ber: { shape: "curve", field: "ber" } } },
      },
    }),
    block("papr", {
      inputs: { in: "complex" },
      measure: { ...measure, display: { figures: { papr: { shape: "ccdf" } } } },
    }),
    block("psd", {
      inputs: { in: "complex" },
      measure: { ...measure, display: { figures: { psd: { shape: "spectrum" } } } },
    }),
  ].map((definition) => [definition.name, definition]),
);

const PLUGINS = { "/home/double.ts": [block("double", through)], "/home/clash.ts": [block("gain", through)] };

/** A subgraph that ships as `wave`. Tests rely on its line numbers. */
const WAVE = `version: 1
title: A waveform
variables: { L: 4, P: 8, scale: 1 / $L, label: null }
conditions:
  - { require: $L <= $P, message: "L (\${L}) must not exceed P (\${P})", fix: lower L }
inputs: { in: { to: cut, items: 2 * $L } }
outputs: { out: amplify }
blocks:
  cut: { type: rows, size: $L }
  note: { type: probe, text: $label }
  amplify: { type: gain, factor: $scale }
connections: [cut -> note -> amplify]
`;

/** The working folder is /home. */
export function memoryHost(files) {
  const all = new Map(
    Object.entries({ "/shipped/wave.yaml": WAVE, ...files }).map(([name, text]) => [
      posix.resolve("/home", name),
      text,
    ]),
  );
  const resolve = (name, file) => posix.resolve(file ? posix.dirname(file) : "/home", name);
  return {
    resolve,
    display: (file) => posix.basename(file),
    unreadable: (file) => (all.has(file) ? undefined : "there is no such file"),
    readText: (file) => all.get(file),
    parseCsv: readCsv,
    shipped: () => new Map([["wave", "/shipped/wave.yaml"]]),
    resolvePlugin: resolve,
    loadPlugin: async (file) => PLUGINS[file] ?? Promise.reject(new Error("there is no such file")),
  };
}

export function load(text, { files = {}, source = "main.yaml", ...options } = {}) {
  return loadExperiment(source, { host: memoryHost({ "main.yaml": text, ...files }), registry, ...options });
}

/** The errors, each with its places as `file:line:column`. */
export async function errorsOf(text, options) {
  const error = await load(text, options).then(
    () => new Error("the file loaded"),
    (thrown) => thrown,
  );
  if (!(error instanceof InputError)) throw error;
  return error.problems.map(({ message, fix, places }) => ({
    at: places.map(({ file, line, column }) => (line ? `${file}:${line}:${column}` : file)).join(" "),
    message,
    fix,
  }));
}

/** Block `b` is on line 4, its type starts in column 14, and `rest` starts on line 7. */
export function chain(middle, rest = "") {
  return `version: 1
blocks:
  a: { type: source }
  b: { type: ${middle} }
  c: { type: sink }
connections: [a -> b -> c]
${rest}`;
}

export function blockOf(experiment, name = "b", point = 0) {
  return experiment.runs[0].points[point].graph.blocks.find((each) => each.name === name);
}

export async function paramsOf(middle, rest, options) {
  return blockOf(await load(chain(middle, rest), options)).params;
}
