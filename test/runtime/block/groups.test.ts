import { expect, it } from "vitest";
import { defineBlock } from "../../../runtime/block/define.ts";
import { keepsState, sorted } from "../../../runtime/block/groups.ts";
import { through } from "../../support/graph.ts";

const twice = defineBlock({
  name: "twice",
  summary: "Gives its frame twice.",
  inputs: { in: "complex" },
  outputs: { out: "complex" },
  sizes: (_, inputs) => ({ out: 2 * inputs.in }),
  create: () => ({ work: ({ in: x }, { out }) => out.set(out.map((_, i) => x[i % x.length])) }),
});

const outputOf = async (block) => [
  ...(await through(Float32Array.of(1, 2), { block: { type: block.name } }, { blocks: [block] })),
];

it("sorts a spread definition by its own fields, also after the original has been used", async () => {
  expect(await outputOf(twice)).toEqual([1, 2, 1, 2]);
  const thrice = { ...twice, name: "thrice", stateful: true, sizes: (_, inputs) => ({ out: 3 * inputs.in }) };
  expect(await outputOf(thrice)).toEqual([1, 2, 1, 2, 1, 2]);
  expect([twice, thrice].map((each) => keepsState(sorted(each), {}))).toEqual([false, true]);
});

it("lets a hook reach its definition through this", async () => {
  const named = {
    ...twice,
    name: "abc",
    sizes() {
      return { out: this.name.length };
    },
  };
  expect(await outputOf(named)).toHaveLength(6);
});
