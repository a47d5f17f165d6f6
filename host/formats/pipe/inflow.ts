import { InputError, RunError } from "../../../runtime/block/problems.ts";
import { causeOf } from "../../files/paths.ts";

/** Bytes that come in pieces of any size, and only once. Each method gives fewer than asked for only at their end. */
export interface Inflow {
  /** Leaves the bytes to be read again. */
  peek(bytes: number): Promise<Buffer>;
  take(bytes: number): Promise<Buffer>;
  /** Takes so many, as they come. */
  pieces(bytes: number): AsyncGenerator<Buffer>;
  /** What has come and has not been taken. */
  readonly held: Buffer;
}

export function inflowOf(source: AsyncIterable<Buffer>, name: string): Inflow {
  const chunks = source[Symbol.asyncIterator]();
  let held: Buffer = Buffer.alloc(0);

  async function peek(bytes: number): Promise<Buffer> {
    const parts = [held];
    for (let length = held.length; length < bytes; ) {
      const { done, value } = await chunks.next().catch((error: unknown) => {
        if (error instanceof InputError || error instanceof RunError) throw error;
        throw new RunError(`cannot read ${name}: ${causeOf(error)}`);
      });
      if (done) break;
      parts.push(value);
      length += value.length;
    }
    if (parts.length > 1) held = Buffer.concat(parts);
    return held.subarray(0, bytes);
  }

  async function take(bytes: number): Promise<Buffer> {
    const taken = await peek(bytes);
    held = held.subarray(taken.length);
    return taken;
  }

  return {
    peek,
    take,
    async *pieces(bytes) {
      for (let left = bytes; left > 0 && (await peek(1)).length > 0; ) {
        const piece = await take(Math.min(left, held.length));
        left -= piece.length;
        yield piece;
      }
    },
    get held() {
      return held;
    },
  };
}
