/** Gives a function that returns each name as it is, or numbered if it was given out before in any letter case. */
export function uniqueNamer(number = (name: string, count: number) => `${name}_${count}`): (name: string) => string {
  const taken = new Set<string>();
  return (name) => {
    let unique = name;
    for (let count = 2; taken.has(unique.toLowerCase()); count++) unique = number(name, count);
    taken.add(unique.toLowerCase());
    return unique;
  };
}

/** MATLAB allows 63 characters, the first a letter; this leaves room for a number. */
export function identifier(name: string): string {
  const word = name.replace(/\W+/g, "_");
  return (/^[a-z]/i.test(word) ? word : `x${word}`).slice(0, 58);
}

const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)$/i;

export function fileStem(name: string): string {
  const stem = name.replace(/[^\w-]+/g, "_").replace(/^[_-]+|_+$/g, "");
  return WINDOWS_DEVICE.test(stem) ? `${stem}_figure` : stem.slice(0, 80) || "figure";
}
