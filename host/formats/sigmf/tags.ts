// Annotations and captures as tags, and back again.
import { CAPTURE, INDEX, integerOf, rescaled } from "../../../runtime/block/captures.ts";
import { isRecord, type Json } from "../../../runtime/block/json.ts";
import type { Tag } from "../../../runtime/block/tags.ts";
import { ANNOTATION_RULES, CAPTURE_RULES, conforming, isValid, NAMESPACE, namespacesIn } from "./fields.ts";
import { type Exact, type Fields, mapLeaves } from "./json.ts";
import type { Entry, Meta } from "./meta.ts";

/** The key of an annotation that has no label. */
const UNLABELLED = "annotation";
/** Holds a tag's value, unless that has SigMF fields itself. */
const VALUE = `${NAMESPACE}:value`;
/** The version of an extension that no recording has named. */
export const UNKNOWN = "unknown";
const FREQUENCY = "core:frequency";

/** Entries count from the file's first sample, and are cut to its `items`. */
export function tagsOf(captures: Entry[], annotations: Entry[], items: number, versions: Meta["versions"]): Tag[] {
  // A capture with no fields matters only beside one that has some: it says where those do not hold.
  const telling = captures.some(({ fields }) => Object.keys(fields).length > 0) ? captures : [];
  const tags: Tag[] = telling
    .filter(({ start }) => start < items)
    .map(({ start, fields }) => ({ offset: start, key: CAPTURE, ...contentOf(fields, versions) }));
  let following = 0;
  for (const { start, size, fields } of annotations) {
    while (captures[following]?.start <= start) following++;
    // With no count, an annotation lasts to the end of its capture.
    const end = Math.min(items, size === undefined ? (captures[following]?.start ?? items) : start + size);
    const offset = Math.max(0, start);
    if (start >= items || (start < 0 && end <= 0)) continue;
    const { "core:label": label = null, ...others } = fields;
    const rest = typeof label === "string" || label === null ? others : fields;
    const value = Object.keys(rest).join() === VALUE ? rest[VALUE] : rest;
    const key = typeof label === "string" ? label : UNLABELLED;
    tags.push({ offset, length: end - offset, key, ...contentOf(value, versions) });
  }
  return tags.sort((a, b) => a.offset - b.offset);
}

/** A tag is plain JSON, so a long integer is its digits there. */
function contentOf(exact: Exact, known: Meta["versions"]): Pick<Tag, "value" | "origin"> {
  const integers: string[] = [];
  const value = mapLeaves(exact, (leaf, path) => {
    if (typeof leaf !== "bigint") return leaf;
    integers.push(JSON.stringify(path));
    return String(leaf);
  }) as Json;
  const used = isRecord(exact) ? namespacesIn(exact as Fields) : [];
  const versions = [...known].filter(
    ([name, version]) => used.includes(name) && name !== NAMESPACE && version !== UNKNOWN,
  );
  return { value, ...(integers.length + versions.length > 0 && { origin: { integers, versions } }) };
}

function exactOf({ value, origin: { integers = [] } = {} }: Tag): Exact {
  if (integers.length === 0) return value;
  const paths = new Set(integers);
  return mapLeaves(value, (leaf, path) => (paths.has(JSON.stringify(path)) ? (integerOf(leaf) ?? leaf) : leaf));
}

function captureFields(tag: Tag): Fields {
  const value = exactOf(tag);
  if (!isRecord(value)) return { [VALUE]: value };
  const index = integerOf(value[INDEX]);
  return { ...(value as Fields), ...(index !== undefined && { [INDEX]: index }) };
}

function annotationFields(tag: Tag): Fields {
  const value = exactOf(tag);
  if (!isRecord(value)) return { [VALUE]: value };
  const entries = Object.entries(value as Fields);
  const isField = ([key, inner]: [string, Exact]) =>
    /^[^:]+:./.test(key) && key !== VALUE && isValid(ANNOTATION_RULES, key, inner);
  return entries.length === 0 || entries.some(isField) ? (value as Fields) : { [VALUE]: value };
}

interface Shape {
  /** The stream's items go to so many channels in turn, `rows` to each. */
  channels: number;
  rows: number;
  frequency?: number;
}

/** `onInvalid` hears of each key whose value SigMF does not allow. */
export function entriesOf(tags: Tag[], { channels, rows, frequency }: Shape, onInvalid: (key: string) => void) {
  const captures = new Map<number, Fields>([[0, {}]]);
  const annotations = new Map<string | number, Fields>();
  const sorted = tags.toSorted((a, b) => a.offset - b.offset);
  for (const tag of sorted) {
    const { offset, length = 1, key } = tag;
    const start = Math.max(0, Math.floor(offset / channels));
    if (key === CAPTURE) {
      captures.set(start, { ...captures.get(start), ...captureFields(rescaled(tag, 1, channels, 0)) });
      continue;
    }
    const place = {
      "core:sample_start": start,
      "core:sample_count": Math.max(0, Math.min(rows, Math.ceil((offset + length) / channels)) - start),
      ...(key !== UNLABELLED && { "core:label": String(key) }),
    };
    // Each channel of a recording brings all of its annotations.
    annotations.set(channels > 1 ? JSON.stringify([place, tag.value]) : annotations.size, {
      ...place,
      ...conforming(annotationFields(tag), ANNOTATION_RULES, onInvalid),
    });
  }
  // Most programs take the frequency from the first capture, also where that is only the zeros of a delay.
  const first = sorted.find(({ key }) => key === CAPTURE);
  const tuned = first?.origin?.first && first.offset >= channels ? captureFields(first)[FREQUENCY] : undefined;
  if (tuned !== undefined) captures.set(0, { [FREQUENCY]: tuned });
  return {
    captures: [...captures].map(
      ([start, fields]): Fields => ({
        "core:sample_start": start,
        ...conforming(
          frequency === undefined ? fields : { ...fields, [FREQUENCY]: frequency },
          CAPTURE_RULES,
          onInvalid,
        ),
      }),
    ),
    annotations: [...annotations.values()],
  };
}
