// Control characters, and the marks that reorder the text around them.
const CONTROLS = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;
// XML cannot hold these, even as entities.
const NOT_CHARACTERS = /[\p{Cs}\uFFFE\uFFFF]/gu;

/** A user's text as one line that neither a terminal nor an XML parser acts on. */
export function plain(text: string): string {
  return text
    .replace(/[\t\r\n]+/g, " ")
    .replace(CONTROLS, "\uFFFD")
    .replace(NOT_CHARACTERS, "\uFFFD");
}

export function lengthOf(text: string): number {
  return [...text].length;
}

export function shorten(text: string, most: number): string {
  return lengthOf(text) <= most ? text : `${[...text].slice(0, most - 1).join("")}…`;
}

/** Breaks at spaces, and inside a word only when the word alone is too long. */
export function wrap(text: string, width: number): string[] {
  if (lengthOf(text) <= width) return [text];
  const lines: string[] = [];
  for (const word of text.match(new RegExp(`[^ ]{1,${Math.max(1, Math.floor(width))}}`, "gu")) ?? [""]) {
    const last = lines.at(-1);
    if (last !== undefined && lengthOf(last) + 1 + lengthOf(word) <= width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}
