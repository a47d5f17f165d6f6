// JSON of any length. One string holds at most 512 MiB, so `JSON.stringify` and `JSON.parse` get it in parts.
import { isRecord } from "../../runtime/block/json.ts";

const NUMBERS_AT_ONCE = 2 ** 14;
export const MOST_BYTES_AT_ONCE = 2 ** 28;

/** `JSON.stringify(value, null, step)` in pieces, except that a list of numbers stays on one line. */
export function* jsonPieces(value: unknown, step = "", margin = step && "\n"): Generator<string> {
  const inner = margin + step;
  if (Array.isArray(value) && value.every((item) => typeof item === "number")) {
    yield "[";
    for (let at = 0; at < value.length; at += NUMBERS_AT_ONCE)
      yield (at > 0 ? "," : "") + JSON.stringify(value.slice(at, at + NUMBERS_AT_ONCE)).slice(1, -1);
    yield "]";
  } else if (Array.isArray(value)) {
    for (const [i, item] of value.entries()) {
      yield (i > 0 ? "," : "[") + inner;
      yield* jsonPieces(item, step, inner);
    }
    yield `${margin}]`;
  } else if (isRecord(value) && typeof value.toJSON !== "function") {
    const fields = Object.entries(value).filter(([, item]) => item !== undefined && typeof item !== "function");
    for (const [i, [key, item]] of fields.entries()) {
      yield `${i > 0 ? "," : "{"}${inner}${JSON.stringify(key)}:${step && " "}`;
      yield* jsonPieces(item, step, inner);
    }
    yield fields.length > 0 ? `${margin}}` : "{}";
  } else {
    yield JSON.stringify(value) ?? "null";
  }
}

const [QUOTE, BACKSLASH, COMMA, COLON, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\,:[]{}');
const SPACE = 0x20;

/** `JSON.parse` of UTF-8. A list or an object of more than `most` bytes is parsed member by member. */
export function parseJsonBytes(bytes: Buffer, most = MOST_BYTES_AT_ONCE): unknown {
  const first = bytes.findIndex((byte) => byte > SPACE);
  const isList = bytes[first] === OPEN_LIST;
  if (bytes.length <= most || !(isList || bytes[first] === OPEN_OBJECT)) return JSON.parse(bytes.toString());
  const last = bytes.findLastIndex((byte) => byte > SPACE);
  if (bytes[last] !== (isList ? CLOSE_LIST : CLOSE_OBJECT)) throw new SyntaxError("Unexpected end of JSON input");
  const body = bytes.subarray(first + 1, last);
  const members = body.some((byte) => byte > SPACE) ? split(body, COMMA) : [];
  if (isList) return members.map((member) => parseJsonBytes(member, most));
  return Object.fromEntries(
    members.map((member) => {
      const [key, value = Buffer.alloc(0)] = split(member, COLON, 2);
      return [JSON.parse(key.toString()), parseJsonBytes(value, most)];
    }),
  );
}

/** Cuts at each separator that is outside all strings and brackets. */
function split(bytes: Buffer, separator: number, mostParts = Infinity): Buffer[] {
  const parts: Buffer[] = [];
  let [start, depth, quoted] = [0, 0, false];
  for (let i = 0; i < bytes.length && parts.length + 1 < mostParts; i++) {
    const byte = bytes[i];
    if (byte === QUOTE) quoted = !quoted;
    else if (quoted) i += Number(byte === BACKSLASH);
    else if (byte === OPEN_LIST || byte === OPEN_OBJECT) depth++;
    else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) depth--;
    else if (byte === separator && depth === 0) {
      parts.push(bytes.subarray(start, i));
      start = i + 1;
    }
  }
  return [...parts, bytes.subarray(start)];
}
