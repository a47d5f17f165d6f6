import { distance } from "fastest-levenshtein";

const MOST_LISTED = 16;

/** The known name that `name` is probably a slip for. */
export function closest(name: string, known: Iterable<string>): string | undefined {
  const typed = name.toLowerCase();
  const letters = (word: string) => [...word].sort().join("");
  let best: string | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (const candidate of known) {
    const word = candidate.toLowerCase();
    if (Math.abs(word.length - typed.length) > 12) continue;
    const edits = distance(typed, word);
    const swapped = edits === 2 && letters(typed) === letters(word);
    const near = swapped || edits <= Math.round(Math.max(typed.length, word.length) / 3);
    const extended = Math.min(typed.length, word.length) >= 3 && (word.startsWith(typed) || typed.startsWith(word));
    const cost = swapped ? 1 : edits;
    if ((near || extended) && cost < least) [best, least] = [candidate, cost];
  }
  return best;
}

/** `did you mean "order"?`, if a known name is close. */
export function didYouMean(name: string, known: Iterable<string>): string | undefined {
  const match = closest(name, known);
  return match === undefined ? undefined : `did you mean "${match}"?`;
}

/** The fix for an unknown name: the close one, or else the choice, such as "the ports are: in, state". */
export function suggest(name: string, known: Iterable<string>, plural: string): string {
  const names = [...known];
  const listed = names.slice(0, MOST_LISTED).join(", ") + (names.length > MOST_LISTED ? ", …" : "");
  return didYouMean(name, names) ?? (names.length > 0 ? `the ${plural} are: ${listed}` : `there are no ${plural}`);
}
