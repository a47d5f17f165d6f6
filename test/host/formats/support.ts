import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileSink, fileSource } from "../../../host/blocks/index.ts";
import { BUILT_IN } from "../../../host/built-in.ts";
import { nodeHost } from "../../../host/node-host.ts";
import { loadExperiment } from "../../../runtime/experiment/prepare.ts";
import { scratch, writeGraph } from "../../support/graph.ts";

export const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");

/** -1, 0.5, 0 and -0.25, big-endian. */
const WORDS = {
  f64: "bff0000000000000 3fe0000000000000 0000000000000000 bfd0000000000000",
  f32: "bf800000 3f000000 00000000 be800000",
  i32: "80000000 40000000 00000000 e0000000",
  u32: "00000000 c0000000 80000000 60000000",
  i24: "800000 400000 000000 e00000",
  i16: "8000 4000 0000 e000",
  u16: "0000 c000 8000 6000",
  i8: "80 40 00 e0",
  u8: "00 c0 80 60",
};
export const VALUES = [-1, 0.5, 0, -0.25];

/** VALUES in a format. */
export function bytesOf(format) {
  const words = WORDS[format.slice(1).split("_")[0]].split(" ").map(hex);
  return Buffer.concat(words.map((word) => (format.endsWith("_be") ? word : word.reverse())));
}

export function saved(name, content, folder = scratch()) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** Saves a recording, and gives the path of its metadata. */
export function recording(data, global, lists = {}, folder = scratch()) {
  saved(global["core:dataset"] ?? "in.sigmf-data", data, folder);
  const meta = { global: { "core:version": "1.2.0", ...global }, captures: [], annotations: [], ...lists };
  return saved("in.sigmf-meta", JSON.stringify(meta, null, 2), folder);
}

/** All that a `file_source` makes of a file, read three items at a time. Throws what `check` finds. */
export async function read(path, settings = {}, start = 0) {
  const params = { path, channels: 1, ...settings };
  const findings = fileSource.check(params).filter(Boolean);
  const error = findings.find(({ warning }) => !warning);
  if (error) throw new Error(`${error.message}; ${error.fix}`);
  const type = fileSource.types(params).out;
  const warnings = findings.map(({ message }) => message);
  const reader = await fileSource.reader(params, { type, start, warn: (message) => warnings.push(message) });
  const values = [];
  for (let part = await reader.read(3); part.length > 0; part = await reader.read(3)) values.push(...part);
  await reader.close();
  return { type, rate: fileSource.rate(params), values, tags: reader.tags, warnings };
}

export async function write(
  name,
  values,
  settings = {},
  { type = "complex", tags, folder = scratch(), warn = () => {} } = {},
) {
  const path = join(folder, name);
  const writer = await fileSink.writer({ path, ...settings }, { type, start: 0, warn });
  await writer.write(Float32Array.from(values), tags);
  await writer.commit();
  return path;
}

export function loadIn(folder, document, options) {
  return loadExperiment(writeGraph(document, folder), { host: nodeHost, registry: BUILT_IN, ...options });
}

export const copying = (source, sink) => ({
  blocks: { source: { type: "file_source", ...source }, sink: { type: "file_sink", ...sink } },
});
