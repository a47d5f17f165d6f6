import { expect, it } from "vitest";
import { defineBlock } from "../../../runtime/block/define.ts";
import { marker, send, signal } from "./support.ts";

it("a tag passes through a loop once, also where the loop forks", async () => {
  const chain = {
    mark: { type: "marker" },
    sum: { type: "add" },
    first: { type: "delay" },
    second: { type: "delay" },
    both: { type: "add" },
    tags: { type: "tags" },
  };
  const connections = [
    "x -> mark -> sum -> first -> both -> sum.other",
    "first -> second -> both.other",
    "first -> tags",
    "sum -> sink",
  ];
  const { results } = await send(signal(12), chain, { connections, more: [marker] });
  expect(results.tags.tags.map(({ offset }) => offset)).toEqual([1, 6, 11]);
});

it("a source with no end pauses while a long skip holds up the other input", async () => {
  let made = 0;
  const counter = defineBlock({
    name: "counter",
    summary: "Counts.",
    params: { count: { type: "integer", optional: true } },
    outputs: { out: "real" },
    create: () => ({
      work(_, { out }) {
        for (let i = 0; i < out.length; i++) out[i] = made++;
      },
    }),
  });
  const chain = {
    skip: { type: "skip", items: 3e6 },
    counter: { type: "counter" },
    gain: { type: "multiply_const", value: 2 },
    sum: { type: "add" },
  };
  const connections = ["x -> skip -> sum -> sink", "counter -> gain -> sum.other"];
  const options = { type: "real", count: 2 ** 16, connections, more: [counter] };
  const { y } = await send(new Float32Array(3e6 + 4).fill(1), chain, options);
  expect([...y]).toEqual([1, 3, 5, 7]);
  expect(made).toBe(2 ** 20);
});

it("behind a resampler, only the end of the stream is padded to whole rows, with a warning", async () => {
  const chain = {
    twice: { type: "resample", interpolation: 2, taps: [1] },
    there: { type: "fft", size: 8 },
    back: { type: "ifft", size: 8 },
  };
  const x = signal(21);
  const { y, warnings } = await send(x, chain, { count: 8 });
  const wanted = Array.from({ length: 96 }, (_, i) => (i % 4 < 2 ? (x[2 * (i >> 2) + (i % 2)] ?? 0) : 0));
  expect([...y]).toEqual(wanted.map((value) => expect.closeTo(value, 5)));
  expect(warnings).toEqual(["there takes 16 items, so the 10 of the last frame were padded with zeros"]);
});
