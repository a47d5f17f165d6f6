import { expect, it } from "vitest";
import { fft } from "../../dsp/fft.ts";
import { createArena } from "../../dsp/memory.ts";

it("stays right, in bounded memory, over more FFT sizes than it keeps plans for", () => {
  const reach = () => {
    const probe = createArena();
    const { byteOffset } = probe.bytes(2 ** 20);
    probe.release();
    return byteOffset;
  };
  const start = reach();
  for (let size = 1; size <= 256; size++) {
    const impulse = new Float32Array(2 * size).fill(1, 0, 1);
    expect(fft(impulse).at(-2)).toBeCloseTo(size ** -0.5, 5);
  }
  // A Bluestein plan of 512 points takes about 55 kB, so 64 plans take 3.5 MB, and all of these would take 10 MB.
  expect(reach() - start).toBeLessThan(6e6);
});
