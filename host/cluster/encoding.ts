// JSON that loses nothing. What JSON cannot hold becomes {"$": [kind, content]}.
import { isRecord, type Json, mapValues } from "../../runtime/block/json.ts";

const ARRAYS = [
  Uint8Array,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
] as const;

export function encode(value: unknown): Json {
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  if (value === undefined) return { $: ["undefined", ""] };
  if (typeof value === "number") {
    if (Object.is(value, -0)) return { $: ["number", "-0"] };
    return Number.isFinite(value) ? value : { $: ["number", String(value)] };
  }
  if (Array.isArray(value)) return Array.from(value, encode);
  const type = ARRAYS.find((each) => value instanceof each);
  if (type && ArrayBuffer.isView(value)) {
    return { $: [type.name, Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString("base64")] };
  }
  const kind = Object.prototype.toString.call(value).slice("[object ".length, -1);
  if (kind !== "Object" || !isRecord(value)) throw new TypeError(`a ${kind} is not plain JSON`);
  const fields = mapValues(value, encode);
  return Object.hasOwn(value, "$") ? { $: ["object", fields] } : fields;
}

export function decode(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(decode);
  if (!isRecord(value)) return value;
  if (!Object.hasOwn(value, "$")) return mapValues(value, decode);
  const [kind, content] = Array.isArray(value.$) ? value.$ : [];
  if (kind === "undefined") return undefined;
  if (kind === "number") return Number(content);
  if (kind === "object" && isRecord(content)) return mapValues(content, decode);
  const type = ARRAYS.find(({ name }) => name === kind);
  if (!type || typeof content !== "string") throw new TypeError("a value has an unknown encoding");
  // The copy has a buffer of its own, which is aligned; a small Buffer is a piece of a shared one.
  return new type(new Uint8Array(Buffer.from(content, "base64")).buffer);
}
