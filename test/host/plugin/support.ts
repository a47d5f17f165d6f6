import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { BUILT_IN } from "../../../host/built-in.ts";
import { nodeHost } from "../../../host/node-host.ts";
import { loadWithShadowing } from "../../../runtime/experiment/prepare.ts";
import { scratch, writeGraph } from "../../support/graph.ts";

export const IMPORT = 'import { defineBlock } from "chirpflow";';

/** The text of a block that inverts bits, after running `first` in each frame. */
export function inverter({ name = "mine", first = "", keys = "" } = {}) {
  return `defineBlock({ name: "${name}", summary: "Inverts.", inputs: { in: "bits" }, outputs: { out: "bits" },
    create: (_, context) => ({ work({ in: x }, { out: y }) {
      ${first}
      x.forEach((bit, i) => { y[i] = 1 - bit; });
    } }), ${keys} })`;
}

export const pluginText = (options) => `${IMPORT}\nexport const block = ${inverter(options)};\n`;

/** Its BER is 1 if the block inverts. */
export function link(plugins, type = "mine") {
  return {
    plugins,
    blocks: { bits: { type: "random_bits", count: 8 }, flip: { type }, errors: { type: "ber" } },
    connections: ["bits -> flip -> errors.received", "bits -> errors.sent"],
    stop: { frames: 4 },
  };
}

/** A new folder, with a space in its path, that holds these files. An object is written as a flowgraph. */
export function folderWith(files) {
  const folder = join(scratch(), "my work");
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    if (typeof content === "string") writeFileSync(join(folder, name), content);
    else writeGraph(content, folder, name);
  }
  return folder;
}

export function loadIn(folder, options) {
  return loadWithShadowing(join(folder, "graph.yaml"), { host: nodeHost, registry: BUILT_IN, ...options });
}
