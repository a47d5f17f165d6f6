import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { apply, bitsOf, joined, vectors } from "./support.ts";

const [bits, room] = [192, 64];
const payload = bitsOf(Buffer.from(vectors.text));
const sent = bitsOf(Buffer.from(vectors.packets, "hex"));
const packet = (number, stream = sent) => stream.slice(number * bits, (number + 1) * bits);
const encode = (x, items = 50, options) => apply("packet_encode", { bits }, x, items, options);
const decode = (x, on_loss = "warn", options) => apply("packet_decode", { bits, on_loss }, x, bits, options);

it("writes and reads the documented format", async () => {
  expect((await encode(payload)).y).toEqual(sent);
  const { y, results, warnings } = await decode(sent, "fail");
  expect([y, results.complete, warnings]).toEqual([payload, true, []]);
});

it("refuses a later version by name", async () => {
  await expect(decode(bitsOf(Buffer.from(vectors.version_2, "hex")))).rejects.toThrow(/version 2/);
});

it("gives back any payload and its tags, however it is cut", async () => {
  const lengths = fc.oneof(fc.constantFrom(room - 1, room, room + 1, 2 * room), fc.integer({ min: 1, max: 150 }));
  const property = fc.asyncProperty(lengths, fc.integer({ min: 1, max: 200 }), async (length, items) => {
    const x = payload.slice(0, length);
    const tags = [{ offset: length - 1, key: "end", value: 1 }];
    const coded = await encode(x, items, { tags: { in: tags } });
    expect(coded.y).toHaveLength(bits * Math.ceil(length / room));
    const back = await decode(coded.y, "fail", { tags: { in: coded.tags } });
    expect([back.y, back.tags]).toEqual([x, tags]);
  });
  await fc.assert(property, { seed: 1, numRuns: 15 });
});

describe("reports", () => {
  it("a wrong bit at any place", async () => {
    const flipped = Array.from({ length: bits }, (_, at) => packet(1).map((bit, i) => (i === at ? 1 - bit : bit)));
    const { results } = await decode(joined(packet(0), ...flipped, packet(2)));
    expect(results).toMatchObject({ packets: 2, damaged: bits, lost: 1, complete: false });
  });

  it("a hole, and keeps later bits in their place", async () => {
    const { y, tags, warnings } = await decode(joined(packet(0), packet(2)));
    expect(y).toEqual(payload.slice().fill(0, room, 2 * room));
    expect(tags).toEqual([{ offset: room, length: room, key: "lost", value: { packets: 1 } }]);
    expect(warnings).toEqual([expect.stringContaining("lacks 1 of 3 packets of 8 bytes (number 1)")]);
  });

  it.each([
    [[1, 2], /lacks 1 of 3 .*number 0/],
    [[0, 1], /has no end: nothing good came after packet 1/],
    [[0, 2, 1], /lacks 1 of 3/],
  ])("packets %j as a failure", async (numbers, message) => {
    await expect(decode(joined(...numbers.map((number) => packet(number))), "fail")).rejects.toThrow(message);
  });

  it("repeats, which do no harm", async () => {
    const { y, results, warnings } = await decode(joined(packet(0), sent, sent), "fail");
    expect([y, results.ignored, warnings.length]).toEqual([payload, 4, 1]);
  });

  it("the start of one payload with the rest of another", async () => {
    const other = (await encode(payload.map((bit) => 1 - bit))).y;
    const { results } = await decode(joined(packet(0), packet(1, other), packet(2, other)));
    expect(results).toMatchObject({ damaged: 0, ignored: 1, complete: false });
  });
});
