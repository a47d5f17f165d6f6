import { describe, expect, it } from "vitest";
import { defineBlock } from "../../../runtime/block/define.ts";
import { loadGraph, relativeError, runGraph } from "../../support/graph.ts";

/** A block that hands its context and its input to `look` in each frame. */
const looker = (look, rest = {}) =>
  defineBlock({
    name: "looker",
    summary: "Looks at its system.",
    params: { from: { type: "string" } },
    inputs: { in: "any" },
    system: true,
    create: (_, context) => ({ work: ({ in: y }) => look(context, y) }),
    ...rest,
  });

const graphOf = (chain, count) => ({
  blocks: {
    source: { type: "null_source", count },
    ...chain,
    look: { type: "looker", from: Object.keys(chain)[0] },
  },
});

async function seen(chain, count, look, { frames = 1, blocks = [] } = {}) {
  const found = [];
  const block = looker((context, y) => found.push(look(context, y)));
  await runGraph(graphOf(chain, count), { frames, blocks: [block, ...blocks] });
  return found;
}

const plain = ({ values, ...rest }) => ({ ...rest, values: [...values].map((value) => value + 0) });
const ramp = (length) => Float32Array.from({ length }, (_, i) => Math.sin(i + 1));

/** Scales by the frame's number plus 1, and counts its calls. */
const calls = { count: 0 };
const growing = defineBlock({
  name: "growing",
  summary: "Grows.",
  inputs: { in: "any" },
  outputs: { out: "any" },
  linear: true,
  create(_, context) {
    const scale = (x, y) => y.set(x.map((value) => value * (context.frame + 1)));
    return {
      work({ in: x }, { out: y }) {
        calls.count++;
        scale(x, y);
      },
      adjoint: ({ out: y }, { in: x }) => scale(y, x),
    };
  },
});

describe("system.matrix", () => {
  it("is the DFT matrix for an FFT", async () => {
    const [matrix] = await seen({ dft: { type: "fft", size: 11 } }, 11, ({ system }) => plain(system.matrix()));
    const wanted = Array.from({ length: 121 }, (_, i) => (-2 * Math.PI * Math.floor(i / 11) * (i % 11)) / 11).flatMap(
      (angle) => [Math.cos(angle) / Math.sqrt(11), Math.sin(angle) / Math.sqrt(11)],
    );
    expect(matrix).toMatchObject({ rows: 11, columns: 11, complex: true });
    expect(relativeError(matrix.values, wanted)).toBeLessThan(1e-6);
  });

  it("acts on the floats for OQAM", async () => {
    const chain = { stagger: { type: "oqam_stagger", size: 1 } };
    // a + jb becomes the two slots a and jb.
    expect(await seen(chain, 1, ({ system }) => plain(system.matrix()))).toEqual([
      { rows: 4, columns: 2, complex: false, values: [1, 0, 0, 0, 0, 0, 0, 1] },
    ]);
  });

  it("is real for real items", async () => {
    const { blocks } = graphOf({ gain: { type: "growing" } }, 2);
    const found = [];
    await runGraph(
      { blocks: { source: blocks.source, real: { type: "real_part" }, ...blocks } },
      { frames: 1, blocks: [growing, looker(({ system }) => found.push(plain(system.matrix())))] },
    );
    expect(found).toEqual([{ rows: 2, columns: 2, complex: false, values: [1, 0, 0, 1] }]);
  });

  it("follows the frame, and is probed once in each", async () => {
    const look = ({ system }) => {
      const first = plain(system.matrix());
      const before = calls.count;
      system.matrix();
      return [first.values, calls.count - before];
    };
    expect(await seen({ gain: { type: "growing" } }, 1, look, { frames: 3, blocks: [growing] })).toEqual(
      [1, 2, 3].map((gain) => [[gain, 0], 0]),
    );
  });

  it("follows a detector's estimate, also if it was asked for before that came", async () => {
    const estimate = defineBlock({
      name: "estimate",
      summary: "Gives one path with the gain 2 + j·frame.",
      outputs: { out: "paths" },
      sizes: () => ({ out: 1 }),
      create: (_, context) => ({ work: (_, { out }) => out.set([2, context.frame, 0, 0]) }),
    });
    const found = [];
    const detector = looker(undefined, {
      role: "detector",
      inputs: { in: "complex", paths: "paths?" },
      accepts: () => ({}),
      create: (_, { system }) => ({
        begin: () => void system.matrix(),
        work: () => found.push(...system.matrix().values),
      }),
    });
    const { blocks } = graphOf({ gain: { type: "multiply_const", value: 3 }, noise: { type: "awgn", snr_db: 0 } }, 1);
    const connections = ["source -> gain -> noise -> look", "estimate -> look.paths"];
    await runGraph(
      { blocks: { ...blocks, estimate: { type: "estimate" } }, connections },
      { frames: 2, blocks: [estimate, detector] },
    );
    expect(relativeError(found, [6, 0, 6, 3])).toBeLessThan(1e-6);
  });

  it("is given for the parts of a cut", async () => {
    const chain = { gain: { type: "multiply_const", value: 3 }, stagger: { type: "oqam_stagger", size: 1 } };
    const [[before, after]] = await seen(chain, 1, ({ system }) => system.cut(1).map((part) => plain(part.matrix())));
    expect(before).toEqual({ rows: 1, columns: 1, complex: true, values: [3, 0] });
    expect(after).toMatchObject({ rows: 4, columns: 2, complex: false });
  });

  it("has a limit, which `inspect` brings before the run", async () => {
    const graph = graphOf({ gain: { type: "multiply_const", value: 3 } }, 4097);
    const excess = "the matrix of its system would have 4097 × 4097 entries, and the limit is 16777216";
    const look = ({ system }) => system.matrix();
    await expect(runGraph(graph, { frames: 1, blocks: [looker(look)] })).rejects.toThrow(`in frame 0: ${excess}; use`);
    const inspect = (_, { system }) => [!system.matrix().complex && { message: "it is real" }];
    await expect(loadGraph(graph, { blocks: [looker(look, { inspect })] })).rejects.toThrow(`error: look: ${excess}\n`);
  });
});

describe("a system's arrays", () => {
  const chain = { turn: { type: "carrier_offset", offset: 0.01 }, dft: { type: "fft", size: 5 } };

  it("can be foreign, shared, rows of a larger one, or one and the same", async () => {
    await seen(chain, 5, ({ system, memory }) => {
      for (const apply of [system.forward, system.adjoint]) {
        const [x, wanted, same, rows] = [10, 10, 10, 40].map(memory.floats);
        for (const array of [x, same]) array.set(ramp(10));
        apply(x, wanted);
        const [own, shared] = [new Float32Array(10), new Float32Array(new SharedArrayBuffer(40))];
        apply(ramp(10), own);
        apply(x, shared);
        apply(same, same);
        apply(x, rows.fill(7).subarray(10, 20));
        for (const got of [own, shared, same]) expect([...got]).toEqual([...wanted]);
        expect([...rows]).toEqual([...Array(10).fill(7), ...wanted, ...Array(20).fill(7)]);
      }
    });
    expect.assertions(8);
  });

  it.each([
    [new Float32Array(5), "one of 5"],
    [new Float64Array(10), "Float64Array"],
    [undefined, "undefined"],
  ])("must be Float32Arrays of the right length (%#)", async (y, found) => {
    await expect(seen(chain, 5, ({ system }) => system.forward(ramp(10), y))).rejects.toThrow(
      `system.forward fills a Float32Array of 10 floats, for 5 complex items, but it got ${found}`,
    );
  });
});
