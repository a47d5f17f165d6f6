// A capture is a tag for a SigMF capture segment, and applies until the next one. Its `core:global_index` and
// `core:datetime` describe the item that it is on, so they must be updated when the tag moves to another item.
import { isRecord, type JsonObject } from "./json.ts";
import type { Tag } from "./tags.ts";

export const CAPTURE = "core:capture";
export const INDEX = "core:global_index";
const DATETIME = "core:datetime";

/** Reads an integer from a number, or from a string of digits, which is how those above 2^53 are stored. */
export function integerOf(value: unknown): bigint | undefined {
  const whole = typeof value === "string" ? /^-?\d+$/.test(value) : Number.isInteger(value);
  return whole ? BigInt(value as string | number) : undefined;
}

function revised(tag: Tag, index: (old: bigint) => bigint, seconds: number | undefined): Tag {
  if (tag.key !== CAPTURE || !isRecord(tag.value)) return tag;
  const value = { ...(tag.value as JsonObject) };
  const old = integerOf(value[INDEX]);
  if (old !== undefined && old >= 0n) {
    const next = index(old);
    value[INDEX] = next > Number.MAX_SAFE_INTEGER ? String(next) : Math.max(0, Number(next));
  }
  if (seconds === 0 || !(DATETIME in value)) return { ...tag, value };
  const { [DATETIME]: before, ...others } = value;
  const time = seconds !== undefined && typeof before === "string" && later(before, seconds);
  if (time) return { ...tag, value: { ...value, [DATETIME]: time } };
  return { ...tag, value: others, origin: { ...tag.origin, untimed: true } };
}

/** Moves a tag to `offset`. A capture that is moved off the stream's first item is marked with `origin.first`. */
export function placed(tag: Tag, offset: number): Tag {
  const pushed = tag.key === CAPTURE && tag.offset === 0 && offset > 0;
  return { ...tag, offset, ...(pushed && { origin: { ...tag.origin, first: true } }) };
}

/**
 * A capture's fields for a stream with `up / down` times the rate, in which the tag's item lies `seconds` later than
 * before. The index is counted at the new rate, such that captures with no gap between them still have none.
 */
export function rescaled(tag: Tag, up: number, down: number, seconds: number | undefined): Tag {
  if (tag.key !== CAPTURE || (up === down && seconds === 0) || down === 0) return tag;
  const scaled = (items: bigint) => {
    const product = items * BigInt(up);
    return (product < 0n ? product - BigInt(down - 1) : product) / BigInt(down);
  };
  const offset = BigInt(Math.floor(tag.offset));
  return revised(tag, (index) => scaled(index - offset) + scaled(offset), seconds);
}

/** For a block that drops items: moves the captures of the dropped items to the next item that it outputs. */
export function droppedCaptures(rate: number | undefined) {
  let held: Tag[] = [];
  let latest = -1;
  return {
    /** Call this with each input tag in order, up to those on the next item that is output. */
    note(tag: Tag): void {
      if (tag.key !== CAPTURE) return;
      if (tag.offset > latest) held = [];
      latest = tag.offset;
      held.push(tag);
    },
    /** The captures that began before input item `from` and still apply to it, moved to output item `to`. */
    resumed(from: number, to: number): Tag[] {
      const items = from - latest;
      const movedOn = (tag: Tag) => revised(tag, (index) => index + BigInt(items), rate && items / rate);
      return items > 0 ? held.map((tag) => ({ ...movedOn(tag), offset: to })) : [];
    },
  };
}

const TIME = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d):(\d\d)(?:[.,](\d+))?(Z|[+-]\d\d(?::?\d\d)?)?$/i;

/** Adds `seconds` to an ISO 8601 time, to the nanosecond, and keeps any finer digits. A Date has only milliseconds. */
function later(time: string, seconds: number): string | undefined {
  const [, day, minute, second, fraction = "", zone = ""] = TIME.exec(time) ?? [];
  const whole = Math.floor(seconds);
  const nanoseconds = Number(fraction.slice(0, 9).padEnd(9, "0")) + Math.round((seconds - whole) * 1e9);
  const date = new Date(Date.parse(`${day}T${minute}Z`) + 1000 * (+second + whole + Math.floor(nanoseconds / 1e9)));
  if (Number.isNaN(date.getTime())) return undefined;
  const digits = (String(nanoseconds % 1e9).padStart(9, "0") + fraction.slice(9))
    .replace(/0+$/, "")
    .padEnd(fraction.length, "0");
  return `${date.toISOString().slice(0, -5)}${digits && `.${digits}`}${zone}`;
}
