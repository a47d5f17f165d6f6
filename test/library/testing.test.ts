import { describe, expect, it } from "vitest";
import { BUILT_IN } from "../../host/built-in.ts";
import { defineBlock, InputError } from "../../library/index.ts";
import { checkAdjoint, testBlock } from "../../library/testing.ts";

const block = (name) => BUILT_IN.get(name);
const each = (f) => (from, to) => to.set(from.map(f));
const linear = (work, adjoint = work) =>
  defineBlock({
    name: "mine",
    summary: "A test's block.",
    params: { factor: { type: "number", default: 2, minimum: 0 } },
    inputs: { in: "complex" },
    outputs: { out: "complex" },
    linear: true,
    create: ({ factor }) => ({
      work: ({ in: x }, { out }) => work(x, out, factor),
      adjoint: ({ out }, { in: x }) => adjoint(out, x, factor),
    }),
  });
const gain = linear((x, y, factor) => y.set(x.map((value) => factor * value)));
const timesJ = each((_, i, x) => (i % 2 ? x[i - 1] : -x[i + 1]));

describe("testBlock", () => {
  it("applies defaults, and takes a short last frame", async () => {
    const { outputs } = await testBlock(gain, { inputs: { in: [1, 2, 3, 4, 5, 6] }, items: 2 });
    expect(outputs.out).toEqual(Float32Array.of(2, 4, 6, 8, 10, 12));
  });

  it("gives a measurement over several frames", async () => {
    const inputs = { sent: [0, 0, 0, 0, 1, 1], received: [1, 1, 0, 0, 1, 0] };
    const { results } = await testBlock(block("ber"), { inputs, frames: 3 });
    expect(results).toMatchObject({ bit_errors: 3, frame_errors: 2, ber: 0.5 });
  });

  it("drains a stream block and gives its tags", async () => {
    const { outputs, tags } = await testBlock(block("skip"), {
      params: { items: 2 },
      inputs: { in: [1, 2, 3, 4, 5] },
      types: { in: "real" },
      tags: { in: [{ offset: 3, key: "k", value: 1 }] },
      items: 2,
    });
    expect([...outputs.out]).toEqual([3, 4, 5]);
    expect(tags.out).toEqual([{ offset: 1, key: "k", value: 1 }]);
  });

  it("runs a source by its seed", async () => {
    const bits = async (seed) =>
      (await testBlock(block("random_bits"), { params: { count: 32 }, frames: 2, seed })).outputs.out;
    expect(await bits(1)).toHaveLength(64);
    expect(await bits(1)).toEqual(await bits(1));
    expect(await bits(1)).not.toEqual(await bits(2));
  });

  it.each([
    [{ params: { factor: -1 }, inputs: { in: [1, 0] } }, /options\.params\.factor: error: .*-1/],
    [{ inputs: { x: [1, 0] } }, /no input "x"/],
    [{}, /input "in" of block "mine" has no samples/],
    [{ inputs: { in: [1, 0, 1] } }, /options\.inputs\.in: .* has 3 numbers/],
    [{ inputs: { in: [1, 0] }, frames: 2 }, /1 items cannot be cut into 2/],
    [{ input: {} }, /unknown option "input"/],
  ])("refuses %j", async (test, message) => {
    const error = await testBlock(gain, test).catch((error) => error);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });
});

describe("checkAdjoint", () => {
  it("passes right adjoints", async () => {
    await expect(checkAdjoint(gain)).resolves.toBeUndefined();
    await checkAdjoint(linear(each((value, i) => (i % 2 ? -value : value))), { items: 1 });
    await checkAdjoint(block("fft"), { params: { size: 60 }, items: 6000 });
    await checkAdjoint(block("dd_channel"), { params: { paths: 3, max_delay: 4, max_doppler: 1 }, items: 64 });
  });

  it.each([
    ["no conjugate", linear(timesJ), /wrong adjoint: <Ax, y> is/],
    [
      "one wrong item",
      linear(
        each(Number),
        each((value, i) => (i ? value : 0)),
      ),
      /wrong adjoint/,
    ],
    ["an offset", linear(each((value) => value + 1)), /is not linear/],
    ["a magnitude", linear(each(Math.abs)), /is not linear/],
    ["a gap", linear(each(Number), (y, x) => x.set(y.subarray(1), 1)), /element 0 unwritten .* in adjoint/],
    ["a changed input", linear((x, y) => y.set(x.fill(0))), /changes the array that it reads in work/],
    ["no declaration", { ...gain, linear: false }, /not declared linear/],
    ["no adjoint", { ...gain, create: () => ({ work() {} }) }, /has no adjoint/],
  ])("finds %s", (_, definition, message) => expect(checkAdjoint(definition)).rejects.toThrow(message));
});

it("refuses rows that disagree with the block's sizes", async () => {
  const padding = defineBlock({
    name: "padding",
    summary: "Forgets to declare its sizes.",
    inputs: { in: "complex" },
    outputs: { out: "complex" },
    create: () => ({ rows: [{ kind: "gather", size: 1, sources: [0, -1] }] }),
  });
  await expect(testBlock(padding, { inputs: { in: [1, 0] } })).rejects.toThrow("into 2, but its frames have 1 and 1");
});
