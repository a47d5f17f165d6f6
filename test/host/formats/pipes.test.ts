import { Readable } from "node:stream";
import { expect, it, vi } from "vitest";
import { fileSink } from "../../../host/blocks/index.ts";
import { hex, read } from "./support.ts";

function piped(pieces, settings, start) {
  vi.spyOn(process, "stdin", "get").mockReturnValue(Readable.from(pieces.split(" ").map(hex)));
  return read("-", settings, start);
}

it("reads standard input however it is cut, and from any start", async () => {
  const settings = { format: "ci8", channels: 2, channel: 1 };
  const whole = async (start) =>
    (await piped("01 020304050607 08090a0b0c0d0e0f 10", settings, start)).values.map((x) => 128 * x);
  expect(await whole(0)).toEqual([3, 4, 7, 8, 11, 12, 15, 16]);
  expect(await whole(3)).toEqual([15, 16]);
  expect((await piped("c5 0f", { format: "bits" }, 1)).values.join("")).toBe("100010100001111");
});

it("keeps the whole samples of a standard input that is cut, and warns", async () =>
  expect(await piped("00c0 03", { format: "cu8" })).toMatchObject({
    values: [-1, 0.5],
    warnings: ["standard input is cut inside a sample, so 1 byte is left out"],
  }));

it("sends a byte of bits only when it is full, or the last", async () => {
  const sent = [];
  const write = (bytes, done) => done(null, sent.push(...bytes));
  vi.spyOn(process, "stdout", "get").mockReturnValueOnce({ write, listenerCount: () => 1 });
  const writer = await fileSink.writer({ path: "-" }, { type: "bits", start: 0 });
  for (const bits of ["10100", "101111"]) await writer.write(Uint8Array.from(bits, Number));
  expect(sent).toEqual([0xa5]);
  await writer.commit();
  expect(sent).toEqual([0xa5, 0xe0]);
});
