import { InputError, RunError } from "../../../runtime/block/problems.ts";
import type { Writer } from "../../../runtime/block/reader-writer.ts";
import { causeOf, codeOf } from "../../files/paths.ts";
import type { Codec } from "../raw/codec.ts";
import { createPacker } from "../raw/write.ts";

export async function openOutput(codec: Codec): Promise<Writer> {
  const { stdout } = process;
  if (stdout.isTTY && codec.type !== "bits")
    throw new InputError("standard output is a terminal", "pipe the samples on, or redirect them to a file with >");
  // Errors reach `send`, but the stream would also throw them if nobody listened.
  if (stdout.listenerCount("error") === 0) stdout.on("error", () => {});
  const send = (bytes: Uint8Array) =>
    new Promise<void>((resolve, reject) => {
      stdout.write(bytes, (error) => {
        if (!error) return resolve();
        const cause = codeOf(error) === "EPIPE" ? "the program that read it has closed the pipe" : causeOf(error);
        reject(new RunError(`cannot write to standard output: ${cause}`));
      });
    });
  const pack = createPacker(codec);
  let last: Uint8Array = new Uint8Array(0);
  return {
    write(samples) {
      const { bytes, whole } = pack(samples);
      last = bytes.subarray(whole);
      return send(bytes.subarray(0, whole));
    },
    commit: async () => (last.length > 0 ? send(last) : undefined),
    close: async () => {},
  };
}
