import { STANDARD } from "../../runtime/block/resources.ts";
import { isCsvPath } from "../../runtime/load/csv-options.ts";

export type Kind = "raw" | "pipe" | "sigmf" | "archive" | "mat" | "wav" | "npy" | "csv";

/** The values of `format` that name none. With `auto` a raw file's ending and content count, and with `native` they do not. */
export const UNSTATED = ["auto", "native"];

export function statedFormat(format?: string): string | undefined {
  return format === undefined || UNSTATED.includes(format) ? undefined : format;
}

/**
 * What a path holds, by its name alone, since workers ask too and see no files. `format` is the one that was given:
 * `bits` takes any file as bytes, and any other tells a `.txt` from a table.
 */
export function kindOf(path: string, format?: string): Kind {
  if (path === STANDARD) return "pipe";
  if (format === "bits") return "raw";
  if (/\.sigmf-(meta|data)$/i.test(path)) return "sigmf";
  if (/\.sigmf(\.tar)?(\.(gz|zip|xz|bz2|zst))?$/i.test(path)) return "archive";
  if (/\.mat$/i.test(path) && format !== "native") return "mat";
  if (/\.wav$/i.test(path)) return "wav";
  if (/\.npy$/i.test(path)) return "npy";
  return isCsvPath(path) && !(statedFormat(format) && /\.txt$/i.test(path)) ? "csv" : "raw";
}

/** The two files of the SigMF recording that `path` is one of. */
export function sigmfPaths(path: string): { meta: string; data: string } {
  const [stem, ending] = [path.slice(0, -4), path.slice(-4)];
  const named = (part: string) => stem + (ending === ending.toUpperCase() ? part.toUpperCase() : part);
  return ending.toLowerCase() === "meta" ? { meta: path, data: named("data") } : { meta: named("meta"), data: path };
}

export function isArchive(path: string): boolean {
  return /\.(sigmf-collection|npz)$/i.test(path);
}
