import { createHash } from "node:crypto";
import { memory } from "../reading/inspect.ts";
import { type Member, scanningMember } from "../reading/member.ts";

const PIECE_BYTES = 2 ** 18;
const remembered = memory<string>();

/** The SHA-512 of `bytes` bytes from offset `byte`. It is cached, so a sweep hashes each file only once. */
export function sha512Of(member: Member, byte = 0, bytes = Infinity): string {
  return remembered(member.path, [member, byte, bytes], () =>
    scanningMember(member, (read) => {
      const hash = createHash("sha512");
      for (let done = 0; done < bytes; done += PIECE_BYTES) {
        const piece = read(byte + done, Math.min(PIECE_BYTES, bytes - done));
        if (piece.length === 0) break;
        hash.update(piece);
      }
      return hash.digest("hex");
    }),
  );
}
