// Bytes of another format, taken for floats, have exponents that no signal has.
import type { Finding } from "../../../runtime/block/define.ts";
import type { Bytes } from "../reading/inspect.ts";

const [TINY, HUGE] = [1e-25, 1e10];
const FEWEST = 16;

/** The shares of the numbers that are not zero. */
function census(bytes: Buffer, format: string) {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [size, little] = [format.includes("64") ? 8 : 4, !format.endsWith("_be")];
  const values = Array.from({ length: Math.floor(bytes.length / size) }, (_, i) =>
    Math.abs(size === 8 ? view.getFloat64(8 * i, little) : view.getFloat32(4 * i, little)),
  ).filter((value) => value !== 0);
  const share = (test: (value: number) => boolean) => values.filter(test).length / values.length;
  return {
    count: values.length,
    tiny: share((value) => value < TINY),
    huge: share((value) => value > HUGE && value < Infinity),
    lost: share((value) => !Number.isFinite(value)),
    scattered: Math.min(
      share((value) => value < 1e-6),
      share((value) => value > 1e6 && value < Infinity),
    ),
    usual: share((value) => value > 1e-12 && value < 1e6),
  };
}

/** Small integers read as tiny numbers where they are positive, and as NaN where they are negative. */
function isAbsurd({ count, tiny, huge, lost, scattered }: ReturnType<typeof census>): boolean {
  return count >= FEWEST && (huge > 0.03 || scattered > 0.03 || tiny + lost + huge > 0.999);
}

/** A warning if `bytes`, which begin at an item, are plainly not of this format. `setting` is what states a format. */
export function implausibility(
  name: string,
  bytes: Buffer,
  format: string,
  setting = (other: string) => `format: ${other}`,
): Finding | undefined {
  const fits = (other: string) => census(bytes, other).usual > 0.98;
  if (format[1] !== "f" || !isAbsurd(census(bytes, format))) return undefined;
  const likely = ["f32", "f32_be", "f64", "f64_be"].map((number) => format[0] + number).find(fits);
  const [i16, u8, i8] = ["i16", "u8", "i8"].map((number) => format[0] + number);
  const recorded = `the format that it was recorded in, such as ${i16} (UHD, bladeRF), ${u8} (rtl_sdr) or ${i8} (HackRF)`;
  // A short pattern that repeats can fit by chance.
  const otherwise = new Set(bytes).size < 64 ? `, or else ${recorded}` : "";
  return {
    param: "format",
    message: `${name} gives absurd numbers when read as ${format}, so it probably has another format`,
    fix: likely ? `give ${setting(likely)}, in which its numbers look right${otherwise}` : `give ${recorded}`,
  };
}

const [EXCERPTS, EXCERPT_BYTES] = [8, 2048];

/** Excerpts from all over so many bytes. */
export function excerptsOf(read: Bytes, size: number): Buffer {
  const step = Math.max(1, Math.floor(size / EXCERPTS / EXCERPT_BYTES)) * EXCERPT_BYTES;
  const starts = Array.from({ length: EXCERPTS }, (_, i) => i * step).filter((at) => at < size);
  return Buffer.concat(starts.map((at) => read(at, Math.min(EXCERPT_BYTES, size - at))));
}

/** Whether bytes that are taken for integers are single-precision floats: usual ones, with mantissas of every sort. */
export function looksLikeFloats(bytes: Buffer, format: string): boolean {
  if (!/[iu](8|16)/.test(format)) return false;
  const { count, usual } = census(bytes, "cf32");
  const middleBits = Array.from({ length: bytes.length >> 2 }, (_, i) => bytes[4 * i + 1] >> 5);
  return count >= 256 && usual > 0.98 && new Set(middleBits).size > 6;
}
