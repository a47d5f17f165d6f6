// A capture is a tag that holds until the next one. Two of its fields are about its own item, its number and its time,
// so they change when the tag comes to stand on another item.
import { isRecord, type JsonObject } from "./json.ts";
import type { Tag } from "./tags.ts";

export const CAPTURE = "core:capture";
export const INDEX = "core:global_index";
const DATETIME = "core:datetime";

/** An integer, which past 2^53 is given as its digits. */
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

/** Puts a tag at `offset`. A capture that is pushed off the stream's first item remembers that it began there. */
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

/** For a block that drops items: gives the captures of the dropped ones to the next item that is passed on. */
export function droppedCaptures(rate: number | undefined) {
  let held: Tag[] = [];
  let latest = -1;
  return {
    /** Hears of the input's tags, in order, up to those of that item. */
    note(tag: Tag): void {
      if (tag.key !== CAPTURE) return;
      if (tag.offset > latest) held = [];
      latest = tag.offset;
      held.push(tag);
    },
    /** The captures that began before input item `from` and hold there, for output item `to`. */
    resumed(from: number, to: number): Tag[] {
      const items = from - latest;
      const movedOn = (tag: Tag) => revised(tag, (index) => index + BigInt(items), rate && items / rate);
      return items > 0 ? held.map((tag) => ({ ...movedOn(tag), offset: to })) : [];
    },
  };
}

const TIME = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d):(\d\d)(?:[.,](\d+))?(Z|[+-]\d\d(?::?\d\d)?)?$/i;

/** To the nanosecond, with every finer digit kept. A Date alone would stop at milliseconds. */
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
