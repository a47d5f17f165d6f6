// MATLAB separates the items of a list by spaces, and the parts of a range by colons.
import { plainSigns } from "./amount.ts";
import { unitNamed } from "./units.ts";

/** The parts of `text` between the `marks` that are outside all brackets. Undefined if the brackets do not pair. */
function cut(text: string, marks: RegExp): string[] | undefined {
  const parts = [""];
  let depth = 0;
  for (const character of text) {
    depth += "([".includes(character) ? 1 : ")]".includes(character) ? -1 : 0;
    if (depth < 0) return undefined;
    if (depth === 0 && marks.test(character)) parts.push("");
    else parts[parts.length - 1] += character;
  }
  return depth === 0 ? parts : undefined;
}

/** The two or three parts of `0:2:20`, `(0:$last)` or `[0:2:20]`. A time such as 12:05 is no range. */
export function partsOfRange(text: string): string[] | undefined {
  if (!text.includes(":") || /["'?{]/.test(text)) return undefined;
  const inner = /^\s*[[(](.*)[\])]\s*$/s.exec(text)?.[1];
  const parts = (inner === undefined ? undefined : cut(inner, /:/)) ?? cut(text, /:/) ?? [];
  const isPart = (part: string) => /^[-+−–(\s]*(\.?\d|\$|[\w.]+\(|(\w+\.)?pi\b|π)/.test(part) && !/^\s*0\d/.test(part);
  return (parts.length === 2 || parts.length === 3) && parts.every(isPart) ? parts : undefined;
}

/** `1 -1` is two items, and `1 - 1`, `1-1` and `1 GHz` are one each. */
export function cutAtSpaces(text: string): string[] {
  const items: string[] = [];
  for (const word of cut(plainSigns(text), /[\s;]/)?.filter(Boolean) ?? [text]) {
    const last = items.at(-1);
    const isSuffix = /^QAM$/i.test(word) || unitNamed(/^[\p{L}°/]*/u.exec(word)?.[0] ?? "") !== undefined;
    const goesOn =
      last !== undefined &&
      (/[-+*/^%:<>=&|?!]$/.test(last.slice(-1)) || /^([-+]$|[*/^%:<>=&|?]|!=)/.test(word) || isSuffix);
    if (goesOn) items[items.length - 1] += ` ${word}`;
    else items.push(word);
  }
  return items;
}

/** Whether a list inside an expression has items such as `1 -1`, which read as a subtraction too. */
export function hasSignedItems(expression: string): boolean {
  const lists = expression.replace(/"[^"]*"|'[^']*'/g, "0").matchAll(/(?<![\w\])] *)\[([^[\]]*)\]/g);
  return [...lists].some(([, inner]) => {
    const items = cut(inner, /,/) ?? [];
    const isSigned = (item: string) => cutAtSpaces(item).some((each, i) => i > 0 && /^[-+]/.test(each));
    return items.some((item) => isSigned(item) && (items.length === 1 || !item.includes("$")));
  });
}
