import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

/** Path → text of the declarations that the entries' own lead to. `npm run typecheck` does the checking. */
export function typeFiles(entries: string[]): [string, string][] {
  const folder = mkdtempSync(join(tmpdir(), "chirpflow-types-"));
  try {
    const tsc = ["node_modules/typescript/bin/tsc", "--project", "tsconfig.types.json", "--outDir", folder];
    execFileSync(process.execPath, tsc, { stdio: "inherit" });
    const modules = new Set(entries);
    const files: [string, string][] = [];
    for (const module of modules) {
      const declared = readFileSync(join(folder, `${module}.d.ts`), "utf8");
      // Every compiler setting finds x.d.ts for x.js, and not every one for x.ts.
      const text = declared.replace(/"(\.\.?\/[^"]+)\.ts"/g, (_, path) => {
        modules.add(join(dirname(module), path));
        return `"${path}.js"`;
      });
      files.push([join("dist/types", `${module}.d.ts`), text]);
    }
    return files;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
