// Compiles the AssemblyScript kernels into a module that holds the WebAssembly as text, so that
// loading it needs no file system, and into a declaration of the kernels' signatures.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";

const SOURCES = "dsp/assembly";
const COMPILER = "scripts/compile-kernels.js";
const OUT = "dsp/generated";

export async function buildKernels(): Promise<void> {
  const paths = [COMPILER, ...readdirSync(SOURCES).map((name) => `${SOURCES}/${name}`)];
  const texts = paths.filter((path) => /\.[jt]s$/.test(path)).map((path) => readFileSync(path, "utf8"));
  const stamp = `// ${createHash("sha256").update(JSON.stringify(texts)).digest("hex")}\n`;
  if (existsSync(`${OUT}/binary.ts`) && readFileSync(`${OUT}/binary.ts`, "utf8").startsWith(stamp)) return;

  // A plain Node process, because tsx takes far longer to load the compiler than the compiler takes to run.
  // Its back end is itself WebAssembly, which would take longer to optimise than this build lasts.
  const { stdout } = await promisify(execFile)(process.execPath, ["--liftoff-only", COMPILER, `${SOURCES}/index.ts`]);
  const { binary, signatures }: { binary: string; signatures: string } = JSON.parse(stdout);
  mkdirSync(OUT, { recursive: true });
  writeFileSync(`${OUT}/signatures.ts`, `${signatures}\nexport type Kernels = typeof __AdaptedExports;\n`);
  writeFileSync(`${OUT}/binary.ts`, `${stamp}export const BINARY: string = "${binary}";\n`);
}
