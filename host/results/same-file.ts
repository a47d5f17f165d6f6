import { existsSync, statSync } from "node:fs";

/** Whether both paths lead to one existing file or folder, by whatever links or spelling. */
export function isSameFile(a: string, b: string): boolean {
  if (!existsSync(a) || !existsSync(b)) return false;
  const [first, second] = [a, b].map((path) => statSync(path, { bigint: true }));
  return first.dev === second.dev && first.ino === second.ino;
}
