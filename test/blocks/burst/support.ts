import { readFileSync } from "node:fs";
import { BUILT_IN } from "../../../host/built-in.ts";
import { testBlock } from "../../../library/testing.ts";

export const vectors = JSON.parse(readFileSync(new URL("../../oracle/vectors/bursts.json", import.meta.url), "utf8"));

/** One built-in block on a whole stream, in frames of `items`. */
export async function apply(type, params, x, items, options) {
  const { outputs, tags, ...rest } = await testBlock(BUILT_IN.get(type), {
    params,
    inputs: { in: x },
    items,
    ...options,
  });
  return { y: outputs.out, tags: tags.out, ...rest };
}

export const bitsOf = (bytes) =>
  Uint8Array.from([...bytes].flatMap((byte) => [...byte.toString(2).padStart(8, "0")].map(Number)));

export const joined = (...parts) => parts[0].constructor.from(parts.flatMap((part) => [...part]));
