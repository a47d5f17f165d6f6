import type { Findings } from "../../runtime/block/define.ts";
import type { WireShape } from "../../runtime/block/graph.ts";

/** For `any` inputs that take real or complex samples, all of one type. */
export function sameSamples(...inputs: WireShape[]): Findings {
  const types = [...new Set(inputs.map(({ type }) => type))];
  const wrong = types.find((type) => type !== "real" && type !== "complex");
  if (wrong) return [{ message: `it takes real or complex samples, not ${wrong}`, fix: "check what feeds it" }];
  return [
    types.length > 1 && {
      message: `its inputs are ${types.join(" and ")}`,
      fix: "put a to_complex block on the real one",
    },
  ];
}
